package cut

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// The methods NI and Packing share a frame. Round 0 sets aside 2ρ forests F₀. Round i keeps a random
// half X_i of what is left, and sets aside a part F_i of it, such that the ends of every other edge
// are joined by k_i = ρ·2^(i+1) paths. That goes on until at most 2ρn edges are left. An edge that
// has survived i halvings stands for 2^i edges; with those weights the survivors are a sparsifier,
// the skeleton. The last step compresses each F_i, as edges of connectivity ρ·4^i.

// weakFunc reports which of the edges of g with the given ascending ids a round sets aside. The ids
// are nil in round 0, which has all edges.
type weakFunc func(ctx context.Context, g *csr.Graph, ids []int32, k float64) ([]bool, error)

// skeleton is what the halving rounds leave of a graph.
type skeleton struct {
	graph  *csr.Graph // that was halved
	rho    float64
	rounds int
	// fate is i+1 for an edge of F_i, rounds+2 for one left at the end, and 0 for one that was lost.
	fate []uint8
	size int
}

// halve runs the rounds. It spends O(m) time outside weak, which it calls on O(m) edges in all.
func halve(ctx context.Context, g *csr.Graph, rho float64, weak weakFunc, key rng.Key) (*skeleton, error) {
	s := &skeleton{graph: g, rho: rho, fate: make([]uint8, g.M())}
	var ids []int32
	for ; ; s.rounds++ {
		aside, err := weak(ctx, g, ids, math.Ldexp(rho, s.rounds+1))
		if err != nil {
			return nil, err
		}
		left := 0
		for _, a := range aside {
			if !a {
				left++
			}
		}
		last, coins := float64(left) <= 2*rho*float64(g.N()), key.Sub(uint64(s.rounds))
		half, count := make([]int32, left+1), uint64(0)
		for i, a := range aside {
			id := int32(i)
			if ids != nil {
				id = ids[i]
			}
			switch {
			case a:
				s.fate[id] = uint8(s.rounds + 1)
				s.size++
			case last:
				s.fate[id] = uint8(s.rounds + 2)
				s.size++
			default:
				half[count] = id // without a branch on the coin, which cannot be predicted
				count += coins.Bits(uint64(id)) >> 63
			}
		}
		if ids = half[:count]; last {
			return s, nil
		}
	}
}

// subgraph returns the skeleton's edges with the weights that weigh gives them, and without those to
// which it gives 0. An edge is in F_set, or is one of those left at the end if set is above rounds.
// Its weight w is the one in the skeleton.
func (s *skeleton) subgraph(weigh func(id int32, set int, w float64) float64) *csr.Graph {
	ids, weights := make([]int32, 0, s.size), make([]float64, 0, s.size)
	for id, fate := range s.fate {
		if fate == 0 {
			continue
		}
		set := int(fate) - 1
		if w := weigh(int32(id), set, s.graph.Weight(int32(id))*float64(uint64(1)<<min(set, s.rounds))); w > 0 {
			ids, weights = append(ids, int32(id)), append(weights, w)
		}
	}
	return s.graph.Subgraph(ids, weights)
}

// compress is the papers' last step. It splits an edge of F_i, for i ≥ 1, into 2^i equal copies, and
// keeps each with probability min(1, rate/4^i).
func (s *skeleton) compress(rate float64, key rng.Key) *csr.Graph {
	return s.subgraph(func(id int32, set int, w float64) float64 {
		copies, p := math.Ldexp(1, set), math.Ldexp(rate, -2*set)
		if set == 0 || set > s.rounds || p >= 1 {
			return w
		}
		return w * (binomial(copies, p, key.Float(uint64(id))) / (copies * p))
	})
}

// binomial returns the quantile u of Binomial(n, p), for p < 1, in time that grows with the result.
func binomial(n, p, u float64) float64 {
	r := 0.0
	for mass := math.Exp(n * math.Log1p(-p)); u > mass && mass > 0 && r < n; r++ {
		u -= mass
		mass *= (n - r) / (r + 1) * p / (1 - p)
	}
	return r
}
