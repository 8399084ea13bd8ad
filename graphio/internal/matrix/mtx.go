// Package matrix reads and writes the files of matrices: Matrix Market, NumPy's and SciPy's.
package matrix

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
)

// IsMatrixMarket reports whether text has the banner. If it is named so, that may be missing or damaged.
func IsMatrixMarket(s *lex.Sample, named bool) bool {
	if i := slices.IndexFunc(s.Above, hasBanner); i >= 0 {
		return !slices.ContainsFunc(s.Above[:i], naming.IsMETISComment)
	}
	sizes := lex.ParseCounts(s.First)
	return named && (len(sizes) == 3 && sizes[0] == sizes[1] || bytes.Contains(s.First, []byte("%%MatrixMarket")))
}

// hasBanner allows the single percent sign that Network Repository writes.
func hasBanner(raw []byte) bool {
	const word = "matrixmarket"
	rest := bytes.TrimLeft(raw, "% \t")
	if !lex.IsComment(textio.Trim(raw)) || len(rest) < len(word) || !bytes.EqualFold(rest[:len(word)], []byte(word)) {
		return false
	}
	rest = textio.Trim(rest[len(word):])
	return bytes.HasPrefix(textio.Trim(raw), []byte("%%")) || bytes.EqualFold(rest[:min(len(rest), 6)], []byte("matrix"))
}

// mtxHeader is what precedes a matrix's entries.
type mtxHeader struct {
	array, pattern, symmetric bool

	size     int
	columns  int // which are vertices of their own if twoSided
	twoSided bool
	table    bool // of rows, and no graph
	entries  uint64
	sizeLine int

	notes naming.Notes
}

func ReadMatrixMarket(s *entry.Scanner) error {
	h, err := readMatrixHeader(s)
	if err != nil {
		return err
	}
	if h.twoSided {
		err = s.DeclareSides(entry.Side{Size: h.size}, entry.Side{Size: h.columns}, 1)
	} else {
		s.Declared, err = h.notes.VertexNames(h.size)
	}
	if err != nil {
		return err
	}
	read := readCoordinates
	if s.Lower = h.symmetric; h.table {
		read = readMatrixRows
	} else if h.array {
		read = readArray
	}
	found, err := read(s, h)
	if err == nil && found != h.entries {
		return fault.WrongCount("size line", h.sizeLine, "entries", h.entries, found)
	}
	return err
}

func readCoordinates(s *entry.Scanner, h *mtxHeader) (found uint64, err error) {
	t := triplet.Plain(lex.Blanks, 3)
	if h.pattern {
		t = triplet.Plain(lex.Blanks, 2)
		raw, _ := s.PeekLine()
		if fields, _ := t.Split(nil, raw); len(fields) == 3 {
			t.MaxFields = 3
			s.Warn(`ignored the third column, as the banner says "pattern"; write "real" there if it holds weights`)
		}
	}
	if s.Opts.Weight == entry.NoWeights {
		t.Weight = triplet.NoColumn
	}
	t.Indexed, t.Size, t.Columns, t.Bipartite = true, h.size, h.columns, h.twoSided
	err = triplet.Read(s, t)
	return uint64(s.Tally.Entries), err
}

// readMatrixHeader reads up to and including the size line.
func readMatrixHeader(s *entry.Scanner) (*mtxHeader, error) {
	h, banner := &mtxHeader{notes: naming.Notes{First: 1}, twoSided: s.Opts.Bipartite && s.Frame == nil, table: s.Frame != nil}, false
	for h.sizeLine == 0 {
		raw, ok := s.Next()
		if !ok {
			missing := fault.New("the file may be cut short", "the Matrix Market size line is missing")
			return nil, cmp.Or[error](s.Err(), missing)
		}
		var err error
		switch raw = textio.Trim(raw); {
		case !banner && hasBanner(raw):
			banner, err = true, h.parseBanner(raw)
		case !lex.IsRow(raw):
			err = h.notes.Parse(raw, s.Opts.MaxVertices)
		case !banner:
			err = fault.New(`start the file with a line such as "%%MatrixMarket matrix coordinate real general", or pass ReadOptions{Format: "edgelist"}`,
				"the Matrix Market banner is missing")
		default:
			h.sizeLine, err = s.Line, h.parseSize(raw, s.Opts.MaxVertices)
		}
		if err != nil {
			return nil, fault.AtLine(err, s.Line)
		}
	}
	return h, nil
}

