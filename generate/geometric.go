package generate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// Geometric returns a random geometric graph: n uniform points in the unit cube of the given
// dimension, joined where they are at most radius apart. A vertex's number says nothing about its
// place.
func Geometric(n, dim int, radius float64, seed uint64) (*wgraph.Graph, error) {
	if err := cmp.Or(checkPoints(n, dim), checkAbove("radius", radius, 0)); err != nil {
		return nil, err
	}
	// A pair is surely an edge if it is within radius/√dim on every axis.
	gap := min(1, radius/math.Sqrt(float64(dim)))
	if pairs(n)*math.Pow(gap*(2-gap), float64(dim)) > csr.MaxSize {
		return nil, tooManyEdges()
	}
	return joinNear(randomPoints(n, dim, seed), radius*radius)
}

// GeometricEdges is Geometric with the radius that gives the requested number of edges: it joins
// the closest pairs. Pairs exactly as far apart as the last of those are joined too, which is very
// rare. For an average degree d, ask for n·d/2 edges.
func GeometricEdges(n, dim, edges int, seed uint64) (*wgraph.Graph, error) {
	if err := cmp.Or(checkPoints(n, dim), checkRange("edge count", edges, 0, int(min(pairs(n), csr.MaxSize)))); err != nil {
		return nil, err
	}
	if edges == 0 {
		return wgraph.New(n, nil)
	}
	p := randomPoints(n, dim, seed)
	return joinNear(p, kthSquaredDistance(p, edges))
}

// GaussianKernel returns the similarity graph of n uniform points in the unit cube of the given
// dimension: two points at distance d are joined with weight exp(−d²/(2σ²)). The graph is complete,
// except for the weights that underflow to zero.
func GaussianKernel(n, dim int, sigma float64, seed uint64) (*wgraph.Graph, error) {
	if err := cmp.Or(checkPoints(n, dim), checkAbove("sigma", sigma, 0), checkSize(float64(n), pairs(n))); err != nil {
		return nil, err
	}
	p := randomPoints(n, dim, seed)
	return build(n, func(u int, r *row) {
		for v := u + 1; v < n; v++ {
			if w := math.Exp(-squaredDistance(p.at(u), p.at(v)) / (2 * sigma * sigma)); w > 0 {
				r.addWeighted(v, w)
			}
		}
	})
}

// joinNear joins the points whose squared distance is at most limit.
func joinNear(p points, limit float64) (*wgraph.Graph, error) {
	c := newCells(p, limit)
	return buildWithScratch(p.n, func() rowFunc {
		marks := make([]uint64, p.n/64+1)
		return func(u int, r *row) {
			c.near(u, r)
			r.weights = r.weights[:0]
			sortDistinct(r.heads, marks)
		}
	})
}

// sortDistinct sorts distinct vertices. A long list goes through marks, which has a clear bit for
// every vertex before and after.
func sortDistinct(vertices []int32, marks []uint64) {
	if len(vertices) < len(marks)/32 {
		slices.Sort(vertices)
		return
	}
	for _, v := range vertices {
		marks[v>>6] |= 1 << (v & 63)
	}
	vertices = vertices[:0]
	for i, word := range marks {
		for ; word != 0; word &= word - 1 {
			vertices = append(vertices, int32(i<<6+bits.TrailingZeros64(word)))
		}
	}
	clear(marks)
}

// kthSquaredDistance returns the k-th smallest squared distance between two points, from k = 1,
// without storing them all: a histogram finds its bin, and only that bin is sorted.
func kthSquaredDistance(p points, k int) float64 {
	const (
		bins  = 1 << 14
		slack = 1.5 // aim this far above k, since the cube's faces cut off neighbours
	)
	// Start from the ball whose volume is the share of the pairs that is wanted.
	dim := float64(p.dim)
	logGamma, _ := math.Lgamma(dim/2 + 1)
	limit := math.Exp((math.Log(slack*float64(k)/pairs(p.n))+logGamma)*2/dim) / math.Pi

	var mu sync.Mutex
	for {
		c, scale := newCells(p, limit), (bins-1)/limit
		counts, total := make([]int, bins), 0
		c.eachNear(func(distances []float64) {
			mu.Lock()
			defer mu.Unlock()
			total += len(distances)
			for _, d := range distances {
				counts[int(d*scale)]++
			}
		})
		if total < k {
			limit *= max(1.1, math.Pow(slack*float64(k)/float64(total+1), 2/dim))
			continue
		}

		bin := 0
		for ; k > counts[bin]; bin++ {
			k -= counts[bin]
		}
		var inBin []float64
		c.eachNear(func(distances []float64) {
			for _, d := range distances {
				if int(d*scale) == bin {
					mu.Lock()
					inBin = append(inBin, d)
					mu.Unlock()
				}
			}
		})
		slices.Sort(inBin)
		return inBin[k-1]
	}
}
