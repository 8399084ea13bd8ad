// Package numbered has the formats that declare a number of vertices and then list edges by index:
// METIS, DIMACS and Pajek.
package numbered

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/whole"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// The files that we write note the factor by which their weights were multiplied, which reading undoes.
const (
	scaleComment = naming.NotePrefix + "weight-factor "

	notMETIS = `, or pass ReadOptions{Format: "edgelist"} if this is not METIS`
)

// metisLists parses a header and the adjacency lists after it, and checks that they agree.
type metisLists struct {
	size, edges uint64
	skip        uint64 // the vertex's size and weights, which come before its neighbours
	hasWeights  bool

	horizon        uint64 // lists from this vertex on will not be seen
	entries, loops uint64
	vertices       []metisVertex
	memory         fault.Budget
}

// metisVertex shows whether the edges from a vertex to later ones are listed alike at both ends:
// each adds a hash to the balance at one end, and takes it away at the other.
type metisVertex struct{ balance, line uint32 }

// parseMETISHeader reads "vertices edges [format [constraints]]". It returns nil for anything else.
func parseMETISHeader(l []byte) *metisLists {
	h := lex.ParseCounts(l)
	if len(h) < 2 {
		return nil
	}
	h = append(h, 0, 0)
	format, constraints := h[2], h[3]
	if !slices.Contains([]uint64{0, 1, 10, 11, 100, 101, 110, 111}, format) || constraints > textio.MaxLine {
		return nil
	}
	m := &metisLists{size: h[0], edges: h[1], horizon: h[0], skip: format / 100, hasWeights: format%10 == 1}
	if format/10%10 == 1 {
		m.skip += max(constraints, 1)
	} else if constraints > 1 {
		return nil
	}
	return m
}

// parseList reads the next vertex's line. It passes each edge to add at its lower end only.
func (m *metisLists) parseList(l []byte, line int, add func(u, v entry.Key, w float64)) *fault.Error {
	if uint64(len(m.vertices)) == m.size {
		if len(l) == 0 {
			return nil
		}
		return fault.New("remove any empty line that is not an isolated vertex, or correct the header"+notMETIS,
			"the header calls for %d vertices, but the file has more lines", m.size)
	}
	u := entry.Key(len(m.vertices))
	m.vertices = append(m.vertices, metisVertex{line: uint32(line)})
	var word []byte
	for range m.skip {
		word, l = lex.CutWord(l)
		if _, ok := lex.ParseCount(word); !ok {
			return fault.New("correct the line or the header's format"+notMETIS, "expected a vertex's size or weight, found %s", fault.Excerpt(word))
		}
	}
	for len(l) > 0 {
		word, l = lex.CutWord(l)
		v, err := lex.ParseIndex(word, int(m.size))
		w := 1.0
		if err == nil && m.hasWeights {
			if word, l = lex.CutWord(l); len(word) == 0 {
				return fault.New("correct the line or the header's format"+notMETIS, "the last neighbour has no weight")
			}
			if w, err = lex.ParseValue(word); err != nil {
				err.WayOut = "correct it"
			}
		}
		if err != nil {
			err.WayOut += notMETIS
			return err
		}
		switch m.entries++; {
		case v < u:
			m.vertices[v].balance -= hashEnd(u, w)
			continue
		case v == u:
			m.loops++
		case uint64(v) < m.horizon:
			m.vertices[u].balance += hashEnd(v, w)
		}
		add(u, v, w)
	}
	return nil
}

// hashEnd mixes an edge's higher end and its weight.
func hashEnd(v entry.Key, w float64) uint32 {
	return uint32(rng.Key(math.Float64bits(w)).Bits(uint64(v))>>32) | 1
}

// countAgrees allows a loop to count as an edge, as half of one, or not at all.
func (m *metisLists) countAgrees() bool {
	return m.edges <= m.entries && slices.Contains([]uint64{m.entries - m.loops, m.entries, m.entries + m.loops}, 2*m.edges)
}

// lopsided returns the first vertex whose list differs from what later lists say of it, or -1.
func (m *metisLists) lopsided() int {
	return slices.IndexFunc(m.vertices, func(v metisVertex) bool { return v.balance != 0 })
}

