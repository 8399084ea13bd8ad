package generate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// GNP returns an Erdős-Rényi graph: each pair of the n vertices is an edge with probability p. It
// takes time linear in the size of the result.
func GNP(n int, p float64, seed uint64) (*wgraph.Graph, error) {
	if err := cmp.Or(checkVertices(n), checkProbability("edge probability", p), checkKnownSize(float64(n), p*pairs(n))); err != nil {
		return nil, err
	}
	key := rng.New(seed, "gnp")
	return build(n, func(u int, r *row) { r.addRandom(u+1, n, p, key.Sub(uint64(u))) })
}

// PlantedPartition returns a graph of equal groups, in which a pair is an edge with probability
// pIn inside a group and pOut between two. Vertex v is in group v/size.
func PlantedPartition(groups, size int, pIn, pOut float64, seed uint64) (*wgraph.Graph, error) {
	inside, between := float64(groups)*pairs(size), pairs(groups)*float64(size)*float64(size)
	if err := cmp.Or(
		checkRange("group count", groups, 1, csr.MaxSize),
		checkRange("group size", size, 1, csr.MaxSize),
		checkProbability("probability inside a group", pIn),
		checkProbability("probability between groups", pOut),
		checkKnownSize(float64(groups)*float64(size), pIn*inside+pOut*between),
	); err != nil {
		return nil, err
	}
	n := groups * size
	keyIn, keyOut := rng.New(seed, "planted inside"), rng.New(seed, "planted between")
	return build(n, func(u int, r *row) {
		end := (u/size + 1) * size
		r.addRandom(u+1, end, pIn, keyIn.Sub(uint64(u)))
		r.addRandom(end, n, pOut, keyOut.Sub(uint64(u)))
	})
}

// PowerLaw returns a Chung-Lu graph whose degrees follow a power law with the given exponent, which
// must be above 1; in social networks it is mostly between 2 and 3. Vertex v has a mass
// proportional to (v+1)^(−1/(exponent−1)), the masses average degree, and a pair is an edge with
// probability min(1, product of its masses / total mass). The minimum cuts off the largest hubs, so
// the average degree comes out somewhat lower, and much lower for exponents below 2.
func PowerLaw(n int, degree, exponent float64, seed uint64) (*wgraph.Graph, error) {
	if err := cmp.Or(
		checkVertices(n),
		checkAbove("average degree", degree, 0),
		checkAbove("exponent", exponent, 1),
		checkSize(float64(n), min(pairs(n), float64(n)*degree/2)),
	); err != nil {
		return nil, err
	}
	mass, total := make([]float64, n), 0.0
	for v := range mass {
		mass[v] = math.Pow(float64(v+1), -1/(exponent-1))
		total += mass[v]
	}
	scale := min(float64(n)*degree/(total*total), math.MaxFloat64)
	key := rng.New(seed, "power law")
	return build(n, func(u int, r *row) {
		// Probabilities fall along the row. So skip ahead as if the last one still held, and
		// keep the pair so reached with the ratio of its true probability to that one.
		draws, bound := key.Sub(uint64(u)), 1.0
		for v, i := u, uint64(0); bound > 0; i += 2 {
			if v = nextSuccess(v, n, math.Log1p(-bound), draws.Float(i)); v == n {
				return
			}
			p := min(1, scale*mass[u]*mass[v])
			if draws.Float(i+1)*bound < p {
				r.add(v)
			}
			bound = p
		}
	})
}

// coinFlipsFrom is the probability above which a draw for each pair is cheaper than a logarithm
// for each edge.
const coinFlipsFrom = 0.2

// addRandom adds each vertex in [lo, hi) with probability p.
func (r *row) addRandom(lo, hi int, p float64, key rng.Key) {
	switch {
	case p >= coinFlipsFrom:
		for v := lo; v < hi; v++ {
			if key.Float(uint64(v)) < p {
				r.add(v)
			}
		}
	case p > 0:
		logMiss := math.Log1p(-p)
		for v := lo - 1; ; {
			if v = nextSuccess(v, hi, logMiss, key.Float(uint64(v))); v == hi {
				return
			}
			r.add(v)
		}
	}
}

// nextSuccess turns a uniform number into the first success after position v, among trials that
// each fail with probability exp(logMiss). If there is none before end, it returns end.
func nextSuccess(v, end int, logMiss, uniform float64) int {
	if misses := math.Log(uniform) / logMiss; misses < float64(end-v-1) {
		return v + 1 + int(misses)
	}
	return end
}

// LogUniform returns g with new, independent weights between lo and hi, whose logarithms are
// uniform: every order of magnitude in that range is equally likely.
func LogUniform(g *wgraph.Graph, lo, hi float64, seed uint64) (*wgraph.Graph, error) {
	if err := cmp.Or(checkAbove("lowest weight", lo, 0), checkAbove("highest weight", hi, 0)); err != nil {
		return nil, err
	}
	if hi < lo {
		return nil, &wgraph.ArgumentError{Name: "highest weight", Value: hi, Want: fmt.Sprintf("at least the lowest, %g", lo)}
	}
	start, heads, _ := (*csr.Graph)(g).Rows()
	if err := new(memory.Budget).Check(4*int64(len(start)) + 12*int64(len(heads))); err != nil {
		return nil, err
	}
	weights := make([]float64, len(heads))
	key, logLo, logHi := rng.New(seed, "log-uniform"), math.Log(lo), math.Log(hi)
	par.Ranges(len(weights), 1<<16, func(from, to int) {
		for id := from; id < to; id++ {
			weights[id] = min(hi, max(lo, math.Exp(logLo+key.Float(uint64(id))*(logHi-logLo))))
		}
	})
	return (*wgraph.Graph)(csr.FromRows(start, heads, weights)), nil
}
