package table

import (
	"bytes"
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 20

// A sheet is the start of a table, from which the layout of the rest is told.
type sheet struct {
	lex.Dialect
	window  []byte
	rows    []row // the first of the window's, less any titles
	all     bool  // the file has no other rows
	whole   bool  // the window is all of the file
	counted bool  // a line of counts was skipped
	titles  []row // the rows above the table that are no part of it

	comment []byte // the last comment above the rows
	konect  string // the kind of network, if a KONECT comment gives it
	dicts   bool   // rows end in a Python dictionary, which is not among their fields
}

var (
	konectComment = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+\w+$`)
	separatorLine = regexp.MustCompile(`(?i)^(?:sep=([\t ,;:|])|"sep=([\t,;|])")[,; \t\r]*$`) // as Excel knows it
)

// openSheet reads up to the first row, and looks at the rows from there on.
func openSheet(t *textio.Text, opts *entry.Options) *sheet {
	lists := opts.Format == sif || opts.Format == adjacencyList
	sh := &sheet{Dialect: lex.Dialect{Sep: opts.Separator, Multiline: true}}
	for raw, ok := t.PeekLine(); ok; raw, ok = t.PeekLine() {
		line := textio.Trim(raw)
		if lex.IsRow(line) {
			m := separatorLine.FindSubmatch(raw[:min(len(raw), 200)])
			if m == nil {
				break
			} else if sh.Sep == 0 {
				sh.Sep = slices.Concat(m[1], m[2])[0]
			}
		} else if lex.IsComment(line) && len(line) < textio.SampleBytes {
			if sh.comment = line; t.Line == 0 {
				if m := konectComment.FindSubmatch(line); m != nil {
					sh.konect = string(m[1])
				}
			}
		}
		t.Next()
	}
	sh.comment = bytes.Clone(sh.comment)
	sh.window, sh.all = t.Window()
	sh.whole = sh.all

	if stripped := lex.WithoutDicts(sh.window); stripped != nil && !lists {
		sh.window, sh.dicts, sh.Multiline = stripped, true, false
	}
	first, _, _ := bytes.Cut(sh.window, []byte("\n"))
	if sep := lex.TupleSeparator(first); sep != 0 {
		sh.Sep, sh.Tuples = cmp.Or(sh.Sep, sep), true
	}
	if sh.Sep == 0 {
		sh.Sep = findSeparator(sh.window, opts.Format)
	}
	sh.rows = firstRows(sh.Dialect, sh.window, t.Line)
	sh.all = sh.all && len(sh.rows) < textio.SampleLines
	if !lists && len(sh.rows) > 0 && !isStaircase(sh.rows) {
		n := sh.countTitles(opts)
		sh.titles, sh.rows = sh.rows[:n], sh.rows[n:]
	}
	return sh
}

// checkWidths refuses a row of too many fields, before it is taken for a title or a header.
func (sh *sheet) checkWidths() error {
	for _, r := range slices.Concat(sh.titles, sh.rows) {
		if r.tooWide != nil {
			return fault.AtLine(r.tooWide, r.number)
		}
	}
	return nil
}

// countTitles returns how many rows stand above the table: notes above a header, or captions that
// cannot be edges.
func (sh *sheet) countTitles(opts *entry.Options) (n int) {
	rows := sh.rows
	if len(rows) < 2 {
		return 0
	}
	body := rows[len(rows)/2:]
	width := usualWidth(body)
	var numeric []int
	for c := range min(width, 8) {
		if isNumeric(body, c) {
			numeric = append(numeric, c)
		}
	}
	fits := func(r row) bool {
		return r.width() >= min(width, 3) && every(numeric, func(c int) bool { return lex.IsValue(r.field(c)) }) && (numeric != nil || r.width() == width)
	}
	for i, r := range rows[:min(len(rows), maxTitleRows)] {
		words := !slices.ContainsFunc(r.fields, lex.IsValue)
		named := hasKnownEnds(r) || namesColumnsOf(opts, r)
		if opts.Header != "no" && words && (named || numeric != nil && r.width() == width && i < len(rows)-1 && fits(rows[i+1]) && sh.Sep != lex.Blanks) {
			return i
		}
		if fits(r) {
			break
		}
	}
	for ; n < min(len(rows)-1, maxTitleRows); n++ {
		r := rows[n]
		if every(lex.Filled(r.fields), lex.IsValue) || r.malformed && r.startsQuoted() && fits(rows[n+1]) {
			break
		}
		caption := r.width() == 1 && width > 1 && !bytes.Contains(r.raw, []byte("\n"))
		// Where blanks separate, a caption has as many fields as words.
		if next := rows[n+1]; sh.Sep == lex.Blanks && !fits(r) && !lex.IsValue(r.field(0)) && !r.startsQuoted() {
			aboveHeader := !slices.ContainsFunc(next.fields, lex.IsValue) && next.width() == width && numeric != nil
			aboveNumbers := slices.Contains(numeric, 0) && slices.Contains(numeric, 1) && r.width() != width
			aboveNames := slices.Contains(numeric, 2) && r.width() > width && !slices.ContainsFunc(r.fields[2:], lex.IsValue)
			caption = caption || aboveHeader || aboveNumbers || aboveNames
		}
		if !caption {
			break
		}
	}
	if n > 0 && rows[n].width() < 2 {
		return 0
	}
	return n
}

// skipTitles reads past the titles, and says so.
func skipTitles(s *entry.Scanner, sh *sheet) {
	if n := len(sh.titles); n == 1 {
		s.Warn("skipped line %d, %s, as a title", sh.titles[0].number, fault.Excerpt(textio.Trim(sh.titles[0].raw)))
	} else if n > 1 {
		s.Warn("skipped lines %d to %d as titles", sh.titles[0].number, sh.titles[n-1].last)
	}
	s.SkipTo(sh.rows[0].number - 1)
}

// findSeparator returns the separator of a file that starts with the given lines.
func findSeparator(window []byte, format string) byte {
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
		rows := firstRows(lex.Dialect{Sep: lex.Blanks, Multiline: true}, window, 0)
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
	byBlanks := firstRows(lex.Dialect{Sep: lex.Blanks, Multiline: true}, window, 0)
	best, bestScore := fallback, 0
	for _, sep := range []byte(candidates) {
		if every(byBlanks, func(r row) bool { return !r.holdsUnquoted(sep) }) {
			continue
		}
		rows := firstRows(lex.Dialect{Sep: sep, Multiline: true}, window, 0)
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
	case len(before) >= 2 && lex.IsInteger(before[0]) && lex.IsInteger(before[1]):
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

// A row is a record of the window.
type row struct {
	number, last int // its first line and its last
	raw          []byte
	fields       [][]byte
	malformed    bool         // its only field is then raw
	tooWide      *fault.Error // it has more fields than these
}

// field returns nothing for a column that the row does not reach.
func (r row) field(column int) []byte {
	if column >= len(r.fields) {
		return nil
	}
	return r.fields[column]
}

func (r row) width() int { return len(lex.Filled(r.fields)) }

func (r row) startsQuoted() bool { return bytes.HasPrefix(textio.Trim(r.raw), []byte(`"`)) }

// holdsUnquoted reports whether c is in the row other than within quotes.
func (r row) holdsUnquoted(c byte) bool {
	if bytes.IndexByte(r.raw, c) < 0 {
		return false
	}
	quoted, found := false, false
	for i := 0; i < len(r.raw) && !found; i++ {
		quoted = quoted != (r.raw[i] == '"')
		found = r.raw[i] == c && !quoted
	}
	return found || quoted || r.malformed
}

// rowsOf yields the rows of a window that starts after the given line.
func rowsOf(d lex.Dialect, window []byte, line int) iter.Seq[row] {
	return func(yield func(row) bool) {
		for rest, line := window, line; len(rest) > 0; {
			r, lines := row{number: line + 1}, 0
			r.raw, rest, lines = d.CutRecord(rest)
			if line += lines; !lex.IsRow(textio.Trim(r.raw)) {
				continue
			}
			var err *fault.Error
			if r.fields, err = d.Split(nil, r.raw); len(r.fields) > 0 {
				r.tooWide = err
			} else if err != nil {
				r.fields, r.malformed = [][]byte{r.raw}, true
			}
			if r.last = line; r.width() > 0 && !yield(r) {
				return
			}
		}
	}
}

// firstRows returns up to SampleLines rows of a window.
func firstRows(d lex.Dialect, window []byte, line int) (rows []row) {
	for r := range rowsOf(d, window, line) {
		if rows = append(rows, r); len(rows) == textio.SampleLines {
			break
		}
	}
	return rows
}

func every[T any](list []T, is func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !is(x) })
}

// most reports whether more than half of the rows pass a test.
func most(rows []row, is func(row) bool) bool {
	n := 0
	for _, r := range rows {
		if is(r) {
			n++
		}
	}
	return 2*n > len(rows)
}

// usualWidth returns the commonest width of the rows; of several, the one that gets there last.
func usualWidth(rows []row) (width int) {
	seen := map[int]int{}
	for _, r := range rows {
		if seen[r.width()]++; seen[r.width()] >= seen[width] {
			width = r.width()
		}
	}
	return width
}

// isNumeric reports whether a column holds a value in most of the rows that fill it.
func isNumeric(rows []row, column int) bool {
	excess := 0
	for _, r := range rows {
		if field := r.field(column); lex.IsValue(field) {
			excess++
		} else if len(field) > 0 {
			excess--
		}
	}
	return excess > 0
}
