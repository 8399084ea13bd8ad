package stream

import (
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

// chunkEdges keeps an edgeBuffer from ever being copied to grow.
const chunkEdges = 1 << 12

// edgeBuffer holds edges as they came.
type edgeBuffer struct {
	chunks []chunk
	bytes  int64
}

type chunk struct {
	ends    [][2]int32
	weights []float64 // nil if all are 1
}

func (p *edgeBuffer) add(e csr.Edge) {
	if len(p.chunks) == 0 || len(p.chunks[len(p.chunks)-1].ends) == chunkEdges {
		p.chunks = append(p.chunks, chunk{ends: make([][2]int32, 0, chunkEdges)})
	}
	c := &p.chunks[len(p.chunks)-1]
	if c.weights == nil && e.W != 1 {
		c.weights = slices.Repeat([]float64{1}, chunkEdges)[:len(c.ends)]
		p.bytes += weightBytes * int64(len(c.ends))
	}
	if c.ends, p.bytes = append(c.ends, [2]int32{e.U, e.V}), p.bytes+pairBytes; c.weights != nil {
		c.weights, p.bytes = append(c.weights, e.W), p.bytes+weightBytes
	}
}

// part is a sparsifier of some of the stream's edges.
type part struct {
	graph  *csr.Graph
	bounds bounds.Range
	level  int // the steps on the longest way from an edge to it
}

func (p part) bytes() int64 { return keptBytes*int64(p.graph.M()) + 4*int64(p.graph.N()) }

// sumParts returns an edgeBuffer and some parts as one graph on n vertices.
func sumParts(n int, fresh *edgeBuffer, parts []part) part {
	total, weighted := part{bounds: bounds.Exact}, len(parts) > 0
	for _, p := range parts {
		total.bounds, total.level = total.bounds.Beside(p.bounds), max(total.level, p.level)
	}
	for _, c := range fresh.chunks {
		weighted = weighted || c.weights != nil
	}
	total.graph = csr.Collect(n, weighted, func(fn func(u, v int32, w float64)) {
		for _, p := range parts {
			p.graph.Each(func(_, u, v int32, w float64) { fn(u, v, w) })
		}
		for _, c := range fresh.chunks {
			for i, ends := range c.ends {
				w := 1.0
				if c.weights != nil {
					w = c.weights[i]
				}
				fn(ends[0], ends[1], w)
			}
		}
	})
	return total
}
