package frame

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// NoNames, as NameColumn, numbers the rows.
const NoNames = "none"

// Choose returns the columns that a list such as "x,y,5-9" or "-label" asks for, in the order of the
// file. One that starts by leaving out starts from those marked in use, which it overwrites.
// Titled returns the column that has a title, or -1.
func Choose(list string, use []bool, titled func(string) int) (columns []int, _ error) {
	for i, item := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' }) {
		item, without := strings.CutPrefix(strings.TrimSpace(item), "-")
		if i == 0 && !without {
			clear(use)
		}
		first, last := span(item, len(use), titled)
		if first < 1 || last < first || last > len(use) {
			return nil, fault.New(fmt.Sprintf("give titles, numbers from 1 to %d, or ranges such as 1-%[1]d", len(use)), "there is no column %q for ReadOptions.Columns", item)
		}
		for c := first - 1; c < last; c++ {
			use[c] = !without
		}
	}
	if !slices.Contains(use, true) {
		return nil, fault.New("pick some with ReadOptions.Columns, or name the separator with ReadOptions.Separator; an edge list needs "+advice.EdgesAsTable, "the table has no column of numbers to use")
	}
	for c := range use {
		if use[c] {
			columns = append(columns, c)
		}
	}
	return columns, nil
}

// span returns the first and the last column of an item, counted from 1.
func span(item string, width int, titled func(string) int) (first, last int) {
	if c := titled(item); c >= 0 {
		return c + 1, c + 1
	} else if item == "all" {
		return 1, width
	}
	from, to, isRange := strings.Cut(item, "-")
	if first, _ = strconv.Atoi(from); !isRange {
		return first, first
	} else if to == "" {
		return first, width
	}
	last, _ = strconv.Atoi(to)
	return first, last
}
