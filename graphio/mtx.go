package graphio

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// hasBanner allows the single percent sign that Network Repository writes.
func hasBanner(raw []byte) bool {
	const word = "matrixmarket"
	rest := bytes.TrimLeft(raw, "% \t")
	if !isComment(trim(raw)) || len(rest) < len(word) || !bytes.EqualFold(rest[:len(word)], []byte(word)) {
		return false
	}
	rest = trim(rest[len(word):])
	return bytes.HasPrefix(trim(raw), []byte("%%")) || bytes.EqualFold(rest[:min(len(rest), 6)], []byte("matrix"))
}

// mtxHeader is what precedes a matrix's entries.
type mtxHeader struct {
	array, pattern, symmetric bool

	size     int
	entries  uint64
	sizeLine int

	notes nameNotes
}

func (s *scanner) readMatrixMarket(ctx context.Context) error {
	h, err := s.readMatrixHeader()
	if err != nil {
		return err
	}
	if s.declared, err = h.notes.vertexNames(h.size); err != nil {
		return err
	}
	if s.lower = h.symmetric; h.array {
		err = s.readArray(h)
	} else {
		t := plainTable(blanks, 3)
		if h.pattern {
			t = plainTable(blanks, 2)
		}
		if s.opts.Weight == noWeights {
			t.weight = noColumn
		}
		t.indexed, t.size = true, h.size
		err = s.readTable(ctx, t)
	}
	if err == nil && !h.array {
		err = s.checkEntryCount(h, uint64(s.tally.entries))
	}
	return err
}

func (s *scanner) checkEntryCount(h *mtxHeader, found uint64) error {
	if found == h.entries {
		return nil
	}
	return wrongCount("size line", h.sizeLine, "entries", h.entries, found)
}

// readMatrixHeader reads up to and including the size line.
func (s *scanner) readMatrixHeader() (*mtxHeader, error) {
	h, banner := &mtxHeader{notes: nameNotes{first: 1}}, false
	for h.sizeLine == 0 {
		raw, ok := s.next()
		if !ok {
			if err := s.err(); err != nil {
				return nil, err
			}
			return nil, fault("the file may be cut short", "the Matrix Market size line is missing")
		}
		var err *ParseError
		switch raw = trim(raw); {
		case !banner && hasBanner(raw):
			banner, err = true, h.parseBanner(raw)
		case !isRow(raw):
			err = asFault(h.notes.parse(raw, s.opts.MaxVertices))
		case !banner:
			err = fault(`start the file with a line such as "%%MatrixMarket matrix coordinate real general", or pass --from edgelist`,
				"the Matrix Market banner is missing")
		default:
			h.sizeLine, err = s.line, h.parseSize(raw, s.opts.MaxVertices)
		}
		if err != nil {
			err.Line = s.line
			return nil, err
		}
	}
	return h, nil
}

func (h *mtxHeader) parseBanner(raw []byte) *ParseError {
	words := strings.Fields(strings.ToLower(string(bytes.TrimLeft(raw[:min(len(raw), 200)], "% \t"))))
	if len(words) == 4 {
		words = append(words, "general")
	}
	switch {
	case slices.Contains(words, "complex"):
		return fault("save its real part or its absolute values", "the matrix is complex, and weights must be real")
	case slices.Contains(words, "skew-symmetric"):
		return fault("save its absolute values as a symmetric matrix", "the matrix is skew-symmetric, so it is not that of an undirected graph")
	case len(words) < 5 || words[1] != "matrix",
		words[2] != "coordinate" && (words[2] != "array" || words[3] == "pattern"),
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]),
		!slices.Contains([]string{"general", "symmetric", "hermitian"}, words[4]):
		return fault(`it must read "%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric"`, "the banner is not understood")
	}
	h.array, h.pattern, h.symmetric = words[2] == "array", words[3] == "pattern", words[4] != "general"
	return nil
}

func (h *mtxHeader) parseSize(raw []byte, maxVertices int) *ParseError {
	want, form := 3, "rows columns entries"
	if h.array {
		want, form = 2, "rows columns"
	}
	before, _, _ := bytes.Cut(raw, []byte("%"))
	sizes := parseCounts(trim(before))
	switch {
	case len(sizes) != want:
		return fault(fmt.Sprintf("put %q before the entries, and not in a comment", form), "expected the size line, found %s", excerpt(raw))
	case sizes[0] != sizes[1]:
		return notSquare(sizes[0], sizes[1])
	case sizes[0] > uint64(maxVertices):
		return tooManyVertices(maxVertices)
	}
	n := sizes[0]
	switch h.size = int(n); {
	case !h.array:
		h.entries = sizes[2]
	case h.symmetric:
		h.entries = n * (n + 1) / 2
	default:
		h.entries = n * n
	}
	return nil
}

func notSquare[T int64 | uint64](rows, columns T) *ParseError {
	return fault("a graph's matrix has one row and one column for each vertex", "the matrix is %d by %d, which is not square", rows, columns)
}

// readArray reads a dense matrix by columns, or just its lower triangle if it is symmetric. Its
// zeros stand for no edge, even among lengths.
func (s *scanner) readArray(h *mtxHeader) error {
	var (
		c           = &collector{s: s}
		found       uint64
		row, column key
	)
	err := c.readLines(func(l []byte) *ParseError {
		for len(l) > 0 && !isComment(l) {
			word, rest := cutWord(l)
			w, err := parseValue(word)
			if err != nil {
				return err
			}
			if l = rest; w != 0 && found < h.entries {
				c.add(row, column, w, s.line)
			}
			if found, row = found+1, row+1; row == key(h.size) {
				if row, column = 0, column+1; h.symmetric {
					row = column
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.checkEntryCount(h, found)
}

// writeMatrixMarket writes the lower triangle of g's adjacency matrix or Laplacian.
func writeMatrixMarket(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names, opts *WriteOptions) (err error) {
	var diagonal []float64
	if opts.Laplacian {
		if diagonal, err = laplacianDiagonal(g); err != nil {
			return err
		}
	}
	field := "pattern"
	if g.Weighted() || opts.Laplacian {
		field = "real"
	}
	size := fmt.Sprintf("%d %d %d\n", names.n, names.n, int64(g.NumEdges())+int64(len(diagonal)))
	if err := writeHeader(w, "%%MatrixMarket matrix coordinate "+field+" symmetric\n", names, size); err != nil {
		return err
	}
	index := (&Names{n: names.n, first: 1}).appendID
	if !opts.Laplacian {
		return writeRows(ctx, w, g, rowStyle{sep: ' ', label: index, weights: g.Weighted(), higherFirst: true, progress: opts.Progress})
	}
	rows := (*csr.Graph)(g)
	start, heads, _ := rows.Rows()
	entry := func(dst []byte, row, column int, sign string, value float64) []byte {
		dst = index(append(index(dst, row), ' '), column)
		return append(appendWeight(append(dst, sign...), value), '\n')
	}
	return writeByVertex(ctx, w, rows, opts.Progress, func(dst []byte, u int) []byte {
		dst = entry(dst, u, u, " ", diagonal[u])
		for id := start[u]; id < start[u+1]; id++ {
			dst = entry(dst, int(heads[id]), u, " -", rows.Weight(id))
		}
		return dst
	})
}
