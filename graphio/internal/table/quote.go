package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

// Quote returns a name as a field. It quotes whatever could be taken for a separator, a comment, a
// cell of a matrix, or the mark of another format or encoding.
func Quote(name string) string {
	special := func(r rune) bool { return lex.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune(`,;|"`, r) }
	if !strings.ContainsRune("#%*<[{", rune(name[0])) && textio.CompressionOf([]byte(name)) == "" &&
		!strings.ContainsFunc(name, special) && (lex.AllDigits(name) || name != "-" && !lex.IsValue([]byte(name))) {
		return name
	}
	return alwaysQuote(name)
}

func alwaysQuote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// Labeler returns a function that appends a vertex's name as spell has it.
func Labeler(names *naming.List, spell func(string) string) (func(dst []byte, v int) []byte, error) {
	for _, name := range names.Text() {
		if name == "" || strings.Contains(name, "\x00") || !utf8.ValidString(name) {
			return nil, &wgraph.ArgumentError{Name: "vertex name", Value: fault.Excerpt([]byte(name)),
				Want: "UTF-8 text without zero bytes, unless the format is Matrix Market"}
		}
	}
	return naming.Spelled(names, spell), nil
}

// csvSpeller spells names for a CSV file, and counts those that it guards.
type csvSpeller struct {
	noGuard bool
	guarded int
}

func (s *csvSpeller) spell(name string) string {
	if !s.noGuard && lex.StartsLikeFormula(name) {
		s.guarded++
		return alwaysQuote(lex.Guard + name)
	}
	field := Quote(name)
	if field != name && lex.IsGuarded([]byte(name)) {
		return alwaysQuote(lex.Guard + name) // reading takes one off
	}
	return field
}
