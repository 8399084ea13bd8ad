package csr

import "github.com/specsparse/specsparse/internal/sys/large"

// Adjacency lists every edge at both of its ends. The neighbours of v are To[Start[v]:Start[v+1]],
// ascending, and Edge holds the matching edge ids.
type Adjacency struct {
	Start []uint32
	To    []int32
	Edge  []int32
}

// Adjacency returns the two-way lists. They take 16 bytes an edge and are built on first use, so
// code that can work by passes over Rows should.
func (g *Graph) Adjacency() *Adjacency {
	g.adjacencyOnce.Do(func() {
		n := g.N()
		a := &Adjacency{Start: make([]uint32, n+1), To: large.Make[int32](2 * g.M()), Edge: large.Make[int32](2 * g.M())}
		for _, v := range g.heads {
			a.Start[v+1]++
		}
		for v := range n {
			a.Start[v+1] += a.Start[v] + uint32(g.start[v+1]-g.start[v])
		}
		next := append([]uint32(nil), a.Start...)
		for u := range int32(n) {
			at := next[u]
			for id := g.start[u]; id < g.start[u+1]; id++ {
				v := g.heads[id]
				a.To[at], a.Edge[at] = v, id
				a.To[next[v]], a.Edge[next[v]] = u, id
				at++
				next[v]++
			}
		}
		g.adjacency = a
	})
	return g.adjacency
}
