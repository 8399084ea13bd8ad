package robust

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/oracle"
	"github.com/specsparse/specsparse/wgraph"
)

// algorithm2 is ESTIMATE(G, κ, δ) as the paper has it, with its line numbers, for positive weights and
// parameters without zeros. It builds T·J oracles and asks each about every edge, so it serves as the
// definition that package estimate is held to, on the same coins.
//
// Three slips of the paper are corrected:
//   - Line 5 thins by 1−ε, but line 19 answers as if by 1/2. The ratio is 1/2 in both.
//   - Line 19 answers 2^−t. The answer is the rate η(t) of that level, which carries 1/w_min.
//   - The text above the algorithm sets the indicator to 0 in both cases. It is 1 when far.
func algorithm2(ctx context.Context, g *csr.Graph, p estimate.Params) ([]float64, error) {
	n, E, J, κ := g.N(), g.AppendEdges(nil), p.Repetitions, p.Kappa
	wMin, wMax := math.Inf(1), 0.0
	for _, e := range E {
		wMin, wMax = min(wMin, e.W), max(wMax, e.W)
	}
	if len(E) == 0 {
		return nil, nil
	}
	T := int(math.Ceil(4*math.Log2(float64(n)) + math.Log2(wMax) - math.Log2(wMin)))
	η := func(t int) float64 { return math.Ldexp(1/wMin, 1-t) }

	// An edge's one uniform number U stands for all its coins: level t has it if U < w·η(t). That is
	// certain up to t = 1 + log(w/w_min), and the chance halves with each level after.
	levels := make([][][]csr.Edge, J)
	for j := range J { // 1
		coins := p.Coins(j)
		levels[j] = make([][]csr.Edge, T+1) // 2
		levels[j][1] = E                    // 3
		for t := 1; t < T; t++ {            // 4
			for _, e := range levels[j][t] {
				if coins.Uniform(e.U, e.V) < e.W*η(t+1) { // 3 and 5
					levels[j][t+1] = append(levels[j][t+1], e)
				}
			}
		} // 6
	} // 7

	far := make([][]int, T+1) // far[t][id] is the sum over j of the paper's indicators
	for t := 1; t <= T; t++ { // 8
		far[t] = make([]int, len(E))
		for j := range J {
			coins := p.Coins(j)
			O, err := p.NewOracle(ctx, unweighted(n, levels[j][t]), κ, coins.OracleSeed(t-1)) // 9
			if err != nil {
				return nil, err
			}
			for id, e := range E { // 10
				if d := O.Distance(int(e.U), int(e.V)); d > κ*κ || math.IsInf(d, 1) { // 11
					far[t][id]++ // 12; otherwise 0 is added, as in 13 to 15
				}
			} // 16
		}
	} // 17

	q := make([]float64, len(E))
	for id := range E { // 18
		t := 1
		for t <= T && far[t][id] < p.Needed() { // 19, where Needed is ⌈(1−δ)·J⌉
			t++
		}
		q[id] = η(t)
	} // 20
	return q, nil // 21
}

// thorupZwick is the oracle of line 9. The paper calls it κ-approximate, which means 2k−1 ≤ κ.
func thorupZwick(ctx context.Context, g *wgraph.Graph, κ float64, seed uint64) (estimate.Oracle, error) {
	return oracle.New(ctx, g, &oracle.Options{Stretch: κ, Seed: seed})
}

// unweighted returns the graph in which distances are hops along the given edges.
func unweighted(n int, list []csr.Edge) *wgraph.Graph {
	return (*wgraph.Graph)(csr.Collect(n, false, func(add func(u, v int32, w float64)) {
		for _, e := range list {
			add(e.U, e.V, 1)
		}
	}))
}
