package spool

import (
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
)

// A pass reads and writes vectors at the head of each edge. So a band is written one tile at a time,
// a tile being its edges whose heads are in a narrow range: their vectors then stay in the cache
// however the vertices are numbered, and a head takes 16 bits.

// leastRun is the mean length of a run below which narrow tiles cost more than they save.
const leastRun = 24

// tiler writes the blocks of a Graph.
type tiler struct {
	graph      *Graph
	width      int
	blockEdges int
	blocks     []block

	next   edges.Block
	base   int32 // the first vertex of its tile
	narrow []uint16
}

func newTiler(dir string, n int, arcs int64, s sizes) (*tiler, error) {
	f, err := newFile(dir)
	if err != nil {
		return nil, err
	}
	t := &tiler{graph: &Graph{file: f, n: n, lightest: math.Inf(1)}, width: s.tileWidth, blockEdges: s.blockEdges}
	for t.width < n && 2*float64(arcs)*float64(t.width) < leastRun*float64(n)*float64(n) {
		t.width = int(min(2*int64(t.width), int64(n)))
	}
	return t, nil
}

// add writes sorted rows, the first of which is that of the given vertex.
func (t *tiler) add(first int, r *mergerule.Rows) error {
	from := slices.Clone(r.Start[:len(r.Start)-1])
	for base := first; base < t.graph.n; base += min(t.width, t.graph.n-base) {
		t.base = int32(base)
		end := int32(base + min(t.width, t.graph.n-base))
		for i, lo := range from {
			count, _ := slices.BinarySearch(r.Heads[lo:r.Start[i+1]], end)
			from[i] += int32(count)
			for lo < from[i] {
				hi := min(from[i], lo+int32(t.blockEdges-len(t.next.Heads)))
				if t.addRun(int32(first+i), r, lo, hi); len(t.next.Heads) == t.blockEdges {
					if err := t.flush(); err != nil {
						return err
					}
				}
				lo = hi
			}
		}
		if err := t.flush(); err != nil {
			return err
		}
	}
	return nil
}

func (t *tiler) addRun(tail int32, r *mergerule.Rows, lo, hi int32) {
	b, at := &t.next, int32(len(t.next.Heads))
	b.Runs, b.Heads = append(b.Runs, edges.Run{Tail: tail, Lo: at, Hi: at + hi - lo}), append(b.Heads, r.Heads[lo:hi]...)
	if r.Weights != nil {
		b.Weights = append(b.Weights, r.Weights[lo:hi]...)
	}
}

func (t *tiler) flush() (err error) {
	next, g := &t.next, t.graph
	if len(next.Heads) == 0 {
		return nil
	}
	lightest, heaviest := 1.0, 1.0
	if len(next.Weights) > 0 {
		lightest, heaviest = slices.Min(next.Weights), slices.Max(next.Weights)
	}
	b := block{runs: int32(len(next.Runs)), edges: int32(len(next.Heads)), base: t.base, narrow: t.width <= 1<<16, weighted: lightest != 1 || heaviest != 1}
	if put(g.file, next.Runs); b.narrow {
		t.narrow = sized(t.narrow, len(next.Heads))
		for i, v := range next.Heads {
			t.narrow[i] = uint16(v - t.base)
		}
		put(g.file, t.narrow)
	} else {
		put(g.file, next.Heads)
	}
	if b.weighted {
		put(g.file, next.Weights)
	}
	b.offset, err = g.file.commit()
	g.m, g.lightest, g.heaviest = g.m+int64(b.edges), min(g.lightest, lightest), max(g.heaviest, heaviest)
	t.blocks, *next = append(t.blocks, b), edges.Block{Runs: next.Runs[:0], Heads: next.Heads[:0], Weights: next.Weights[:0]}
	return err
}

// finish cuts the blocks into lanes of about equal size.
func (t *tiler) finish() *Graph {
	g := t.graph
	g.lanes = make([][]block, edges.LanesFor(g.n, g.m))
	before := int64(0)
	for _, b := range t.blocks {
		lane := &g.lanes[before*int64(len(g.lanes))/g.m]
		*lane, before = append(*lane, b), before+int64(b.edges)
	}
	return g
}
