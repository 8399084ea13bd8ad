package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// findSeparator returns the separator of a file that starts with the given lines.
func findSeparator(d lex.Dialect, window []byte, format string) byte {
	split := func(sep byte) []row {
		d.Sep = sep
		return firstRows(d, window, 0)
	}
	candidates, fallback := "\t;,|", byte(lex.Blanks)
	switch format {
	case edgeList:
		return lex.Blanks
	case tsv:
		return '\t'
	case sif:
		candidates = "\t"
		fallthrough
	case adjacencyList: // where many rows may have no separator
		rows := split(lex.Blanks)
		for _, sep := range []byte(candidates) {
			if sep != '|' && slices.ContainsFunc(rows, func(r row) bool { return r.holdsUnquoted(sep) }) {
				return sep
			}
		}
		return fallback
	case csv:
		candidates, fallback = ";,\t|", ','
	}
	if bytes.HasPrefix(window, []byte(lex.CSVHeader+"\n")) {
		return ',' // whatever the names below hold
	}
	byBlanks := split(lex.Blanks)
	best, bestScore := fallback, 0
	for _, sep := range []byte(candidates) {
		if every(byBlanks, func(r row) bool { return !r.holdsUnquoted(sep) }) {
			continue
		}
		rows := split(sep)
		if sep == '\t' && mixesBlanks(rows, byBlanks) {
			continue
		}
		score := 0
		for _, r := range rows {
			if separates(sep, r) {
				score++
			}
		}
		// Titles do not have to hold the separator, and a header with known titles settles it.
		top := rows[:min(len(rows), maxTitleRows)]
		if i := slices.IndexFunc(top, hasKnownEnds); i >= 0 && (i == len(rows)-1 || separates(sep, rows[i+1])) {
			return sep
		}
		if score > bestScore && most(rows[len(rows)/3:], func(r row) bool { return separates(sep, r) }) {
			best, bestScore = sep, score
		}
	}
	return best
}

// mixesBlanks reports whether a table lines up when any run of blanks separates, and has spaces or
// runs of tabs where it does not when single tabs do.
func mixesBlanks(byTabs, byBlanks []row) bool {
	if len(byBlanks) == 0 || len(byTabs) != len(byBlanks) {
		return false
	}
	width := byBlanks[0].width()
	if width < 2 || !every(byBlanks, func(r row) bool { return r.width() == width }) {
		return false
	}
	body := byBlanks[min(1, len(byBlanks)-1):]
	numbers := every(body, func(r row) bool { return lex.IsValue(r.field(0)) && lex.IsValue(r.field(1)) })
	return slices.ContainsFunc(byTabs, func(r row) bool {
		return r.width() != width && (slices.ContainsFunc(byTabs, func(other row) bool { return other.width() == width }) || len(r.field(1)) == 0 ||
			numbers && (bytes.IndexByte(r.field(0), ' ') >= 0 || bytes.IndexByte(r.field(1), ' ') >= 0))
	})
}

// separates reports whether sep, by which r was split, is the separator of that row and not a part
// of some field.
func separates(sep byte, r row) bool {
	if len(r.fields) < 2 {
		return false
	}
	first := r.fields[0]
	if sep == '\t' || r.startsQuoted() {
		return true
	}
	if sep != ';' && (bytes.ContainsAny(first, ";\t") && lex.IsValue(r.field(1)[:min(1, len(r.field(1)))]) || bytes.Count(first, []byte("|")) > 1) {
		return false // a;b;0,5
	}
	if bytes.Contains(first, []byte(` "`)) || bytes.Contains(first, []byte("\t\"")) || bytes.Contains(first, []byte(" # ")) {
		return false // a "b,c" 1
	}
	before, _ := lex.Dialect{Sep: lex.Blanks}.Split(nil, first)
	words, _ := lex.Dialect{Sep: lex.Blanks}.Split(nil, r.raw)
	before, words = lex.Filled(before), lex.Filled(words)
	switch {
	case lex.IsValue(r.field(2)) && len(before) < 3:
		return true
	case len(before) >= 2 && phrase.IsInteger(before[0]) && phrase.IsInteger(before[1]):
		return false // 1 2 0,5
	case len(words) < 3 || !lex.IsValue(words[2]) || slices.ContainsFunc(words[:2], func(w []byte) bool { return len(w) == 0 || w[0] == sep || w[len(w)-1] == sep }):
		return true
	}
	// What is left has an edge in its first three words: `a b 0,5` and `a,x b,y 1`, but not `Room 1,Room 2`.
	return len(before) == 2 || len(before) > 3 || len(before) == 3 && (sep != ',' || !strings.ContainsAny(string(before[2][:min(1, len(before[2]))]), "0123456789-"))
}

// findMarks tells the decimal mark from the numbers that the window has in columns from to to.
func (sh *sheet) findMarks(opts *entry.Options, from, to int) lex.Marks {
	switch opts.Decimal {
	case ".":
		return lex.PointDecimal
	case ",":
		return lex.CommaDecimal
	}
	points, commas, seen := false, false, 0
	if bytes.IndexByte(sh.window, '.') >= 0 || bytes.IndexByte(sh.window, ',') >= 0 && (sh.Sep != ',' || bytes.IndexByte(sh.window, '"') >= 0) {
		for r := range rowsOf(sh.Dialect, sh.window, 0) {
			for c := from; c <= to && c < len(r.fields); c++ {
				if field := r.fields[c]; bytes.ContainsAny(field, ".,") {
					_, point := lex.Respell(field, '.')
					_, comma := lex.Respell(field, ',')
					points, commas = points || point && !comma, commas || comma && !point
				}
			}
			if seen++; seen >= textio.SampleLines && (points || commas) {
				break
			}
		}
	}
	switch {
	case points && !commas:
		return lex.PointDecimal
	case commas && !points:
		return lex.CommaDecimal
	case points || sh.Sep == ';':
		return lex.EitherMark
	}
	return lex.PointAssumed
}

// isWordVectors reports whether each line of a window is a token and its numbers, as word2vec and GloVe write them, with
// a token such as a quote or a comma that would otherwise be taken for punctuation. Counted says that the first line has
// the numbers of rows and of columns, which is as good a sign.
func isWordVectors(window []byte) (is, counted bool) {
	const fewestNumbers = 2
	width := 0
	for line := range lex.TrimmedLines(window) {
		words := bytes.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
		if counts := lex.ParseCounts(line); width == 0 && len(counts) == 2 && counts[1] < lex.MaxFields {
			width, is, counted = int(counts[1])+1, true, true
			continue
		} else if len(words) == 0 {
			continue
		}
		if width = cmp.Or(width, len(words)); len(words) != width || width <= fewestNumbers || !every(words[1:], lex.IsFloat) {
			return false, false
		}
		token := words[0]
		is = is || len(token) == 1 && bytes.ContainsAny(token, `",;|`) || token[0] == '"' && token[len(token)-1] != '"'
	}
	return is && bytes.Count(window, []byte("\n")) > 1, counted
}
