package graphio

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/wgraph"
)

// Matrix Market knows vertices only by their indices, so other names are kept in comments: either
// the first of consecutive integers, or every vertex's index and its name as a Go string.
const (
	firstNameComment = "% specsparse first-vertex "
	nameComment      = "% specsparse vertex "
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

// hasSizeLine reports whether the first row could be the size of a square matrix.
func hasSizeLine(rows []line) bool {
	f, _ := split(nil, rows[0].text, blanks)
	return len(f) == 3 && isInteger(f[0]) && isInteger(f[1]) && isInteger(f[2]) && bytes.Equal(f[0], f[1])
}

// mtxHeader is what precedes a matrix's entries.
type mtxHeader struct {
	array, pattern, symmetric bool

	size     int
	entries  uint64
	sizeLine int

	first uint64
	names []string
}

func (s *scanner) readMatrixMarket(ctx context.Context) error {
	h, err := s.readMatrixHeader()
	if err != nil {
		return err
	}
	if s.declared, err = h.vertexNames(); err != nil {
		return err
	}
	if h.array {
		err = s.readArray(h)
	} else {
		t := plainTable(blanks, 3)
		if h.pattern {
			t = plainTable(blanks, 2)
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
	wayOut := "correct the size line"
	if found < h.entries {
		wayOut = "the file may be cut short; if it is whole, " + wayOut
	}
	return s.errorAt(h.sizeLine, wayOut, "the size line calls for %d entries, but the file has %d", h.entries, found)
}

// readMatrixHeader reads up to and including the size line.
func (s *scanner) readMatrixHeader() (*mtxHeader, error) {
	h, banner := &mtxHeader{first: 1}, false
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
			err = h.parseComment(raw)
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
	fields, _ := split(nil, raw, blanks)
	var sizes []uint64
	for _, field := range fields {
		if size, err := strconv.ParseUint(string(field), 10, 64); err == nil {
			sizes = append(sizes, size)
		}
	}
	switch {
	case len(fields) != want || len(sizes) != want:
		return fault(fmt.Sprintf("put %q before the entries, and not in a comment", form), "expected the size line, found %s", excerpt(raw))
	case sizes[0] != sizes[1]:
		return fault("a graph's matrix has one row and one column for each vertex", "the matrix is %d by %d, which is not square", sizes[0], sizes[1])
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

const removeNames = `remove the "% specsparse" comments to name the vertices by their indices`

// parseComment takes note of a comment that holds names.
func (h *mtxHeader) parseComment(raw []byte) *ParseError {
	ok := true
	if rest, found := bytes.CutPrefix(raw, []byte(firstNameComment)); found {
		h.first, ok = parseID(rest)
	} else if rest, found := bytes.CutPrefix(raw, []byte(nameComment)); found {
		index, quoted, _ := strings.Cut(string(rest), " ")
		name, err := strconv.Unquote(quoted)
		h.names = append(h.names, name)
		ok = err == nil && index == strconv.Itoa(len(h.names))
	}
	if !ok {
		return fault(removeNames, "the comment that names a vertex is malformed or out of order")
	}
	return nil
}

func (h *mtxHeader) vertexNames() (*Names, error) {
	if h.names == nil && (h.size == 0 || h.first <= math.MaxUint64-uint64(h.size-1)) {
		return &Names{n: h.size, first: h.first}, nil
	}
	names, err := NewNames(h.names)
	if err != nil || names.n != h.size {
		return nil, fault(removeNames, "the comments do not give each of the %d vertices a name of its own", h.size)
	}
	return names, nil
}

// parseIndex returns the vertex of a row or column index.
func parseIndex(field []byte, size int) (key, *ParseError) {
	i, err := strconv.ParseUint(string(field), 10, 32)
	if err != nil || i == 0 || i > uint64(size) {
		return 0, fault("correct the entry or the size line", "the index %s is not a whole number from 1 to %d", excerpt(field), size)
	}
	return key(i - 1), nil
}

// readArray reads a dense matrix by columns, or just its lower triangle if it is symmetric. Its
// zeros stand for no edge, even among lengths.
func (s *scanner) readArray(h *mtxHeader) error {
	const blockEntries = 1 << 14
	var (
		b           = &block{}
		fields      [][]byte
		found       uint64
		row, column key
	)
	for raw, ok := s.next(); ok && b.err == nil; raw, ok = s.next() {
		var err *ParseError
		fields, err = split(fields, raw, blanks)
		for i := 0; i < len(fields) && err == nil && b.err == nil; i++ {
			var w float64
			if w, err = parseWeight(fields[i]); w != 0 && found < h.entries {
				b.addWeighted(row, column, w, s.line, s.opts)
			}
			if found, row = found+1, row+1; row == key(h.size) {
				if row, column = 0, column+1; h.symmetric {
					row = column
				}
			}
		}
		if err != nil {
			b.fail(s.line, err)
		}
		if b.tally.entries >= blockEntries {
			if err := s.emit(b, 0); err != nil {
				return err
			}
			b = &block{}
		}
	}
	if err := s.emit(b, 0); err != nil {
		return err
	}
	if err := s.err(); err != nil {
		return err
	}
	return s.checkEntryCount(h, found)
}

// writeMatrixMarket writes the lower triangle of g's adjacency matrix.
func writeMatrixMarket(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names) error {
	field := "pattern"
	if g.Weighted() {
		field = "real"
	}
	header := bufio.NewWriter(w)
	fmt.Fprintf(header, "%%%%MatrixMarket matrix coordinate %s symmetric\n", field)
	if !names.consecutive() {
		for v := range names.n {
			fmt.Fprintf(header, "%s%d %q\n", nameComment, v+1, names.Name(v))
		}
	} else if names.first != 1 && names.n > 0 {
		fmt.Fprintf(header, "%s%d\n", firstNameComment, names.first)
	}
	fmt.Fprintf(header, "%d %d %d\n", names.n, names.n, g.NumEdges())
	if err := header.Flush(); err != nil {
		return err
	}
	indices := &Names{n: names.n, first: 1}
	return writeRows(ctx, w, g, rowStyle{sep: ' ', label: indices.appendID, weights: g.Weighted(), higherFirst: true})
}
