package spectral

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// A round of SAMPLE-SPANNER gives each edge a level: the last j at which its rank U/w is below the
// rate (1−ε)^j/w_min. It builds a spanner of each level's edges, and chooses a spanner edge if its
// level is at least the edge's own threshold l*, the first level whose rate is at most q̂ and 1/w.
// At such a level the edge's ends are probably far apart, so any spanner has to take it.

// rounds runs SAMPLE-SPANNER (Algorithm 4) and remembers what each round chose.
type rounds struct {
	spanners
	job *fit.Job

	lift      []float64 // ln(w/w_min) of each edge
	threshold []int32   // l* of each edge
	chance    []float64 // that an edge reaches its threshold in one round

	done  int
	count []int32 // how many rounds chose an edge
}

// bySpannersRaw is Algorithm 5 as published.
func bySpannersRaw(ctx context.Context, job *fit.Job, opts *Options, s spanners) (*fit.Result, error) {
	g, epsilon := job.Graph, max(job.Limit, finestLevels)
	q, err := opts.scores(ctx, job, epsilon)
	if err != nil {
		return nil, err
	}
	m := g.M()
	r := &rounds{spanners: s, job: job, lift: q, threshold: make([]int32, m), chance: make([]float64, m), count: make([]int32, m)}
	for id := range int32(m) {
		w := g.Weight(id)
		lift := math.Log(w) - math.Log(job.Survey.MinWeight)
		level := estimate.Ceil((lift - min(0, math.Log(w)+math.Log(q[id]))) / r.step)
		r.lift[id], r.threshold[id], r.chance[id] = lift, int32(level), min(1, math.Exp(lift-level*r.step))
	}
	z := cmp.Or(opts.Oversample, logCubed(g.N())/((1-epsilon)*math.Pow(epsilon, 3)))
	if opts.Oversample == 0 && r.kept(z) > float64(m)-1 {
		return r.keepAll(ctx, z)
	} else if z > math.MaxInt32 {
		return nil, &wgraph.ArgumentError{Name: "the number of rounds", Value: math.Ceil(z), Want: "at most 2147483647; set oversample"}
	}
	h, err := r.mean(ctx, int(math.Ceil(z)))
	if err != nil {
		return nil, err
	}
	return job.AsIs(ctx, h)
}

// mean is SPANNER-SPARSIFY (Algorithm 5): the mean of z rounds, each of which gives the edges that
// it chooses the weight w/chance.
func (r *rounds) mean(ctx context.Context, z int) (*csr.Graph, error) {
	if err := r.runUpTo(ctx, z); err != nil {
		return nil, err
	}
	var ids []int32
	weights := []float64{}
	for id, count := range r.count {
		if count > 0 {
			ids = append(ids, int32(id))
			weights = append(weights, r.job.Graph.Weight(int32(id))/r.chance[id]*(float64(count)/float64(z)))
		}
	}
	return r.job.Graph.Subgraph(ids, weights), nil
}

// kept returns the edges that z rounds are expected to choose, if the spanners take all that they may.
func (r *rounds) kept(z float64) (count float64) {
	for _, p := range r.chance {
		count -= math.Expm1(z * math.Log1p(-min(p, 1-1e-12)))
	}
	return count
}

// keepAll is the result of z rounds that would choose every edge, with a number of rounds that would not.
func (r *rounds) keepAll(ctx context.Context, z float64) (*fit.Result, error) {
	fewer := z
	for fewer > 1 && r.kept(fewer) > float64(len(r.chance))/2 {
		fewer = math.Floor(fewer / 2)
	}
	out, err := r.job.AsIs(ctx, r.job.Graph)
	if err == nil && len(r.chance) > 0 {
		out.Warnings[0] += fmt.Sprintf(`: the paper's is %.0f rounds, and spectral.Options.Oversample %.0f keeps about %.0f%% of the edges`, math.Ceil(z), fewer, 100*r.kept(fewer)/float64(len(r.chance)))
	}
	return out, err
}

func (r *rounds) runUpTo(ctx context.Context, z int) error {
	for r.done < z {
		batch := r.atOnce(z - r.done)
		chosen := make([][]int32, batch)
		err := par.Try(ctx, batch, func(i int) (err error) {
			chosen[i], err = r.round(ctx, r.key.Sub(uint64(r.done+i+1)))
			return err
		})
		if err != nil {
			return err
		}
		for _, ids := range chosen {
			r.done++
			for _, id := range ids {
				r.count[id]++
			}
		}
		r.job.Report("building spanners", int64(r.done), int64(z))
	}
	return nil
}

// round returns the edges that one run of SAMPLE-SPANNER chooses. It skips the levels at which no
// edge has reached its threshold, since their spanners would get no weight.
func (r *rounds) round(ctx context.Context, key rng.Key) ([]int32, error) {
	g := r.job.Graph
	levels, wanted := make([]int32, g.M()), map[int32]bool{}
	for id := range levels {
		level := int32((r.lift[id] - math.Log(key.Float(uint64(id)))) / r.step)
		if levels[id] = level; level >= r.threshold[id] {
			wanted[level] = true
		}
	}
	order := slices.Sorted(maps.Keys(wanted))
	if len(order) == 0 {
		return nil, nil
	}
	lowest := order[0]
	slots := make([]int32, order[len(order)-1]-lowest+1)
	for i, level := range order {
		slots[level-lowest] = int32(i + 1)
	}
	lists := make([][]levelEdge, len(order))
	g.Each(func(id, u, v int32, _ float64) {
		if at := levels[id] - lowest; at >= 0 && int(at) < len(slots) && slots[at] > 0 {
			lists[slots[at]-1] = append(lists[slots[at]-1], levelEdge{id, u, v})
		}
	})

	var chosen []int32
	local := make([]int32, g.N())
	for i, list := range lists {
		ids, err := r.span(ctx, list, local, key.Sub(uint64(order[i])))
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, slices.DeleteFunc(ids, func(id int32) bool { return order[i] < r.threshold[id] })...)
	}
	return chosen, nil
}
