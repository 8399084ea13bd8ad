package graphio

import (
	"bytes"
	"slices"
	"strings"
)

// isDIMACS reports whether text starts with a problem line, comments aside. If the file's name
// says DIMACS, any of the format's lines will do.
func isDIMACS(head []byte, named bool) bool {
	for l := range trimmedLines(head) {
		word, rest := cutWord(l)
		if len(l) == 0 || isComment(l) || l[0]|0x20 == 'c' && (len(word) == 1 || !isLetter(l[1])) {
			continue
		}
		kind, sizes := cutWord(rest)
		return len(word) == 1 && (named && bytes.ContainsAny(word, "pean") ||
			word[0]|0x20 == 'p' && len(kind) > 1 && isLetter(kind[0]) && len(parseCounts(sizes)) == 2)
	}
	return named
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

type dimacsReader struct {
	collector
	problemLine     int
	size            int
	needsWeights    bool
	declared, found uint64 // edges
}

func (s *scanner) readDIMACS() error {
	r := &dimacsReader{collector: collector{s: s}}
	if err := r.readLines(r.parseLine); err != nil {
		return err
	}
	s.declared = &Names{n: r.size, first: 1}
	switch {
	case r.problemLine == 0:
		return noProblemLine()
	case r.found == r.declared:
	case !r.needsWeights && (r.found == 2*r.declared || 2*r.found == r.declared):
		// The published colouring benchmarks disagree on whether an edge counts once or twice.
		s.warn("the problem line calls for %d edges, and the file lists %d; took one of these to count both directions", r.declared, r.found)
	default:
		return wrongCount("problem line", r.problemLine, "edges", r.declared, r.found)
	}
	return nil
}

func noProblemLine() *ParseError {
	return fault(`put a line such as "p edge VERTICES EDGES" before the edges, or pass --from edgelist`, "the DIMACS problem line is missing")
}

func (r *dimacsReader) parseLine(l []byte) *ParseError {
	if len(l) == 0 || l[0]|0x20 == 'c' || isComment(l) {
		return nil
	}
	word, rest := cutWord(l)
	kind := byte(0)
	if len(word) == 1 {
		kind = word[0] | 0x20
	}
	switch {
	case kind == 'p' && r.problemLine == 0:
		return r.parseProblem(rest)
	case r.problemLine == 0:
		return noProblemLine()
	case kind == 'e' || kind == 'a':
		return r.parseEdge(rest)
	case isInteger(word): // the PACE challenges leave out the letter
		return r.parseEdge(l)
	case kind == 'n' || kind == 'd' || kind == 'v' || kind == 'x': // vertex weights, terminals and geometry
		return nil
	}
	return fault(`correct it, or start it with "c" to skip it`, "expected an edge, found %s", excerpt(l))
}

func (r *dimacsReader) parseProblem(l []byte) *ParseError {
	word, rest := cutWord(l)
	kind, sizes := strings.ToLower(string(word)), parseCounts(rest)
	r.needsWeights = kind == "sp" || kind == "max"
	switch {
	case !r.needsWeights && !slices.Contains([]string{"edge", "edges", "col", "clq", "tw", "td", "ds", "cep"}, kind):
		return fault("the problems edge, col, clq, sp and max are; save the edges as an edge list", "the DIMACS problem %s is not supported", excerpt(word))
	case len(sizes) != 2:
		return fault(`it must read "p `+kind+` VERTICES EDGES"`, "the problem line is not understood")
	case sizes[0] > uint64(r.s.opts.MaxVertices):
		return tooManyVertices(r.s.opts.MaxVertices)
	}
	r.problemLine, r.size, r.declared = r.s.line, int(sizes[0]), sizes[1]
	return nil
}

func (r *dimacsReader) parseEdge(l []byte) *ParseError {
	u, v, rest, err := cutEnds(l, r.size)
	if err != nil {
		return err
	}
	r.found++
	switch weight, extra := cutWord(rest); {
	case len(extra) > 0 || len(weight) == 0 && r.needsWeights:
		return fault("give each edge two ends and one weight", "the edge %s is malformed", excerpt(l))
	case len(weight) > 0:
		return r.addField(u, v, weight, r.s.line)
	}
	r.addBare(u, v)
	return nil
}
