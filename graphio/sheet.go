package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 20

// A sheet is the start of a table, from which the layout of the rest is told.
type sheet struct {
	dialect
	window []byte
	rows   []row // the first of the window's, less any titles
	all    bool  // the file has no other rows
	titles []row // the rows above the table that are no part of it

	comment []byte // the last comment above the rows
	konect  string // the kind of network, if a KONECT comment gives it
	dicts   bool   // rows end in a Python dictionary, which is not among their fields
}

var (
	konectComment = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+\w+$`)
	separatorLine = regexp.MustCompile(`(?i)^(?:sep=([\t ,;:|])|"sep=([\t,;|])")[,; \t\r]*$`) // as Excel knows it
)

// openSheet reads up to the first row, and looks at the rows from there on.
func openSheet(t *text, opts *ReadOptions) *sheet {
	sh := &sheet{dialect: dialect{sep: opts.separator(), multiline: true}}
	for end, ok := t.lineEnd(0); ok; end, ok = t.lineEnd(0) {
		raw := t.buf[:end-1]
		line := trim(raw)
		if isRow(line) {
			m := separatorLine.FindSubmatch(raw[:min(len(raw), 200)])
			if m == nil {
				break
			} else if sh.sep == 0 {
				sh.sep = slices.Concat(m[1], m[2])[0]
			}
		} else if isComment(line) && len(line) < sampleBytes {
			if sh.comment = line; t.line == 0 {
				if m := konectComment.FindSubmatch(line); m != nil {
					sh.konect = string(m[1])
				}
			}
		}
		t.next()
	}
	sh.comment = bytes.Clone(sh.comment)
	sh.window, sh.all = t.window()

	if stripped := withoutDicts(sh.window); stripped != nil {
		sh.window, sh.dicts, sh.multiline = stripped, true, false
	}
	if sh.sep == 0 {
		sh.sep = findSeparator(sh.window, opts.Format)
	}
	sh.rows = sh.firstRows(sh.window, t.line)
	sh.all = sh.all && len(sh.rows) < sampleLines
	n := sh.countTitles(opts)
	sh.titles, sh.rows = sh.rows[:n], sh.rows[n:]
	return sh
}

// countTitles returns how many rows stand above the table: notes above a header, or captions that
// cannot be edges.
func (sh *sheet) countTitles(opts *ReadOptions) (n int) {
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
		return r.width() >= min(width, 3) && every(numeric, func(c int) bool { return isValue(r.field(c)) }) && (numeric != nil || r.width() == width)
	}
	for i, r := range rows[:min(len(rows), maxTitleRows)] {
		words := !slices.ContainsFunc(r.fields, isValue)
		named := hasKnownEnds(r) || opts.namesColumnsOf(r)
		if opts.Header != "no" && words && (named || numeric != nil && r.width() == width && i < len(rows)-1 && fits(rows[i+1]) && sh.sep != blanks) {
			return i
		}
		if fits(r) {
			break
		}
	}
	for ; n < min(len(rows)-1, maxTitleRows); n++ {
		r := rows[n]
		if every(filled(r.fields), isValue) || r.malformed && r.startsQuoted() && fits(rows[n+1]) {
			break
		}
		caption := r.width() == 1 && width > 1 && !bytes.Contains(r.raw, []byte("\n"))
		// Where blanks separate, a caption has as many fields as words.
		if next := rows[n+1]; sh.sep == blanks && !fits(r) && !isValue(r.field(0)) && !r.startsQuoted() {
			aboveHeader := !slices.ContainsFunc(next.fields, isValue) && next.width() == width && numeric != nil
			aboveNumbers := slices.Contains(numeric, 0) && slices.Contains(numeric, 1) && r.width() != width
			aboveNames := slices.Contains(numeric, 2) && r.width() > width && !slices.ContainsFunc(r.fields[2:], isValue)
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
func (s *scanner) skipTitles(sh *sheet) {
	if n := len(sh.titles); n == 1 {
		s.warn("skipped line %d, %s, as a title", sh.titles[0].number, excerpt(trim(sh.titles[0].raw)))
	} else if n > 1 {
		s.warn("skipped lines %d to %d as titles", sh.titles[0].number, sh.titles[n-1].last)
	}
	s.skipTo(sh.rows[0].number - 1)
}

// findSeparator returns the separator of a file that starts with the given lines.
func findSeparator(window []byte, format Format) byte {
	candidates, fallback := "\t;,|", byte(blanks)
	switch format {
	case EdgeList:
		return blanks
	case TSV:
		return '\t'
	case CSV:
		candidates, fallback = ";,\t|", ','
	}
	if bytes.HasPrefix(window, []byte(csvHeader+"\n")) {
		return ',' // whatever the names below hold
	}
	byBlanks := dialect{sep: blanks, multiline: true}.firstRows(window, 0)
	best, bestScore := fallback, 0
	for _, sep := range []byte(candidates) {
		if every(byBlanks, func(r row) bool { return !r.holdsUnquoted(sep) }) {
			continue
		}
		rows := dialect{sep: sep, multiline: true}.firstRows(window, 0)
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
	numbers := every(body, func(r row) bool { return isValue(r.field(0)) && isValue(r.field(1)) })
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
	if sep != ';' && (bytes.ContainsAny(first, ";\t") && isValue(r.field(1)[:min(1, len(r.field(1)))]) || bytes.Count(first, []byte("|")) > 1) {
		return false // a;b;0,5
	}
	if bytes.Contains(first, []byte(` "`)) || bytes.Contains(first, []byte("\t\"")) || bytes.Contains(first, []byte(" # ")) {
		return false // a "b,c" 1
	}
	before, _ := split(nil, first, blanks)
	words, _ := split(nil, r.raw, blanks)
	switch {
	case isValue(r.field(2)) && len(before) < 3:
		return true
	case len(before) >= 2 && isInteger(before[0]) && isInteger(before[1]):
		return false // 1 2 0,5
	case len(words) < 3 || !isValue(words[2]) || slices.ContainsFunc(words[:2], func(w []byte) bool { return len(w) == 0 || w[0] == sep || w[len(w)-1] == sep }):
		return true
	}
	// What is left has an edge in its first three words: `a b 0,5` and `a,x b,y 1`, but not `Room 1,Room 2`.
	return len(before) == 2 || len(before) > 3 || len(before) == 3 && (sep != ',' || !strings.ContainsAny(string(before[2][:min(1, len(before[2]))]), "0123456789-"))
}