// IsMETIS reports whether text has our mark, or is named so and starts with too many comments to tell.
func IsMETIS(s *lex.Sample, named bool) bool {
	return slices.ContainsFunc(s.Above, naming.IsMETISComment) || named && s.First == nil && !s.Whole
}

// GuessMETIS reports whether text that starts with head has a METIS header that its lists agree
// with, as far as they go, and whether its rows would also do as those of an edge list.
func GuessMETIS(head []byte, whole, named bool) (agrees, tabular bool) {
	const maxTabularLists = 4096 // so that a long edge list is soon ruled out
	var m *metisLists
	var lists [][]byte
	width := 0
	tabular = true
scan:
	for l := range lex.TrimmedLines(head) {
		switch {
		case lex.IsComment(l) || m == nil && len(l) == 0:
		case m == nil:
			if m = parseMETISHeader(l); m == nil || m.size == 0 && m.edges > 0 {
				return false, false
			} else if named {
				return true, false
			}
			width = countWords(l)
		default:
			lists = append(lists, l)
			tabular = tabular && (len(l) == 0 || countWords(l) == width)
			if tabular && len(lists) == maxTabularLists {
				whole = false
				break scan
			}
		}
	}
	if m == nil || m.edges == 0 || m.size > math.MaxInt32 {
		return false, false
	}
	m.horizon = uint64(len(lists))
	for _, l := range lists {
		if m.parseList(l, 0, func(_, _ entry.Key, _ float64) {}) != nil {
			return false, false
		}
	}
	if whole {
		return m.lopsided() < 0 && m.countAgrees() && (!tabular || uint64(len(m.vertices)) == m.size && m.loops == 0), tabular
	}
	return m.lopsided() < 0 && m.entries/2 <= m.edges && (!tabular || m.fitsWidth(width)), tabular
}

// fitsWidth reports whether the header's counts are those of lists that all have so many words.
func (m *metisLists) fitsWidth(words int) bool {
	degree := uint64(words) - min(m.skip, uint64(words))
	if m.hasWeights {
		degree /= 2
	}
	return degree*m.size == 2*m.edges
}

func countWords(l []byte) (n int) {
	for ; len(l) > 0; n++ {
		_, l = lex.CutWord(l)
	}
	return n
}

type metisReader struct {
	entry.Collector
	*metisLists
	headerLine int
	notes      naming.Notes
	factor     float64
}

func ReadMETIS(s *entry.Scanner) (err error) {
	r := &metisReader{Collector: entry.Collector{Scan: s}, notes: naming.Notes{First: 1}, factor: 1}
	if err := r.Finish(r.read()); err != nil {
		return err
	}
	m := r.metisLists
	if m == nil {
		return fault.New("the file may be cut short", "the METIS header is missing")
	}
	if !m.countAgrees() && uint64(len(m.vertices)) < m.size {
		return fault.WrongCount("METIS header", r.headerLine, "vertices", m.size, uint64(len(m.vertices)))
	}
	if v := m.lopsided(); v >= 0 {
		return fault.At(int(m.vertices[v].line), "list each edge at both ends with one weight (graphchk shows which differ)"+notMETIS,
			"the edges of vertex %d are not the same in the lists of its neighbours", v+1)
	}
	if !m.countAgrees() {
		return fault.WrongCount("METIS header", r.headerLine, "edges", m.edges, m.entries/2)
	}
	if missing := int(m.size) - len(m.vertices); missing > 0 {
		s.Warn("the file ends %s early; took those vertices to be isolated", fault.Count(missing, "line", "lines"))
	}
	if r.factor != 1 && r.Weighted {
		s.Warn("divided the weights by %v, the factor by which they were multiplied for METIS", r.factor)
	}
	s.Declared, err = r.notes.VertexNames(int(m.size))
	return err
}

// read takes the lines up to the header one by one, and then the lists.
func (r *metisReader) read() error {
	for r.metisLists == nil {
		raw, ok := r.Scan.Next()
		if !ok {
			return r.Scan.Err()
		}
		if err := r.parseLine(textio.Trim(raw)); err != nil {
			return fault.AtLine(err, r.Scan.Line)
		}
	}
	return r.readLists()
}

func (r *metisReader) checkMemory() error { return r.memory.Check(0, 16*int64(len(r.vertices))) }

