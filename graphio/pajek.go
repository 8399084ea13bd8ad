package graphio

import (
	"bytes"
	"io"
	"slices"
	"strings"
)

// isPajek reports whether text has a *Vertices or *Network line near its start. Free text may come
// before it.
func isPajek(head []byte) bool {
	rows := 0
	for l := range trimmedLines(head) {
		if word, rest := cutWord(l); bytes.EqualFold(word, []byte("*vertices")) && len(rest) > 0 && rest[0]-'0' <= 9 ||
			rows == 0 && bytes.EqualFold(word, []byte("*network")) {
			return true
		}
		if isRow(l) {
			if rows++; rows == sampleLines {
				break
			}
		}
	}
	return false
}

type pajekReader struct {
	collector
	section   func(line []byte) *ParseError // nil where lines are skipped
	size      int
	firstMode int  // in a two-mode network, the number of vertices of the first
	begun     bool // *Vertices has been read
	inExtra   bool // the section is a partition or a vector, whose own *Vertices is skipped
	labels    map[key]string
	room      nameRoom

	matrixLine    int // where the matrix being read starts, or 0
	cells         uint64
	rows, columns uint64
}

func (s *scanner) readPajek() error {
	r := &pajekReader{collector: collector{s: s}, labels: map[key]string{}}
	if err := r.readLines(r.parseLine); err != nil {
		return err
	}
	if !r.begun {
		return fault(`put "*Vertices N" before the edges`, "the *Vertices line is missing")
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
	anyLabel := false
	for _, label := range r.labels {
		anyLabel = anyLabel || label != ""
	}
	if anyLabel {
		s.declared = s.namesFromLabels(labels)
	}
	if s.declared == nil {
		s.declared = &Names{n: r.size, first: 1}
	}
	return nil
}

func (r *pajekReader) parseLine(l []byte) *ParseError {
	switch {
	case len(l) == 0 || isComment(l):
	case l[0] == '*':
		if r.err = r.endMatrix(); r.err == nil {
			return r.startSection(l)
		}
	case r.section != nil:
		return r.section(l)
	}
	return nil
}

func (r *pajekReader) startSection(l []byte) *ParseError {
	word, rest := cutWord(l)
	name, _, _ := strings.Cut(strings.ToLower(string(word)), ":") // a relation's number may follow
	r.section = nil
	switch {
	case name == "*network" && r.begun:
		r.s.warn(severalGraphs)
		r.s.buf, r.s.end = nil, io.EOF
	case slices.Contains([]string{"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}, name):
		r.inExtra = true
	case name == "*network":
		r.inExtra = false
	case name == "*vertices" && r.inExtra:
	case name == "*vertices" && !r.begun:
		return r.startVertices(rest)
	case !r.begun:
		if strings.HasPrefix(name, "*arcs") || strings.HasPrefix(name, "*edges") || name == "*matrix" {
			return fault(`put "*Vertices N" before the edges`, "the *Vertices line is missing")
		}
	case name == "*arcs" || name == "*edges":
		r.section = r.parseEdge
	case name == "*arcslist" || name == "*edgeslist":
		r.section = r.parseList
	case name == "*matrix":
		r.section, r.matrixLine, r.cells = r.parseCells, r.s.line, 0
		if r.rows, r.columns = uint64(r.size), uint64(r.size-r.firstMode); r.firstMode > 0 {
			r.rows = uint64(r.firstMode)
		}
	default:
		return fault("use *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix after one *Vertices", "the section %s is not supported here", excerpt(word))
	}
	return nil
}

func (r *pajekReader) startVertices(l []byte) *ParseError {
	sizes := parseCounts(l)
	switch {
	case len(sizes) == 0 || len(sizes) > 2 || sizes[len(sizes)-1] > sizes[0]:
		return fault(`it must read "*Vertices N", or "*Vertices N N1" for two modes`, "the *Vertices line is not understood")
	case sizes[0] > uint64(r.s.opts.MaxVertices):
		return tooManyVertices(r.s.opts.MaxVertices)
	case len(sizes) == 2:
		r.firstMode = int(sizes[1])
	}
	r.section, r.size, r.begun = r.parseVertex, int(sizes[0]), true
	return nil
}

func (r *pajekReader) parseVertex(l []byte) *ParseError {
	word, rest := cutWord(l)
	v, err := parseIndex(word, r.size)
	if err != nil {
		return err
	}
	if _, seen := r.labels[v]; seen {
		return fault("list each vertex once, and put *Edges or *Arcs before the edges", "vertex %d is listed twice", v+1)
	}
	label, _ := cutWord(rest)
	if len(rest) > 0 && rest[0] == '"' {
		// A label ends at a quote that ends a word, so that a stray one within it does no harm.
		end := 1
		for end < len(rest) && (rest[end] != '"' || end+1 < len(rest) && !isBlank(rest[end+1])) {
			end++
		}
		if end == len(rest) {
			return fault("end it with a quote on the same line", "the label %s is not closed", excerpt(rest))
		}
		label = rest[1:end]
	}
	r.labels[v] = decodeEntities(string(label))
	return asFault(r.room.take(r.labels[v]))
}

func (r *pajekReader) parseEdge(l []byte) *ParseError {
	if word, rest := cutWord(l); word[len(word)-1] == ':' { // the number of a relation
		l = rest
	}
	u, v, rest, err := cutEnds(l, r.size)
	if err != nil {
		return err
	}
	if word, more := cutWord(rest); len(word) > 0 && word[0] != '[' && !isComment(word) && (len(more) == 0 || !isPajekStyle(word)) {
		return r.addField(u, v, word, r.s.line)
	}
	r.addBare(u, v)
	return nil
}

// isPajekStyle reports whether a word is one of the parameters that say how an edge is drawn.
func isPajekStyle(word []byte) bool {
	const styles = " w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2 "
	return isLetter(word[0]) && strings.Contains(styles, " "+strings.ToLower(string(word))+" ")
}

func (r *pajekReader) parseList(l []byte) *ParseError {
	word, l := cutWord(l)
	u, err := parseIndex(word, r.size)
	for len(l) > 0 && err == nil {
		var v key
		word, l = cutWord(l)
		if v, err = parseIndex(word, r.size); err == nil {
			r.addBare(u, v)
		}
	}
	return err
}

// parseCells reads entries of a matrix, by rows. Its zeros stand for no edge, even among lengths.
func (r *pajekReader) parseCells(l []byte) *ParseError {
	for ; len(l) > 0; r.cells++ {
		word, rest := cutWord(l)
		w, err := parseValue(word)
		if err != nil {
			return err
		}
		if l = rest; w != 0 && r.cells < r.rows*r.columns {
			r.s.matrix = true
			r.add(key(r.cells/r.columns), key(r.cells%r.columns)+key(r.firstMode), w, r.s.line)
		}
	}
	return nil
}

func (r *pajekReader) endMatrix() error {
	line := r.matrixLine
	if r.matrixLine = 0; line > 0 && r.cells != r.rows*r.columns {
		return wrongCount("*Vertices line", line, "matrix entries", r.rows*r.columns, r.cells)
	}
	return nil
}
