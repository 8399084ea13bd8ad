// Package table reads and writes edge lists, and reads dense matrices as text. It tells the
// separator, the titles, the header and the columns from the first rows.
package table

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/wgraph"
)

// The formats of a table, as graphio names them.
const edgeList, tsv, csv, denseText = "edgelist", "tsv", "csv", "dense"

// Read reads a table: of edges, or a dense matrix if that is what it is, or of rows if those are wanted.
func Read(s *entry.Scanner) error {
	var vertices *naming.List
	if s.Frame != nil {
		vertices = s.Frame.Vertices
	}
	err := read(s, openSheet(s.Text, s.Opts, knownDialect(s, vertices)))
	if e := fault.Narrow(err); e != nil && s.Tally.Lookalikes > 0 {
		e.WayOut += `; if a name starts with # or %, pass ReadOptions{Comments: "none"}`
	}
	return err
}

func read(s *entry.Scanner, sh *sheet) error {
	if s.Frame != nil && len(sh.titles) == 0 && len(sh.rows) > 0 && sh.rows[0].startsWith(guardedVerticesTSV+"\t") {
		sh.Guarded = true
		sh.rows = firstRows(sh.Dialect, sh.window, s.Line)
	}
	if len(sh.rows) == 0 { // perhaps every name is a hashtag
		sh.countLookalikes(s, heading{}, func(line []byte) bool {
			return len(line) > 1 && !textio.IsBlank(line[1]) && bytes.ContainsAny(line, " \t,;|")
		})
	}
	if err := sh.checkWidths(); err != nil {
		return err
	} else if len(sh.rows) == 0 && s.Frame != nil {
		return cmp.Or[error](s.Err(), frame.NoRows())
	} else if len(sh.rows) == 0 {
		s.Warn("the file has no edges")
		return triplet.Read(s, triplet.Plain(sh.Sep, 2))
	} else if s.Frame != nil && s.Frame.Vertices != nil {
		return readByVertex(s, sh)
	}
	skipTitles(s, sh)
	if f := s.Frame; f != nil && f.Columns+f.NameColumn != "" { // which count the file's columns
		return readRows(s, sh)
	} else if f != nil && !s.Opts.Bipartite {
		return readRows(s, sh.withoutMargin())
	}
	own := followOwnHeader(sh, s.Opts)
	o := s.Opts
	if o.Source+o.Target == "" && o.Format != edgeList && o.Format != denseText {
		if err := sh.refuseNotation(); err != nil {
			return err
		}
		if err := sh.refuseTransposed(); err != nil && !o.Bipartite {
			return err
		}
		if o.Header != "yes" && (o.Weight == "" || o.Weight == entry.NoWeights) && !sh.dicts && sh.commentedHeader(o) == nil && sh.hasRelations() {
			s.Warn(`read the second column as the relation between the first and the third, as in SIF; ReadOptions{Source: "1", Target: "2"} makes it an end`)
			s.Format = sif
			return readLists(s, sh)
		}
	}
	kinds, likely := sh.otherKinds(o) // now, as reading overwrites the window
	err := readSheet(s, sh, own)
	if e := fault.Narrow(err); e != nil && len(kinds) > 0 && s.Format != denseText {
		e.WayOut += "; " + strings.Join(kinds, "; ")
	} else if likely && s.Taken.Source == "1" && o.Weight == entry.NoWeights && o.Source+o.Target == "" {
		s.Warn("ignored all but the first two fields of each line; %s", strings.Join(kinds, "; "))
	}
	return err
}

// readSheet reads the table that sh starts. Own says that its header is one that we wrote.
func readSheet(s *entry.Scanner, sh *sheet, own bool) error {
	sizes := skipSizes(s, sh)
	sizes.raw = bytes.Clone(sizes.raw)
	inner := sh.withoutMargin()
	g := findGrid(s, inner)
	if dense, err := isDense(s, inner, g); err != nil {
		return err
	} else if dense && s.Frame != nil {
		return readRows(s, inner)
	} else if dense {
		return readDense(s, inner, g)
	}
	s.Format = cmp.Or(map[byte]string{lex.Blanks: edgeList, '\t': tsv}[sh.Sep], csv)
	if first := sh.rows[0]; first.width() < 2 {
		t := triplet.Plain(sh.Sep, 2)
		t.Dialect = sh.Dialect
		return triplet.Read(s, t) // which reports the fault
	}
	t, above, fail := findLayout(sh, s)
	if fail != nil {
		return fail
	}
	t.Guarded, s.Undirected = t.Guarded || own, sh.konect == "sym"
	keepAttributes(s, t, sh.rows[0].width())
	s.SkipTo(above)
	if err := triplet.Read(s, t); err != nil {
		return err
	}
	return cmp.Or(sizes.check(s), checkAttribute(s, t.Attribute))
}

// checkAttribute reports on the edges whose dictionaries had no weight.
func checkAttribute(s *entry.Scanner, name string) error {
	switch n := s.Tally.Unstated; {
	case n == 0:
	case n < s.Tally.Entries:
		s.Warn("gave weight 1 to %s without the attribute %q", fault.Count(n, "edge", "edges"), name)
	case s.Opts.Weight != "":
		return fault.New("spell ReadOptions.Weight as the file does", "no edge has the attribute %q", name)
	case s.Tally.OtherAttributes > 0:
		s.Warn("no edge has the attribute %q, so every edge has weight 1; ReadOptions.Weight names another", name)
	}
	return nil
}

