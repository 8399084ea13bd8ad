package edges

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// blockEdges is the work between two looks at the context.
const blockEdges = 1 << 18

// Memory is a Source over the arrays of a graph. An edge's position in a block is its id.
type Memory struct {
	n       int
	heads   []int32
	weights []float64
	lanes   [][][]Run
	graph   *csr.Graph // nil unless these are its edges and weights
}

// InMemory returns g as a Source, without copying its edges.
func InMemory(g *csr.Graph) *Memory {
	start, heads, weights := g.Rows()
	lanes := LanesFor(g.N(), int64(g.M()))
	s := &Memory{n: g.N(), heads: heads, weights: weights, lanes: make([][][]Run, lanes), graph: g}
	runs, size := make([]Run, 0, min(g.N(), g.M())), 0
	for u := range int32(g.N()) {
		lo, hi := start[u], start[u+1]
		if lo == hi {
			continue
		}
		lane := &s.lanes[int64(lo)*int64(lanes)/int64(len(heads))]
		if len(*lane) == 0 || size >= blockEdges {
			*lane, size = append(*lane, runs[len(runs):]), 0
		}
		runs = append(runs, Run{Tail: u, Lo: lo, Hi: hi})
		block := &(*lane)[len(*lane)-1]
		*block = (*block)[:len(*block)+1]
		size += int(hi - lo)
	}
	return s
}

// Stored returns the graph that src reads, or nil if there is none in memory.
func Stored(src Source) *csr.Graph {
	switch s := src.(type) {
	case *Memory:
		return s.graph
	case *TwoWay:
		return s.graph
	}
	return nil
}

// WithWeights returns the same edges with other weights.
func (s *Memory) WithWeights(weights []float64) *Memory {
	return &Memory{s.n, s.heads, weights, s.lanes, nil}
}

func (s *Memory) Vertices() int { return s.n }
func (s *Memory) Edges() int64  { return int64(len(s.heads)) }
func (s *Memory) Lanes() int    { return len(s.lanes) }

func (s *Memory) Scan(ctx context.Context, lane int, fn func(*Block)) error {
	for _, runs := range s.lanes[lane] {
		if err := ctx.Err(); err != nil {
			return err
		}
		fn(&Block{Runs: runs, Heads: s.heads, Weights: s.weights})
	}
	return nil
}

// Load reads a whole source into memory.
func Load(ctx context.Context, src Source) ([]csr.Edge, error) {
	list := make([]csr.Edge, 0, src.Edges())
	if err := Each(ctx, src, func(e csr.Edge) { list = append(list, e) }); err != nil {
		return nil, err
	}
	return list, nil
}

// Each calls fn for every edge, one lane after another.
func Each(ctx context.Context, src Source, fn func(csr.Edge)) error {
	for lane := range src.Lanes() {
		err := src.Scan(ctx, lane, func(b *Block) {
			for _, r := range b.Runs {
				for i := r.Lo; i < r.Hi; i++ {
					fn(csr.Edge{U: r.Tail, V: b.Heads[i], W: b.Weight(i)})
				}
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}
