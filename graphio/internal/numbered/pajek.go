package numbered

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// IsPajek reports whether text has a *Vertices or *Network line near its start. Free text may come
// before it.
func IsPajek(s *lex.Sample, _ bool) bool {
	rows := 0
	for l := range lex.TrimmedLines(s.Lines) {
		if word, rest := lex.CutWord(l); bytes.EqualFold(word, []byte("*vertices")) && len(rest) > 0 && rest[0]-'0' <= 9 ||
			rows == 0 && bytes.EqualFold(word, []byte("*network")) {
			return true
		}
		if lex.IsRow(l) {
			if rows++; rows == textio.SampleLines {
				break
			}
		}
	}
	return false
}

type pajekReader struct {
	entry.Collector
	section   func(line []byte) *fault.Error // nil where lines are skipped
	size      int
	firstMode int  // in a two-mode network, the number of vertices of the first
	begun     bool // *Vertices has been read
	inExtra   bool // the section is a partition or a vector, whose own *Vertices is skipped
	labels    map[entry.Key]string
	byLabel   map[string][]entry.Key // once an edge has needed it
	room      naming.Room

	matrixLine    int // where the matrix being read starts, or 0
	cells         uint64
	rows, columns uint64
}

func ReadPajek(s *entry.Scanner) error {
	r := &pajekReader{Collector: entry.Collector{Scan: s}, labels: map[entry.Key]string{}}
	if err := r.ReadLines(r.parseLine); err != nil {
		return err
	}
	if !r.begun {
		return fault.New(`put "*Vertices N" before the edges`, "the *Vertices line is missing")
	}
	if err := r.endMatrix(); err != nil {
		return err
	}
	var labels []string
	if len(r.labels) == r.size {
		labels = make([]string, r.size)
		for v, label := range r.labels {
			labels[v] = label
		}
	}
	if slices.ContainsFunc(slices.Collect(maps.Values(r.labels)), func(label string) bool { return label != "" }) {
		s.Declared = s.NamesFromLabels(labels)
	}
	if s.Declared == nil {
		s.Declared = naming.Consecutive(r.size, 1)
	}
	return nil
}

func (r *pajekReader) parseLine(l []byte) *fault.Error {
	switch {
	case len(l) == 0 || lex.IsComment(l):
	case l[0] == '*':
		if r.Err = r.endMatrix(); r.Err == nil {
			return r.startSection(l)
		}
	case r.section != nil:
		return r.section(l)
	}
	return nil
}

func (r *pajekReader) startSection(l []byte) *fault.Error {
	word, rest := lex.CutWord(l)
	name, _, _ := strings.Cut(strings.ToLower(string(word)), ":") // a relation's number may follow
	r.section, r.Scan.Undirected = nil, strings.HasPrefix(name, "*edges")
	switch {
	case name == "*network" && r.begun:
		r.Scan.Warn(entry.SeveralGraphs)
		r.Scan.Stop()
	case slices.Contains([]string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}, name):
		if r.inExtra = true; r.Scan.Attrs != nil {
			r.Scan.Attrs.Skip("the section " + fault.Excerpt(l))
		}
	case name == "*network":
		r.inExtra = false
	case name == "*vertices" && r.inExtra:
	case name == "*vertices" && !r.begun:
		return r.startVertices(rest)
	case !r.begun:
		if strings.HasPrefix(name, "*arcs") || strings.HasPrefix(name, "*edges") || name == "*matrix" {
			return fault.New(`put "*Vertices N" before the edges`, "the *Vertices line is missing")
		}
	case name == "*arcs" || name == "*edges":
		r.section = r.parseEdge
	case name == "*arcslist" || name == "*edgeslist":
		r.section = r.parseList
	case name == "*matrix":
		r.section, r.matrixLine, r.cells = r.parseCells, r.Scan.Line, 0
		if r.rows, r.columns = uint64(r.size), uint64(r.size-r.firstMode); r.firstMode > 0 {
			r.rows = uint64(r.firstMode)
		}
	default:
		return fault.New("use *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix after one *Vertices", "the section %s is not supported here", fault.Excerpt(word))
	}
	return nil
}

func (r *pajekReader) startVertices(l []byte) *fault.Error {
	sizes := lex.ParseCounts(l)
	switch {
	case len(sizes) == 0 || len(sizes) > 2 || sizes[len(sizes)-1] > sizes[0]:
		return fault.New(`it must read "*Vertices N", or "*Vertices N N1" for two modes`, "the *Vertices line is not understood")
	case sizes[0] > uint64(r.Scan.Opts.MaxVertices):
		return fault.TooManyVertices(r.Scan.Opts.MaxVertices)
	case len(sizes) == 2:
		r.firstMode = int(sizes[1])
	}
	r.section, r.size, r.begun = r.parseVertex, int(sizes[0]), true
	return nil
}

