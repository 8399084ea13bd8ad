package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/triplet"
)

var timeTitles = strings.Fields("date datetime time timestamp day week month quarter year period datum")

// date matches the start of 2024-01-31, 31.1.24, 2024-01, 2024Q1, 31 Jan 2024 or January 31.
var date = regexp.MustCompile(`(?i)^(\d{1,2}[-/.]\d{1,2}[-/.](\d\d){1,2}|(18|19|20)\d\d([-/.]\d\d?[-/.]\d\d?|[-/]\d\d|[- ]?[QMW]\d\d?)|` +
	`(\d\d?[- ])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?[-. ]+\d{1,4})($|[ T,])`)

// holdsDates reports whether a column has dates or, under a title such as year, numbers that only rise or fall.
func (r *rowReader) holdsDates(c int) bool {
	fields := column(r.body, c)
	if every(fields, date.Match) {
		return true
	} else if !r.hasTitle(c, timeTitles) || !distinct(fields) {
		return false
	} else if holdsText(r.body, c) {
		return true
	}
	var times []float64
	for _, field := range fields {
		x, err := strconv.ParseFloat(strings.Replace(string(field), ",", ".", 1), 64)
		if times = append(times, x); err != nil {
			return false
		}
	}
	rises := slices.IsSorted(times)
	slices.Reverse(times)
	return rises || slices.IsSorted(times)
}

// hintAtSeries points out a table whose rows are moments, as its columns are then likely to be the vertices.
func (r *rowReader) hintAtSeries() {
	c, series := r.nameColumn, len(r.used)
	if c == triplet.NoColumn || !r.holdsDates(c) {
		if c = 0; r.used[0] != 0 {
			return
		}
		series--
	}
	const fewestRows = 3 // two numbers always rise or fall
	if f := r.Frame; !f.Transpose && f.NameColumn == "" && series > 1 && len(r.body) >= fewestRows && r.holdsDates(c) {
		r.Warn(`read each date or time in column %s as a vertex; if the other columns are series to compare, pass ReadOptions.Transpose, and otherwise ReadOptions{NameColumn: "%d"}`, r.describe(c), c+1)
	}
}
