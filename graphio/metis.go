package graphio

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

// METIS has no mark of its own, so files that we write get one. They also note the factor by which
// their weights were multiplied, which reading undoes.
const (
	metisComment = notePrefix + "format metis"
	scaleComment = notePrefix + "weight-factor "

	notMETIS = ", or pass --from edgelist if this is not METIS"
)

// metisLists parses a header and the adjacency lists after it, and checks that they agree.
type metisLists struct {
	size, edges uint64
	skip        uint64 // the vertex's size and weights, which come before its neighbours
	hasWeights  bool

	horizon        uint64 // lists from this vertex on will not be seen
	entries, loops uint64
	vertices       []metisVertex
	memory         memoryBudget
}

// metisVertex shows whether the edges from a vertex to later ones are listed alike at both ends:
// each adds a hash to the balance at one end, and takes it away at the other.
type metisVertex struct{ balance, line uint32 }

// parseMETISHeader reads "vertices edges [format [constraints]]". It returns nil for anything else.
func parseMETISHeader(l []byte) *metisLists {
	h := parseCounts(l)
	if len(h) < 2 {
		return nil
	}
	h = append(h, 0, 0)
	format, constraints := h[2], h[3]
	if !slices.Contains([]uint64{0, 1, 10, 11, 100, 101, 110, 111}, format) || constraints > maxLine {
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
func (m *metisLists) parseList(l []byte, line int, add func(u, v key, w float64)) *ParseError {
	if uint64(len(m.vertices)) == m.size {
		if len(l) == 0 {
			return nil
		}
		return fault("remove any empty line that is not an isolated vertex, or correct the header"+notMETIS,
			"the header calls for %d vertices, but the file has more lines", m.size)
	}
	u := key(len(m.vertices))
	m.vertices = append(m.vertices, metisVertex{line: uint32(line)})
	var word []byte
	for range m.skip {
		word, l = cutWord(l)
		if _, ok := parseCount(word); !ok {
			return fault("correct the line or the header's format"+notMETIS, "expected a vertex's size or weight, found %s", excerpt(word))
		}
	}
	for len(l) > 0 {
		word, l = cutWord(l)
		v, err := parseIndex(word, int(m.size))
		w := 1.0
		if err == nil && m.hasWeights {
			if word, l = cutWord(l); len(word) == 0 {
				return fault("correct the line or the header's format"+notMETIS, "the last neighbour has no weight")
			}
			if w, err = parseValue(word); err != nil {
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

// hashEnd mixes an edge's higher end and its weight, as SplitMix64 does.
func hashEnd(v key, w float64) uint32 {
	x := math.Float64bits(w) + (uint64(v)+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return uint32(x>>32) | 1
}

// countAgrees allows a loop to count as an edge, as half of one, or not at all.
func (m *metisLists) countAgrees() bool {
	return m.edges <= m.entries && slices.Contains([]uint64{m.entries - m.loops, m.entries, m.entries + m.loops}, 2*m.edges)
}

// lopsided returns the first vertex whose list differs from what later lists say of it, or -1.
func (m *metisLists) lopsided() int {
	return slices.IndexFunc(m.vertices, func(v metisVertex) bool { return v.balance != 0 })
}

// guessMETIS reports whether text that starts with head has a METIS header that its lists agree
// with, as far as they go, and whether its rows would also do as those of an edge list.
func guessMETIS(head []byte, whole, named bool) (agrees, tabular bool) {
	const maxTabularLists = 4096 // so that a long edge list is soon ruled out
	var m *metisLists
	var lists [][]byte
	width := 0
	tabular = true
scan:
	for l := range trimmedLines(head) {
		switch {
		case isComment(l) || m == nil && len(l) == 0:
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
		if m.parseList(l, 0, func(_, _ key, _ float64) {}) != nil {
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
		_, l = cutWord(l)
	}
	return n
}

type metisReader struct {
	collector
	*metisLists
	headerLine int
	notes      nameNotes
	factor     float64
}

func (s *scanner) readMETIS() (err error) {
	r := &metisReader{collector: collector{s: s}, notes: nameNotes{first: 1}, factor: 1}
	if err := r.readLines(r.parseLine); err != nil {
		return err
	}
	m := r.metisLists
	if m == nil {
		return fault("the file may be cut short", "the METIS header is missing")
	}
	if !m.countAgrees() && uint64(len(m.vertices)) < m.size {
		return wrongCount("METIS header", r.headerLine, "vertices", m.size, uint64(len(m.vertices)))
	}
	if v := m.lopsided(); v >= 0 {
		return s.errorAt(int(m.vertices[v].line), "list each edge at both ends with one weight (graphchk shows which differ)"+notMETIS,
			"the edges of vertex %d are not the same in the lists of its neighbours", v+1)
	}
	if !m.countAgrees() {
		return wrongCount("METIS header", r.headerLine, "edges", m.edges, m.entries/2)
	}
	if missing := int(m.size) - len(m.vertices); missing > 0 {
		s.warn("the file ends %s early; took those vertices to be isolated", count(missing, "line", "lines"))
	}
	if r.factor != 1 && r.weighted {
		s.warn("divided the weights by %v, the factor by which they were multiplied for METIS", r.factor)
	}
	s.declared, err = r.notes.vertexNames(int(m.size))
	return err
}

func (r *metisReader) parseLine(l []byte) *ParseError {
	switch factor, scaled := bytes.CutPrefix(l, []byte(scaleComment)); {
	case r.metisLists != nil && isComment(l):
	case r.metisLists != nil:
		if err := r.memory.check(0, 16*int64(len(r.vertices))); err != nil {
			return asFault(err)
		}
		return r.parseList(l, r.s.line, r.addEdge)
	case scaled:
		if r.factor, _ = strconv.ParseFloat(string(factor), 64); !(r.factor > 0 && r.factor <= math.MaxFloat64) {
			return fault("remove the comment to take the weights as they stand", "the weight factor %s is not a positive number", excerpt(factor))
		}
	case len(l) == 0 || isComment(l):
		return asFault(r.notes.parse(l, r.s.opts.MaxVertices))
	default:
		if r.metisLists, r.headerLine = parseMETISHeader(l), r.s.line; r.metisLists == nil {
			return fault(`start with "VERTICES EDGES [FORMAT [CONSTRAINTS]]"`+notMETIS, "expected the METIS header, found %s", excerpt(l))
		}
		if r.size > uint64(r.s.opts.MaxVertices) {
			return tooManyVertices(r.s.opts.MaxVertices)
		}
	}
	return nil
}

func (r *metisReader) addEdge(u, v key, w float64) {
	if r.hasWeights {
		r.add(u, v, w/r.factor, r.s.line)
	} else {
		r.addBare(u, v)
	}
}
