package spectral

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/wgraph"
)

// spanners builds those of the levels of a round.
type spanners struct {
	routine spanner.Func // nil for the default, which may run several rounds at once
	stretch float64      // κ
	step    float64      // −ln(1−ε), between one level and the next
	key     rng.Key
}

// finestLevels limits the ε that spaces the levels. Closer levels would have about one edge each.
const finestLevels = 0.01

func bySpanners(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	asked := estimate.Params{Kappa: opts.Kappa, Repetitions: opts.Repetitions}
	params, err := asked.WithDefaults(job.Graph.N())
	if err != nil {
		return nil, err
	}
	s := spanners{opts.Spanner, params.Kappa, -math.Log1p(-max(job.Limit, finestLevels)), rng.New(opts.Seed, "spanners")}
	if opts.Raw {
		return bySpannersRaw(ctx, job, opts, s)
	}
	method, err := byrobust.Method(ctx, job, asked)
	if err != nil {
		return nil, err
	}
	job.Filter = func(ctx context.Context, drawn *sample.Sample, c float64) (*sample.Sample, error) {
		job.Report("building spanners", 0, 0)
		return s.union(ctx, drawn, job.Graph.N(), c)
	}
	return job.Fit(ctx, method)
}

// union runs about c rounds of SAMPLE-SPANNER, and returns the edges that their spanners choose.
//
// Only an edge that reaches its threshold can be chosen, so it does not rank every edge in every round. It is given
// those that reach theirs in some round, and draws that round and the rank below the threshold.
func (s spanners) union(ctx context.Context, drawn *sample.Sample, n int, c float64) (*sample.Sample, error) {
	z := int(min(math.Ceil(c), float64(len(drawn.Edges))))
	rounds := make([]map[int32][]levelEdge, z)
	for i := range rounds {
		rounds[i] = map[int32][]levelEdge{}
	}
	for id, e := range drawn.Edges {
		pair := rng.Pair(e.U, e.V)
		rank := math.Log(s.key.Sub(1).Float(pair)) + math.Log(drawn.Chance[id]/float64(z)) - math.Log(e.W)
		levels, level := rounds[s.key.Sub(2).Bits(pair)%uint64(z)], int32(math.Floor(-rank/s.step))
		levels[level] = append(levels[level], levelEdge{int32(id), e.U, e.V})
	}
	chosen := make([]bool, len(drawn.Edges))
	err := par.TryWith(ctx, make([][]int32, s.atOnce(z)), z, func(local *[]int32, round int) error {
		if *local == nil {
			*local = make([]int32, n)
		}
		for _, level := range slices.Sorted(maps.Keys(rounds[round])) {
			ids, err := s.span(ctx, rounds[round][level], *local, s.key.Sub(3).Sub(uint64(round)).Sub(uint64(level)))
			if err != nil {
				return err
			}
			for _, id := range ids {
				chosen[id] = true
			}
		}
		return nil
	})
	kept := &sample.Sample{}
	for id, e := range drawn.Edges {
		if chosen[id] {
			kept.Add(e, drawn.Chance[id])
		}
	}
	return kept, err
}

// atOnce returns how many of some rounds may run at the same time.
func (s spanners) atOnce(rounds int) int {
	if s.routine != nil {
		return 1
	}
	return par.Workers(rounds)
}

// levelEdge is an edge of one level.
type levelEdge struct{ id, u, v int32 }

// span returns the ids of the edges in a spanner of a level. Local is as for compact.
func (s spanners) span(ctx context.Context, list []levelEdge, local []int32, key rng.Key) (ids []int32, err error) {
	routine := s.routine
	if routine == nil {
		routine = spanner.BaswanaSen
	}
	places, err := routine(ctx, compact(list, local), s.stretch, uint64(key))
	if err != nil {
		return nil, err
	}
	for k, at := range places {
		if at < 0 || at >= len(list) || k > 0 && at <= places[k-1] {
			return nil, &wgraph.ArgumentError{Name: "an edge id from the spanner routine", Value: at, Want: "an edge of its graph, and above the id before it"}
		}
		ids = append(ids, list[at].id)
	}
	return ids, nil
}

// compact returns the listed edges, in order, as an unweighted graph on just the vertices that they
// touch. Local is scratch space over all vertices, and is zero before and after.
func compact(list []levelEdge, local []int32) *wgraph.Graph {
	var touched []int32
	for _, e := range list {
		for _, v := range [2]int32{e.u, e.v} {
			if local[v] == 0 {
				local[v], touched = 1, append(touched, v)
			}
		}
	}
	slices.Sort(touched)
	for i, v := range touched {
		local[v] = int32(i)
	}
	start, heads := make([]int32, len(touched)+1), make([]int32, len(list))
	for i, e := range list {
		start[local[e.u]+1]++
		heads[i] = local[e.v]
	}
	for i, v := range touched {
		start[i+1] += start[i]
		local[v] = 0
	}
	return (*wgraph.Graph)(csr.FromRows(start, heads, nil))
}
