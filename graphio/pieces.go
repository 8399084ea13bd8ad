package graphio

import (
	"context"
	"io"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

type progressFunc = func(stage string, done, total int64)

// pieceEdges is about how many edges one core formats at a time.
const pieceEdges = 1 << 13

// writePieces writes the items from 0 to n, which format appends a range at a time, on all cores.
func writePieces(ctx context.Context, w io.Writer, n, perPiece int, progress progressFunc, format func(dst []byte, lo, hi int) []byte) error {
	type piece struct {
		lo, hi int
		text   []byte
	}
	next := 0
	take := func(p *piece) bool {
		p.lo, p.hi = next, next+min(perPiece, n-next)
		next = p.hi
		return p.lo < p.hi
	}
	work := func(p *piece) { p.text = format(p.text[:0], p.lo, p.hi) }
	return pipeline(ctx, take, work, func(p *piece) error {
		_, err := w.Write(p.text)
		if err == nil && progress != nil {
			progress("writing", int64(p.hi), int64(n))
		}
		return err
	})
}

// writeByVertex writes what row appends for each vertex, which may be as much as its edges.
func writeByVertex(ctx context.Context, w io.Writer, g *csr.Graph, progress progressFunc, row func(dst []byte, u int) []byte) error {
	perPiece := max(1, pieceEdges/(1+g.M()/max(g.N(), 1)))
	return writePieces(ctx, w, g.N(), perPiece, progress, func(dst []byte, lo, hi int) []byte {
		for u := lo; u < hi; u++ {
			dst = row(dst, u)
		}
		return dst
	})
}

// A document lists every vertex and then every edge.
type document struct {
	header, footer string
	vertex         func(dst []byte, v int) []byte
	edge           func(dst []byte, u, v int, weight float64) []byte
}

func writeDocument(ctx context.Context, w io.Writer, g *csr.Graph, progress progressFunc, d document) error {
	start, heads, _ := g.Rows()
	_, err := io.WriteString(w, d.header)
	if err == nil {
		err = writeByVertex(ctx, w, g, nil, d.vertex)
	}
	if err == nil {
		err = writeByVertex(ctx, w, g, progress, func(dst []byte, u int) []byte {
			for id := start[u]; id < start[u+1]; id++ {
				dst = d.edge(dst, u, int(heads[id]), g.Weight(id))
			}
			return dst
		})
	}
	if err == nil {
		_, err = io.WriteString(w, d.footer)
	}
	return err
}

// spelled returns a function that appends a vertex's name, as spell gives it unless all names are
// plain integers.
func spelled(names *Names, spell func(string) string) func(dst []byte, v int) []byte {
	if names.text == nil {
		return names.appendID
	}
	labels := make([]string, names.n)
	for v, name := range names.text {
		labels[v] = spell(name)
	}
	return func(dst []byte, v int) []byte { return append(dst, labels[v]...) }
}
