package markup

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// mergedCells are the ranges of a sheet that show one value, which only their first cell holds. Down
// a column that value is each row's, as in the index that pandas writes. Across columns it is a title.
type mergedCells struct {
	bottoms      map[place]int // the last row of each range within a column, by its first cell
	down, across []string      // all the ranges, as in "A2:A3"
}

// A mergedValue is what a range shows, and its last row.
type mergedValue struct {
	text   string
	bottom int
}

// findMerged reads the ranges of a sheet. They follow its rows, and so take a pass of their own.
func (b *workbook) findMerged(sheet string) error {
	const tag = "mergeCell"
	if !b.mentions(sheet, tag) {
		return nil
	}
	m := &b.merged
	m.bottoms = map[place]int{}
	return b.each(sheet, func(_ *xmlWalker, e *element) error {
		from, to, _ := strings.Cut(e.attr("ref"), ":")
		first, last := placeOf(from), placeOf(cmp.Or(to, from))
		name := first.String() + ":" + last.String()
		if first.column != last.column {
			m.across = append(m.across, name)
		} else if first.row < last.row {
			m.down, m.bottoms[first] = append(m.down, name), last.row
		}
		return b.room.Take(name)
	}, tag)
}

// mentions reports whether a part has a word, many times faster than its XML is parsed. A fault shows
// again when it is.
func (b *workbook) mentions(part, word string) bool {
	r, err := b.openPart(part, b.scan.Limit.Layer())
	var window []byte
	for err == nil {
		window = append(window[:0], window[max(0, len(window)-len(word)):]...)
		if window, err = textio.ReadInto(window, r, textio.ChunkSize); bytes.Contains(window, []byte(word)) {
			return true
		}
	}
	return false
}

// fillMerged gives a row that has cells of its own those that reach into it from above. It keeps
// them in above, by column.
func (b *workbook) fillMerged(row int, cells []sheetCell, above map[int]mergedValue) ([]sheetCell, error) {
	if len(cells) == 0 || len(b.merged.bottoms) == 0 {
		return cells, nil
	}
	own, size := cells, 0
	byColumn := func(a, b sheetCell) int { return cmp.Compare(a.column, b.column) }
	for column, value := range above {
		if row > value.bottom {
			delete(above, column)
		} else if _, has := slices.BinarySearchFunc(own, sheetCell{column: column}, byColumn); !has {
			cells, size = append(cells, sheetCell{column, value.text}), size+len(value.text)
		}
	}
	for _, cell := range own {
		if bottom, ok := b.merged.bottoms[place{row, cell.column}]; ok {
			above[cell.column] = mergedValue{cell.text, bottom}
		}
	}
	if slices.SortFunc(cells, byColumn); size > textio.MaxLine {
		return nil, tokenTooLong()
	}
	return cells, b.scan.Limit.Copies.Add(int64(size))
}

func (m *mergedCells) warnings() (list []string) {
	some := func(ranges []string) string {
		if len(ranges) == 1 {
			return ranges[0]
		}
		return fmt.Sprintf("%s and of %s", ranges[0], fault.Count(len(ranges)-1, "other range", "other ranges"))
	}
	if len(m.down) > 0 {
		list = append(list, "gave the value of the merged cells "+some(m.down)+" to each of their rows")
	}
	if len(m.across) > 0 {
		list = append(list, "read the value of the merged cells "+some(m.across)+" in the first cell only; unmerge and fill them if they are data")
	}
	return list
}