// ReadPairs reads the first two columns of a table, or those titled as ends, as vertices.
func ReadPairs(t *textio.Text, names *naming.List, noComments bool) (pairs [][2]int, _ error) {
	sh := openSheet(t, &entry.Options{}, lex.Dialect{NoComments: noComments || hasMarkedVertex(t, names)})
	if err := sh.checkWidths(); err != nil {
		return nil, err
	}
	layout := &triplet.Table{Dialect: sh.Dialect, Tail: 0, Head: 1, Weight: triplet.NoColumn, MaxFields: lex.MaxFields}
	isVertex := func(field []byte) bool {
		_, ok := names.Index(string(field))
		return ok
	}
	// A row that starts with a vertex is no title, and no header.
	if len(sh.rows) > 0 && !slices.ContainsFunc(sh.titles, func(r row) bool { return isVertex(r.field(0)) }) {
		first := sh.rows[0]
		t.SkipTo(first.number - 1)
		if tail, head, ok := findEnds(titles(first.fields), anyEndTitles); ok && !isVertex(first.fields[tail]) {
			layout.Tail, layout.Head, layout.Guarded = tail, head, string(textio.Trim(first.raw)) == lex.CSVHeader || first.startsWith(ownHeader(','), guardedEdgesTSV)
			t.SkipTo(first.last)
		}
	}
	layout.MinFields = max(layout.Tail, layout.Head) + 1
	var fields [][]byte
	err := layout.EachRecord(t, func(raw []byte, _ int) error {
		var err *fault.Error
		layout.NoComments = sh.NoComments || startsWithMarked(textio.Trim(raw), names)
		if fields, err = layout.Row(fields, raw); err != nil {
			return err
		} else if len(fields) == 0 {
			return nil
		}
		var pair [2]int
		for i, field := range [2][]byte{fields[layout.Tail], fields[layout.Head]} {
			var ok bool
			if pair[i], ok = names.Index(string(field)); !ok {
				pair[i], ok = names.Index(string(lex.PlainInteger(field)))
			}
			if !ok {
				return fault.New("spell names as the graph's file does", "the graph has no vertex %s", fault.Excerpt(field))
			}
		}
		pairs = append(pairs, pair)
		return nil
	})
	return pairs, err
}

// Write writes a "u v weight" line for each edge, and in CSV and TSV its attributes. CSV gets a
// header, and TSV if it has attributes or guards.
func Write(j output.Job) (warnings []string, err error) {
	s := styleOf(j.Format, j.NoFormulaGuard)
	label, err := labeler(j.Names, s.spell)
	if err != nil {
		return nil, err
	}
	names, d := s.speller.guarded, output.Document{}
	if s.sep == lex.Blanks {
		warnings = j.Attrs.AllLeftOut()
	} else {
		d.Header, d.Edge, warnings = s.titled(j, label)
	}
	if n := s.speller.guarded; n > 0 {
		what := fault.Count(n, "name", "names")
		if n > names {
			what = fault.Count(n, "field", "fields")
		}
		warnings = append(warnings, "put an apostrophe before "+what+
			" that a spreadsheet would run as a formula; reading the file here takes it off, and WriteOptions{NoFormulaGuard: true} leaves it out")
	}
	if n := isolatedVertices(j.Graph); n > 0 {
		warnings = append(warnings, "an edge list cannot hold "+fault.Count(n, "isolated vertex", "isolated vertices")+"; Matrix Market (.mtx) can")
	}
	if d.Edge != nil {
		return warnings, j.Document(d)
	}
	if _, err := io.WriteString(j.W, d.Header); err != nil {
		return nil, err
	}
	return warnings, j.Rows(output.RowStyle{Sep: s.sep, Label: label, Weights: true})
}

func isolatedVertices(g *csr.Graph) (n int) {
	start, heads, _ := g.Rows()
	isHead := make([]bool, g.N())
	for _, v := range heads {
		isHead[v] = true
	}
	for v := range isHead {
		if !isHead[v] && start[v] == start[v+1] {
			n++
		}
	}
	return n
}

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

// labeler returns a function that appends a vertex's name as spell has it.
func labeler(names *naming.List, spell func(string) string) (func(dst []byte, v int) []byte, error) {
	for _, name := range names.Text() {
		if name == "" || strings.Contains(name, "\x00") || !utf8.ValidString(name) {
			return nil, &wgraph.ArgumentError{Name: "vertex name", Value: fault.Excerpt([]byte(name)),
				Want: "UTF-8 text without zero bytes, unless the format is Matrix Market"}
		}
	}
	return naming.Spelled(names, spell), nil
}

// sheetSpeller spells names for a CSV or TSV file, and counts those that it guards.
type sheetSpeller struct {
	noGuard bool
	guarded int
	marked  bool // some field has a guard that reading must take off
}

func (s *sheetSpeller) spell(name string) string {
	if !s.noGuard && phrase.StartsLikeFormula(name) {
		s.guarded, s.marked = s.guarded+1, true
		return alwaysQuote(lex.Guard + name)
	}
	field := Quote(name)
	if field != name && lex.IsGuarded([]byte(name)) {
		s.marked = true
		return alwaysQuote(lex.Guard + name) // reading takes one off
	}
	return field
}
