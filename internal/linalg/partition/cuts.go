package partition

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// Cuts has, for each part, the weight that leaves it and its total degree.
type Cuts struct{ Leaving, Volumes []float64 }

// CutsOf measures k parts in g.
func CutsOf(g *csr.Graph, parts []int, k int) *Cuts {
	c := &Cuts{make([]float64, k), make([]float64, k)}
	g.Each(func(_, u, v int32, w float64) {
		a, b := parts[u], parts[v]
		c.Volumes[a] += w
		c.Volumes[b] += w
		if a != b {
			c.Leaving[a] += w
			c.Leaving[b] += w
		}
	})
	return c
}

// Conductances returns the weight that leaves each part over the lesser of its volume and that of the rest.
// It is 0 if nothing leaves.
func (c *Cuts) Conductances() []float64 {
	conductances, before, after := make([]float64, len(c.Volumes)), 0.0, sumsAfter(c.Volumes)
	for part, volume := range c.Volumes {
		if c.Leaving[part] > 0 {
			conductances[part] = min(1, c.Leaving[part]/min(volume, before+after[part]))
		}
		before += volume
	}
	return conductances
}

// Modularity is Newman's: the share of the weight inside parts, less what the degrees alone would put there.
func (c *Cuts) Modularity() (q float64) {
	total := floats.Sum(c.Volumes)
	for part, volume := range c.Volumes {
		if volume > 0 {
			q += (volume-c.Leaving[part])/total - volume/total*(volume/total)
		}
	}
	return q
}

// Lopsided reports whether a part is far lighter than the mean.
func (c *Cuts) Lopsided() bool {
	return slices.Min(c.Volumes)*float64(len(c.Volumes)) < lopsidedShare*floats.Sum(c.Volumes)
}

// likelihood is that of the parts under the degree-corrected block model (Karrer and Newman), for a unit of
// weight and above that of one part: the mutual information between the parts at an edge's two ends.
func likelihood(g *csr.Graph, parts []int, k int) (information float64) {
	volumes, inside, between := make([]float64, k), make([]float64, k), map[int]float64{}
	g.Each(func(_, u, v int32, w float64) {
		a, b := parts[u], parts[v]
		volumes[a] += w
		if volumes[b] += w; a == b {
			inside[a] += 2 * w
		} else {
			between[min(a, b)*k+max(a, b)] += w
		}
	})
	total := floats.Sum(volumes)
	term := func(a, b int, w float64) float64 {
		return w / total * (math.Log(w) - math.Log(volumes[a]) - math.Log(volumes[b]) + math.Log(total))
	}
	for part, w := range inside {
		if w > 0 {
			information += term(part, part, w)
		}
	}
	for _, pair := range slices.Sorted(maps.Keys(between)) {
		information += 2 * term(pair/k, pair%k, between[pair])
	}
	return information
}

// sumsAfter returns the sum of the terms after each. Taken from the total, a small one would be lost.
func sumsAfter(terms []float64) []float64 {
	sums := make([]float64, len(terms))
	for i := len(terms) - 1; i > 0; i-- {
		sums[i-1] = sums[i] + terms[i]
	}
	return sums
}
