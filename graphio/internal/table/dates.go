package table

import (
	"math"
	"regexp"
	"slices"
	"strings"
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
	times := valuesOf(fields)
	return isMonotone(times) && !slices.ContainsFunc(times, math.IsNaN)
}

// hintAtSeries points out a table whose rows are moments, as its columns are then likely to be the vertices.
func (r *rowReader) hintAtSeries() {
	const fewestRows = 3 // two numbers always rise or fall
	if f := r.Frame; f.Transpose || f.NameColumn != "" || len(r.body) < fewestRows {
		return
	}
	c := max(r.nameColumn, 0)
	if r.nameColumn == 0 && counts(r.body) && holdsText(r.body, 1) {
		c = 1 // after the index of pandas or R
	}
	series := len(r.used)
	if slices.Contains(r.used, c) {
		series--
	} else if c != r.nameColumn && !distinct(column(r.body, c)) {
		return
	}
	if series > 1 && r.holdsDates(c) {
		r.Warn(`column %s gives each row a date or a time; if the other columns are series, ReadOptions.Transpose makes them the vertices, and otherwise pass ReadOptions{NameColumn: "%d"}`, r.describe(c), c+1)
	}
}
