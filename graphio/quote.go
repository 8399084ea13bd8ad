package graphio

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/wgraph"
)

// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. We write
// that guard in quotes and under csvHeader, and only there is it taken off in reading: other
// programs do not quote a name for starting with an apostrophe, unless they quote the header too.
const (
	csvHeader = "source,target,weight"
	guard     = "'"
)

// startsLikeFormula reports whether a spreadsheet could run a cell. A negative number is safe.
func startsLikeFormula(cell string) bool {
	if digits, ok := strings.CutPrefix(cell, "-"); ok && digits != "" && allDigits(strings.Replace(digits, ".", "", 1)) {
		return false
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(cell, " \n"))
	return strings.ContainsRune("=+-@\t\r＝＋－＠", first)
}

// isGuarded reports whether a field is one guard or more before a formula.
func isGuarded(field []byte) bool {
	return bytes.HasPrefix(field, []byte(guard)) && startsLikeFormula(string(bytes.TrimLeft(field, guard)))
}

// quote returns a name as a field. It quotes whatever could be taken for a separator, a comment, a
// cell of a matrix, or the mark of another format or encoding.
func quote(name string) string {
	special := func(r rune) bool { return isSpace(r) || unicode.IsControl(r) || strings.ContainsRune(`,;|"`, r) }
	if !strings.ContainsRune("#%*<[{", rune(name[0])) && compressionOf([]byte(name)) == "" &&
		!strings.ContainsFunc(name, special) && (allDigits(name) || name != "-" && !isValue([]byte(name))) {
		return name
	}
	return alwaysQuote(name)
}

func alwaysQuote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// labeler returns a function that appends a vertex's name as spell has it.
func labeler(names *Names, spell func(string) string) (func(dst []byte, v int) []byte, error) {
	if names == nil || names.text == nil {
		return names.appendID, nil
	}
	labels := slices.Clone(names.text)
	for v, name := range labels {
		if name == "" || strings.Contains(name, "\x00") || !utf8.ValidString(name) {
			return nil, &wgraph.ArgumentError{Name: "vertex name", Value: excerpt([]byte(name)),
				Want: "UTF-8 text without zero bytes, unless the format is Matrix Market"}
		}
		labels[v] = spell(name)
	}
	return func(dst []byte, v int) []byte { return append(dst, labels[v]...) }, nil
}

// csvSpeller spells names for a CSV file, and counts those that it guards.
type csvSpeller struct {
	noGuard bool
	guarded int
}

func (s *csvSpeller) spell(name string) string {
	if !s.noGuard && startsLikeFormula(name) {
		s.guarded++
		return alwaysQuote(guard + name)
	}
	field := quote(name)
	if field != name && isGuarded([]byte(name)) {
		return alwaysQuote(guard + name) // reading takes one off
	}
	return field
}
