package numbered

import (
	"bytes"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// IsDIMACS reports whether text starts with a problem line, comments aside. If the file's name
// says DIMACS, any of the format's lines will do.
func IsDIMACS(s *lex.Sample, named bool) bool {
	if s.First == nil || IsPajek(s, false) { // which may start with any text
		return false
	}
	for l := range lex.TrimmedLines(s.Lines) {
		word, rest := lex.CutWord(l)
		if len(l) == 0 || lex.IsComment(l) || l[0]|0x20 == 'c' && (len(word) == 1 || !lex.IsLetter(l[1])) {
			continue
		} else if l[0]|0x20 == 'c' { // a comment too, but only a problem line shows that it is no edge
			named = false
			continue
		}
		kind, sizes := lex.CutWord(rest)
		return len(word) == 1 && (named && bytes.ContainsAny(word, "pean") ||
			word[0]|0x20 == 'p' && len(kind) > 1 && lex.IsLetter(kind[0]) && len(lex.ParseCounts(sizes)) == 2)
	}
	return named
}

type dimacsReader struct {
	entry.Collector
	problemLine     int
	size            int
	needsWeights    bool
	declared, found uint64 // edges
}

func ReadDIMACS(s *entry.Scanner) error {
	r := &dimacsReader{Collector: entry.Collector{Scan: s}}
	if err := r.ReadLines(r.parseLine); err != nil {
		return err
	}
	s.Declared = naming.Consecutive(r.size, 1)
	s.Arcs = r.needsWeights
	switch {
	case r.problemLine == 0:
		return noProblemLine()
	case r.found == r.declared:
	case !r.needsWeights && (r.found == 2*r.declared || 2*r.found == r.declared):
		// The published colouring benchmarks disagree on whether an edge counts once or twice.
		s.Warn("the problem line calls for %d edges, and the file lists %d; took one of these to count both directions", r.declared, r.found)
	default:
		return fault.WrongCount("problem line", r.problemLine, "edges", r.declared, r.found)
	}
	return nil
}

func noProblemLine() *fault.Error {
	return fault.New(`put a line such as "p edge VERTICES EDGES" before the edges, or pass ReadOptions{Format: "edgelist"}`, "the DIMACS problem line is missing")
}

func (r *dimacsReader) parseLine(l []byte) *fault.Error {
	if len(l) == 0 || l[0]|0x20 == 'c' || lex.IsComment(l) {
		return nil
	}
	word, rest := lex.CutWord(l)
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
	case phrase.IsInteger(word): // the PACE challenges leave out the letter
		return r.parseEdge(l)
	case kind == 'n' || kind == 'd' || kind == 'v' || kind == 'x': // vertex weights, terminals and geometry
		return nil
	}
	return fault.New(`correct it, or start it with "c" to skip it`, "expected an edge, found %s", fault.Excerpt(l))
}

func (r *dimacsReader) parseProblem(l []byte) *fault.Error {
	word, rest := lex.CutWord(l)
	kind, sizes := strings.ToLower(string(word)), lex.ParseCounts(rest)
	r.needsWeights = kind == "sp" || kind == "max"
	switch {
	case !r.needsWeights && !slices.Contains([]string{"edge", "edges", "col", "clq", "tw", "td", "ds", "cep"}, kind):
		return fault.New("the problems edge, col, clq, sp and max are; save the edges as an edge list", "the DIMACS problem %s is not supported", fault.Excerpt(word))
	case len(sizes) != 2:
		return fault.New(`it must read "p `+kind+` VERTICES EDGES"`, "the problem line is not understood")
	case sizes[0] > uint64(r.Scan.Opts.MaxVertices):
		return fault.TooManyVertices(r.Scan.Opts.MaxVertices)
	}
	r.problemLine, r.size, r.declared = r.Scan.Line, int(sizes[0]), sizes[1]
	return nil
}

func (r *dimacsReader) parseEdge(l []byte) *fault.Error {
	u, v, rest, err := lex.CutEnds(l, r.size)
	if err != nil {
		return err
	}
	r.found++
	switch weight, extra := lex.CutWord(rest); {
	case len(extra) > 0 || len(weight) == 0 && r.needsWeights:
		return fault.New("give each edge two ends and one weight", "the edge %s is malformed", fault.Excerpt(l))
	case len(weight) > 0:
		return r.AddField(u, v, weight, r.Scan.Line)
	}
	r.AddBare(u, v)
	return nil
}
