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