func (r *pajekReader) parseVertex(l []byte) *fault.Error {
	word, rest := lex.CutWord(l)
	v, err := lex.ParseIndex(word, r.size)
	if err != nil {
		return err
	}
	if _, seen := r.labels[v]; seen {
		return fault.New("list each vertex once, and put *Edges or *Arcs before the edges", "vertex %d is listed twice", v+1)
	}
	label, more, err := cutLabel(rest)
	if err != nil {
		return err
	}
	if err := r.describeVertex(v, label, more); err != nil {
		return fault.Narrow(err)
	}
	r.labels[v] = lex.DecodeEntities(string(label))
	return fault.Narrow(r.room.Take(r.labels[v]))
}

// cutLabel cuts a word, or a label in quotes, from the start of a trimmed line.
func cutLabel(rest []byte) (label, more []byte, _ *fault.Error) {
	label, more = lex.CutWord(rest)
	if len(rest) > 0 && rest[0] == '"' {
		// A label ends at a quote that ends a word, so that a stray one within it does no harm.
		end := 1
		for end < len(rest) && (rest[end] != '"' || end+1 < len(rest) && !textio.IsBlank(rest[end+1])) {
			end++
		}
		if end == len(rest) {
			return nil, nil, fault.New("end it with a quote on the same line", "the label %s is not closed", fault.Excerpt(rest))
		}
		label, more = rest[1:end], rest[end+1:]
	}
	return label, more, nil
}

// cutEnd cuts an end of an edge from a line. It is a vertex's number, or else its label.
func (r *pajekReader) cutEnd(l []byte) (v entry.Key, rest []byte, err *fault.Error) {
	word, rest := lex.CutWord(l)
	if v, err = lex.ParseIndex(word, r.size); err == nil || len(word) == 0 || lex.IsFloat(word) {
		return v, rest, err
	}
	if r.byLabel == nil {
		r.byLabel = map[string][]entry.Key{}
		for v, label := range r.labels {
			r.byLabel[label] = append(r.byLabel[label], v)
		}
	}
	label, rest, _ := cutLabel(l)
	if found := r.byLabel[lex.DecodeEntities(string(label))]; len(found) == 1 && len(label) > 0 {
		return found[0], textio.Trim(rest), nil
	}
	err.Cause += ", nor the label of one vertex"
	return 0, nil, err
}

func (r *pajekReader) parseEdge(l []byte) *fault.Error {
	if word, rest := lex.CutWord(l); word[len(word)-1] == ':' { // the number of a relation
		l = rest
	}
	u, rest, err := r.cutEnd(l)
	if err != nil {
		return err
	}
	v, rest, err := r.cutEnd(rest)
	if err != nil {
		return err
	}
	if word, more := lex.CutWord(rest); len(word) > 0 && word[0] != '[' && !lex.IsComment(word) && (len(more) == 0 || !isPajekStyle(word)) {
		r.Cells = r.pajekCells(more, false)
		return r.AddField(u, v, word, r.Scan.Line)
	}
	r.Cells = r.pajekCells(rest, false)
	r.AddBare(u, v)
	return nil
}

// isPajekStyle reports whether a word is one of the parameters that say how an edge is drawn.
func isPajekStyle(word []byte) bool {
	const styles = " w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2 "
	return lex.IsLetter(word[0]) && strings.Contains(styles, " "+strings.ToLower(string(word))+" ")
}

func (r *pajekReader) parseList(l []byte) *fault.Error {
	minus := []byte("-") // which a list may have before a vertex, and igraph ignores
	u, l, err := r.cutEnd(bytes.TrimPrefix(l, minus))
	for len(l) > 0 && err == nil {
		var v entry.Key
		if v, l, err = r.cutEnd(bytes.TrimPrefix(l, minus)); err == nil {
			r.AddBare(u, v)
		}
	}
	return err
}

// parseCells reads entries of a matrix, by rows. Its zeros stand for no edge, even among lengths.
func (r *pajekReader) parseCells(l []byte) *fault.Error {
	for ; len(l) > 0; r.cells++ {
		word, rest := lex.CutWord(l)
		w, err := lex.ParseValue(word)
		if err != nil {
			return err
		}
		if r.cells < r.rows*r.columns {
			r.Scan.Limit.Cell(word, false)
		}
		if l = rest; w != 0 && r.cells < r.rows*r.columns {
			r.Scan.Matrix = true
			r.Add(entry.Key(r.cells/r.columns), entry.Key(r.cells%r.columns)+entry.Key(r.firstMode), w, r.Scan.Line)
		}
	}
	return nil
}

func (r *pajekReader) endMatrix() error {
	line := r.matrixLine
	if r.matrixLine = 0; line > 0 && r.cells != r.rows*r.columns {
		return fault.WrongCount("*Vertices line", line, "matrix entries", r.rows*r.columns, r.cells)
	}
	return nil
}
