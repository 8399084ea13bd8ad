package generate

import (
	"cmp"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Complete returns the complete graph on n vertices.
func Complete(n int) (*wgraph.Graph, error) {
	if err := cmp.Or(checkVertices(n), checkKnownSize(float64(n), pairs(n))); err != nil {
		return nil, err
	}
	return build(n, func(u int, r *row) { r.addRange(u+1, n) })
}

// Barbell returns two cliques of the given size, joined by a path with the given number of inner
// vertices. With none, a single edge joins the cliques. The first clique has the lowest vertices
// and the second the highest.
func Barbell(clique, path int) (*wgraph.Graph, error) {
	if err := cmp.Or(
		checkRange("clique size", clique, 1, csr.MaxSize),
		checkRange("path length", path, 0, csr.MaxSize),
		checkKnownSize(2*float64(clique)+float64(path), 2*pairs(clique)+float64(path)+1),
	); err != nil {
		return nil, err
	}
	n := 2*clique + path
	return build(n, func(u int, r *row) {
		switch {
		case u < clique-1:
			r.addRange(u+1, clique)
		case u < clique+path:
			r.add(u + 1)
		default:
			r.addRange(u+1, n)
		}
	})
}

// RingOfCliques returns at least three cliques of the given size in a ring, each joined to the
// next by links disjoint edges: from its last links vertices to the other's first. Vertex v is in
// clique v/size.
func RingOfCliques(cliques, size, links int) (*wgraph.Graph, error) {
	if err := cmp.Or(
		checkRange("clique count", cliques, 3, csr.MaxSize),
		checkRange("clique size", size, 1, csr.MaxSize),
		checkRange("link count", links, 0, size),
		checkKnownSize(float64(cliques)*float64(size), float64(cliques)*(pairs(size)+float64(links))),
	); err != nil {
		return nil, err
	}
	n := cliques * size
	return build(n, func(u int, r *row) {
		end := (u/size + 1) * size
		r.addRange(u+1, end)
		if u+links >= end && end < n {
			r.add(u + links)
		}
		if u < links {
			r.add(n - links + u)
		}
	})
}
