package spectral

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/wgraph"
)

// A round of SAMPLE-SPANNER gives each edge a level: the last j at which its rank U/w is below the
// rate (1−ε)^j/w_min. It builds a spanner of each level's edges, and chooses a spanner edge if its
// level is at least the edge's own threshold l*, the first level whose rate is at most q̂ and 1/w.
// At such a level the edge's ends are probably far apart, so any spanner has to take it.

// rounds runs SAMPLE-SPANNER (Algorithm 4) and remembers what each round chose.
type rounds struct {
	job     *fit.Job
	routine spanner.Func // nil for the default, which may run several rounds at once
	stretch float64      // κ
	key     rng.Key

	step      float64   // −ln(1−ε), between one level and the next
	lift      []float64 // ln(w/w_min) of each edge
	threshold []int32   // l* of each edge
	chance    []float64 // that an edge reaches its threshold in one round

	done  int
	first []int32 // the round that first chose an edge, counted from 1; 0 if none has
	count []int32 // how many rounds chose it
}

// finestLevels limits the ε that spaces the levels. Closer levels would have about one edge each.
const finestLevels = 0.01

func bySpanners(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	g, epsilon := job.Graph, max(job.Limit, finestLevels)
	params, err := estimate.Params{Kappa: opts.Kappa, Repetitions: opts.Repetitions}.WithDefaults(g.N())
	if err != nil {
		return nil, err
	}
	q, err := opts.scores(ctx, job, epsilon)
	if err != nil {
		return nil, err
	}
	m := g.M()
	r := &rounds{
		job: job, routine: opts.Spanner, stretch: params.Kappa, key: rng.New(opts.Seed, "spanners"), step: -math.Log1p(-epsilon),
		lift: q, threshold: make([]int32, m), chance: make([]float64, m), first: make([]int32, m), count: make([]int32, m),
	}
	for id := range int32(m) {
		w := g.Weight(id)
		lift := math.Log(w) - math.Log(job.Survey.MinWeight)
		level := estimate.Ceil((lift - min(0, math.Log(w)+math.Log(q[id]))) / r.step)
		r.lift[id], r.threshold[id], r.chance[id] = lift, int32(level), min(1, math.Exp(lift-level*r.step))
	}
	if !opts.Raw {
		return job.Fit(ctx, job.Procedure(r.union))
	}
	z := cmp.Or(opts.Oversample, logCubed(g.N())/((1-epsilon)*math.Pow(epsilon, 3)))
	if z > math.MaxInt32 {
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

// union returns the edges of as many rounds as give about c edges a vertex, the last one in part.
func (r *rounds) union(ctx context.Context, c float64) (*sample.Sample, error) {
	g, s := r.job.Graph, &sample.Sample{}
	perRound := math.SmallestNonzeroFloat64
	for _, p := range r.chance {
		perRound += p
	}
	// Past this many edges a vertex, further rounds only hunt for the few edges that are missing.
	if c*float64(g.N()) > 8*float64(g.M()) {
		g.Each(func(_, u, v int32, w float64) { s.Add(csr.Edge{U: u, V: v, W: w}, 1) })
		return s, nil
	}
	_, components := g.Components()
	whole, part := math.Modf(min(c*float64(g.N()-components)/perRound, 1e6))
	if err := r.runUpTo(ctx, int(whole)+1); err != nil {
		return nil, err
	}
	partKey := r.key.Sub(0)
	g.Each(func(id, u, v int32, w float64) {
		if first := float64(r.first[id]); first > 0 && first-1+partKey.Float(uint64(id)) < whole+part {
			p := min(r.chance[id], 1-1e-12)
			s.Add(csr.Edge{U: u, V: v, W: w}, -math.Expm1(whole*math.Log1p(-p)+math.Log1p(-part*p)))
		}
	})
	return s, nil
}

func (r *rounds) runUpTo(ctx context.Context, z int) error {
	for r.done < z {
		batch, routine := 1, r.routine
		if routine == nil {
			batch, routine = par.Workers(z-r.done), spanner.BaswanaSen
		}
		chosen := make([][]int32, batch)
		err := par.Try(ctx, batch, func(i int) (err error) {
			chosen[i], err = r.round(ctx, routine, r.key.Sub(uint64(r.done+i+1)))
			return err
		})
		if err != nil {
			return err
		}
		for _, ids := range chosen {
			r.done++
			for _, id := range ids {
				r.first[id] = cmp.Or(r.first[id], int32(r.done))
				r.count[id]++
			}
		}
		r.job.Report("building spanners", int64(r.done), int64(z))
	}
	return nil
}

// levelEdge is an edge of one level.
type levelEdge struct{ id, u, v int32 }

// round returns the edges that one run of SAMPLE-SPANNER chooses. It skips the levels at which no
// edge has reached its threshold, since their spanners would get no weight.
func (r *rounds) round(ctx context.Context, routine spanner.Func, key rng.Key) ([]int32, error) {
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
		ids, err := routine(ctx, compact(list, local), r.stretch, uint64(key.Sub(uint64(order[i]))))
		if err != nil {
			return nil, err
		}
		for k, at := range ids {
			if at < 0 || at >= len(list) || k > 0 && at <= ids[k-1] {
				return nil, &wgraph.ArgumentError{Name: "an edge id from the spanner routine", Value: at, Want: "an edge of its graph, and above the id before it"}
			}
			if id := list[at].id; order[i] >= r.threshold[id] {
				chosen = append(chosen, id)
			}
		}
	}
	return chosen, nil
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