func (h *mtxHeader) parseBanner(raw []byte) error {
	words := strings.Fields(strings.ToLower(string(bytes.TrimLeft(raw[:min(len(raw), 200)], "% \t"))))
	if len(words) == 4 {
		words = append(words, "general")
	}
	switch {
	case slices.Contains(words, "complex"):
		return fault.New("save its real part or its absolute values", "the matrix is complex, and weights must be real")
	case slices.Contains(words, "skew-symmetric"):
		return fault.New("save its absolute values as a symmetric matrix", "the matrix is skew-symmetric, so it is not that of an undirected graph")
	case len(words) < 5 || words[1] != "matrix",
		words[2] != "coordinate" && (words[2] != "array" || words[3] == "pattern"),
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]),
		!slices.Contains([]string{"general", "symmetric", "hermitian"}, words[4]):
		return fault.New(`it must read "%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric"`, "the banner is not understood")
	}
	h.array, h.pattern, h.symmetric = words[2] == "array", words[3] == "pattern", words[4] != "general"
	return nil
}

func (h *mtxHeader) parseSize(raw []byte, maxVertices int) (err error) {
	want, form := 3, "rows columns entries"
	if h.array {
		want, form = 2, "rows columns"
	}
	before, _, _ := bytes.Cut(raw, []byte("%"))
	sizes := lex.ParseCounts(textio.Trim(before))
	if len(sizes) != want {
		return fault.New(fmt.Sprintf("put %q before the entries, and not in a comment", form), "expected the size line, found %s", fault.Excerpt(raw))
	}
	switch {
	case h.table && h.symmetric && sizes[0] != sizes[1]:
		err = fault.New("correct the size line or the banner", "the matrix is declared symmetric, and is not square")
	case h.table:
		sizes[0], sizes[1] = min(sizes[0], math.MaxUint32), min(sizes[1], math.MaxUint32) // still too large if they were
	case !h.twoSided:
		_, err = squareSize(sizes[:2], maxVertices)
	case h.symmetric:
		err = fault.New("leave out ReadOptions.Bipartite, or save it as general", "the matrix is declared symmetric, so its rows are its columns")
	case max(sizes[0], sizes[1]) > uint64(maxVertices):
		err = fault.TooManyVertices(maxVertices)
	}
	if err != nil {
		return err
	}
	h.size, h.columns = int(sizes[0]), int(sizes[1])
	switch n := sizes[0]; {
	case !h.array:
		h.entries = sizes[2]
	case h.symmetric:
		h.entries = n * (n + 1) / 2
	default:
		h.entries = n * sizes[1]
	}
	return nil
}

// readArray reads a dense matrix by columns, or just its lower triangle if it is symmetric. Its
// zeros stand for no edge, even among lengths.
func readArray(s *entry.Scanner, h *mtxHeader) (found uint64, err error) {
	c := &entry.Collector{Scan: s}
	var row, column entry.Key
	if h.twoSided {
		column = entry.Key(h.size)
	}
	err = c.ReadLines(func(l []byte) *fault.Error {
		for len(l) > 0 && !lex.IsComment(l) {
			word, rest := lex.CutWord(l)
			w, err := lex.ParseValue(word)
			if err != nil {
				return err
			}
			if found < h.entries {
				s.Limit.Cell(word, false)
			}
			if l = rest; w != 0 && found < h.entries && !(s.Opts.Lengths && math.IsInf(w, 1)) {
				c.Add(row, column, w, s.Line)
			}
			if found, row = found+1, row+1; row == entry.Key(h.size) {
				if row, column = 0, column+1; h.symmetric {
					row = column
				}
			}
		}
		return nil
	})
	return found, err
}

// WriteMatrixMarket writes the lower triangle of g's adjacency matrix or Laplacian.
func WriteMatrixMarket(j output.Job) (_ []string, err error) {
	g := j.Graph
	diagonal, err := j.Diagonal()
	if err != nil {
		return nil, err
	}
	field := "pattern"
	if g.Weighted() || j.Laplacian {
		field = "real"
	}
	size := fmt.Sprintf("%d %d %d\n", j.Names.Len(), j.Names.Len(), int64(g.M())+int64(len(diagonal)))
	if _, err := io.WriteString(j.W, "%%MatrixMarket matrix coordinate "+field+" symmetric\n"+j.Names.Notes(1)+size); err != nil {
		return nil, err
	}
	index := naming.Consecutive(j.Names.Len(), 1).AppendID
	if !j.Laplacian {
		return nil, j.Rows(output.RowStyle{Sep: ' ', Label: index, Weights: g.Weighted(), HigherFirst: true})
	}
	start, heads, _ := g.Rows()
	entry := func(dst []byte, row, column int, sign string, value float64) []byte {
		dst = index(append(index(dst, row), ' '), column)
		return append(lex.AppendWeight(append(dst, sign...), value), '\n')
	}
	return nil, j.ByVertex(func(dst []byte, u int) []byte {
		dst = entry(dst, u, u, " ", diagonal[u])
		for id := start[u]; id < start[u+1]; id++ {
			dst = entry(dst, int(heads[id]), u, " -", g.Weight(id))
		}
		return dst
	})
}
