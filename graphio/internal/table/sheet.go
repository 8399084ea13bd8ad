package table

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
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

	comments  [][]byte // the last few above the rows
	konect    string   // the kind of network, if a KONECT comment gives it
	weightKey string   // of a dictionary
	dicts     bool     // rows end in a Python dictionary, which is not among their fields
}

var (
	konectComment = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+\w+$`)
	separatorLine = regexp.MustCompile(`(?i)^(?:sep=([\t ,;:|])|"sep=([\t,;|])")[,; \t\r]*$`) // as Excel knows it
)

// openSheet reads up to the first row, and looks at the rows from there on. The dialect has what is known beforehand.
func openSheet(t *textio.Text, opts *entry.Options, known lex.Dialect) *sheet {
	lists := opts.Format == sif || opts.Format == adjacencyList
	sh := &sheet{Dialect: known}
	sh.Sep, sh.Multiline, sh.NoComments = cmp.Or(opts.Separator, known.Sep), !known.NoQuotes, known.NoComments || opts.NoComments
	for raw, ok := t.PeekLine(); ok; raw, ok = t.PeekLine() {
		line := textio.Trim(raw)
		if sh.IsRow(line) {
			m := separatorLine.FindSubmatch(raw[:min(len(raw), 200)])
			if m == nil {
				break
			} else if sh.Sep == 0 {
				sh.Sep = slices.Concat(m[1], m[2])[0]
			}
		} else if lex.IsComment(line) && len(line) < textio.SampleBytes {
			if sh.comments = append(sh.comments[max(0, len(sh.comments)-maxTitleRows):], bytes.Clone(line)); t.Line == 0 {
				if m := konectComment.FindSubmatch(line); m != nil {
					sh.konect = string(m[1])
				}
			}
		}
		t.Next()
	}
	sh.window, sh.all = t.Window()
	sh.whole = sh.all

	if stripped := lex.WithoutDicts(sh.window); stripped != nil && !lists {
		sh.weightKey = findWeightKey(sh.window)
		sh.window, sh.dicts, sh.Multiline = stripped, true, false
	}
	first, _, _ := bytes.Cut(sh.window, []byte("\n"))
	if sep := lex.TupleSeparator(first); sep != 0 {
		sh.Sep, sh.Tuples = cmp.Or(sh.Sep, sep), true
	}
	if sh.Sep == 0 {
		sh.Sep = findSeparator(sh.Dialect, sh.window, opts.Format)
	}
	sh.rows = firstRows(sh.Dialect, sh.window, t.Line)
	sh.all = sh.all && len(sh.rows) < textio.SampleLines
	if !lists && len(sh.rows) > 0 && !isStaircase(sh.rows) {
		n := sh.countTitles(opts)
		sh.titles, sh.rows = sh.rows[:n], sh.rows[n:]
	}
	return sh
}

// knownDialect returns what can be told before any row is split. A workbook's cell is never a comment, and neither is a
// line that starts with one of the given vertices, which may be nil.
func knownDialect(s *entry.Scanner, vertices *naming.List) lex.Dialect {
	d := lex.Dialect{NoComments: s.Workbook || vertices != nil && hasMarkedVertex(s.Text, vertices)}
	if s.Frame == nil || s.Opts.Separator != 0 || s.Opts.Bipartite || s.Workbook || vertices != nil {
		return d
	}
	is, counted := isWordVectors(lex.NewSample(s.Text).Lines)
	if is && counted {
		line, _ := s.Next()
		s.Warn("skipped the first line, %s, as it counts the rows and the columns", fault.Excerpt(textio.Trim(line)))
	}
	if is {
		return lex.Dialect{Sep: lex.Blanks, NoComments: true, NoQuotes: true}
	}
	return d
}

// startsWithMarked reports whether a trimmed line looks like a comment, but starts with the name of a vertex.
func startsWithMarked(line []byte, vertices *naming.List) bool {
	for end := 2; lex.IsComment(line) && end < min(len(line), textio.SniffSize); end++ {
		if strings.IndexByte(" \t,;|", line[end]) >= 0 {
			if _, ok := vertices.Index(string(line[:end])); ok {
				return true
			}
		}
	}
	return false
}

func hasMarkedVertex(t *textio.Text, vertices *naming.List) bool {
	for line := range lex.TrimmedLines(lex.NewSample(t).Lines) {
		if startsWithMarked(line, vertices) {
			return true
		}
	}
	return false
}

// withoutMargin returns the sheet less the columns on its left that are empty below the titles.
func (sh *sheet) withoutMargin() *sheet {
	inner := *sh
	for every(sh.rows, func(r row) bool { return r.width() > inner.Margin+1 && len(r.field(inner.Margin)) == 0 }) {
		inner.Margin++
	}
	inner.rows = slices.Clone(sh.rows)
	for i := range inner.rows {
		inner.rows[i].fields = inner.rows[i].fields[inner.Margin:]
	}
	return &inner
}

// countLookalikes counts the comments above the rows that would also do as rows, but for one that is the header.
func (sh *sheet) countLookalikes(s *entry.Scanner, h heading, isLookalike func(line []byte) bool) {
	for i, line := range sh.comments {
		if !(h.commented && i == len(sh.comments)-1) && isLookalike(line) {
			s.Tally.Lookalikes++
		}
	}
}

// eachRecord calls fn with the rows of a table of numbers from its heading's body on, and says for each whether it is a
// row at all or rather a comment or an empty line. It counts the comments that have numbers where the rows do.
func (sh *sheet) eachRecord(s *entry.Scanner, h heading, fn func(r row, isRow bool) error) error {
	literal, width := sh.Dialect, usualWidth(h.body)
	literal.NoComments = true
	var numeric []int
	for c := range min(width, textio.SampleLines) {
		if isNumeric(h.body, c) {
			numeric = append(numeric, c)
		}
	}
	isLookalike := func(line []byte) bool {
		fields, _ := literal.Split(nil, line)
		r := row{fields: fields}
		return r.width() == width && numeric != nil && every(numeric, func(c int) bool { return lex.IsValue(bytes.TrimLeft(r.field(c), "#%")) })
	}
	sh.countLookalikes(s, h, isLookalike)
	s.SkipTo(h.above)
	var fields [][]byte
	return sh.EachRecord(s.Text, func(raw []byte, line int) error {
		var err *fault.Error
		trimmed := textio.Trim(raw)
		isRow := sh.IsRow(trimmed)
		switch fields, err = sh.Split(fields, raw); {
		case !isRow && lex.IsComment(trimmed) && isLookalike(trimmed) && !lex.IsMissing(row{fields: fields}.field(0)):
			s.Tally.Lookalikes++
		case !isRow:
		case err != nil:
			return err
		case bytes.IndexByte(raw, 0) >= 0:
			return triplet.ZeroByte()
		}
		return fn(row{number: line, raw: raw, fields: fields}, isRow)
	})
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