func (r *metisReader) parseLine(l []byte) *fault.Error {
	switch factor, scaled := bytes.CutPrefix(l, []byte(scaleComment)); {
	case r.metisLists != nil && lex.IsComment(l):
	case r.metisLists != nil:
		if err := r.checkMemory(); err != nil {
			return fault.Narrow(err)
		}
		return r.parseList(l, r.Scan.Line, r.addEdge)
	case scaled:
		if r.factor, _ = strconv.ParseFloat(string(factor), 64); !(r.factor > 0 && r.factor <= math.MaxFloat64) {
			return fault.New("remove the comment to take the weights as they stand", "the weight factor %s is not a positive number", fault.Excerpt(factor))
		}
	case len(l) == 0 || lex.IsComment(l):
		return fault.Narrow(r.notes.Parse(l, r.Scan.Opts.MaxVertices))
	default:
		if r.metisLists, r.headerLine = parseMETISHeader(l), r.Scan.Line; r.metisLists == nil {
			return fault.New(`start with "VERTICES EDGES [FORMAT [CONSTRAINTS]]"`+notMETIS, "expected the METIS header, found %s", fault.Excerpt(l))
		}
		if r.size > uint64(r.Scan.Opts.MaxVertices) {
			return fault.TooManyVertices(r.Scan.Opts.MaxVertices)
		}
	}
	return nil
}

func (r *metisReader) addEdge(u, v entry.Key, w float64) {
	if r.hasWeights {
		r.Add(u, v, w/r.factor, r.Scan.Line)
	} else {
		r.AddBare(u, v)
	}
}

// roundingError returns the largest relative error of a whole weight.
func roundingError(weights []float64, factor float64) (worst float64) {
	for _, w := range weights {
		worst = max(worst, math.Abs(whole.Weight(w, factor)/factor-w)/w)
	}
	return worst
}

// scaleForMETIS returns the factor for the weights, and a warning unless they stay as they are.
func scaleForMETIS(weights []float64) (factor float64, warnings []string, err error) {
	switch {
	case len(weights) == 0:
		return 1, nil, nil
	case slices.Min(weights) == 0:
		return 0, nil, &wgraph.ArgumentError{Name: "format", Value: "metis", Want: "one that can hold an edge of length zero, such as mtx"}
	case len(weights) >= whole.MaxTotal:
		return 0, nil, &wgraph.ArgumentError{Name: "format", Value: "metis", Want: "one that can hold so many weighted edges, such as mtx"}
	}
	factor = whole.Factor(weights)
	const scaled = "METIS takes only whole weights with a 32-bit sum: multiplied them by %v"
	if worst := roundingError(weights, factor); worst > 0 {
		warnings = append(warnings, fmt.Sprintf(scaled+"; rounding changes each weight, and so each cut and eigenvalue, by a relative error of up to %s", factor, phrase.Above(worst)))
	} else if factor != 1 {
		warnings = append(warnings, fmt.Sprintf(scaled+"; rounding adds no error", factor))
	}
	return factor, warnings, nil
}

// WriteMETIS writes a line of neighbours for each vertex.
func WriteMETIS(j output.Job) (warnings []string, err error) {
	g := j.Graph
	_, _, weights := g.Rows()
	factor, warnings, err := scaleForMETIS(weights)
	if err != nil {
		return nil, err
	}
	if g.M() == 0 {
		warnings = append(warnings, "the graph has no edges, and METIS's own programs refuse such a file")
	}
	marks, header := naming.METISComment+"\n", fmt.Sprintf("%d %d", g.N(), g.M())
	if factor != 1 {
		marks += fmt.Sprintf("%s%v\n", scaleComment, factor)
	}
	if g.Weighted() {
		header += " 001"
	}
	if _, err := io.WriteString(j.W, marks+j.Names.Notes(1)+header+"\n"); err != nil {
		return nil, err
	}
	a := g.Adjacency()
	return warnings, j.ByVertex(func(dst []byte, u int) []byte {
		for i := a.Start[u]; i < a.Start[u+1]; i++ {
			if i > a.Start[u] {
				dst = append(dst, ' ')
			}
			if dst = lex.AppendCount(dst, uint64(a.To[i])+1); g.Weighted() {
				dst = lex.AppendWeight(append(dst, ' '), whole.Weight(weights[a.Edge[i]], factor))
			}
		}
		return append(dst, '\n')
	})
}
