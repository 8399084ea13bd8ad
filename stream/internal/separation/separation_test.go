package separation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

var methods = map[string]func(Pass, *Config) (*Sample, error){"one": OnePass, "two": TwoPass, "multi": MultiPass}

func config(seed uint64) *Config {
	return &Config{Epsilon: 0.5, Key: rng.New(seed, "test"), Reserve: func(int64) error { return nil }, Keep: func(int) error { return nil }}
}

func over(list []csr.Edge) Pass { return func(fn func([]csr.Edge) error) error { return fn(list) } }

// multigraph has vertices that appear gradually, and weights that span the given octaves.
func multigraph(n, m int, octaves float64) []csr.Edge {
	r, list := rand.New(rand.NewPCG(1, 2)), make([]csr.Edge, m)
	for i := range list {
		v := 1 + r.IntN(min(n-1, 1+i/3))
		list[i] = csr.Edge{U: int32(r.IntN(v)), V: int32(v), W: math.Exp2(octaves * r.Float64())}
	}
	return list
}

func partitions(count, n int) []unionfind.Sets {
	all := make([]unionfind.Sets, count)
	for i := range all {
		all[i] = unionfind.New(n)
	}
	return all
}

// The levels of the plain loops, which are enough for weights within 8 octaves.
const lowest, levels = -10, 40

func TestOnePassMatchesThePlainLoop(t *testing.T) {
	const n = 30
	o, plain, seen := newOnline(config(1), 7, 1), partitions(levels*onePassRounds, n), map[float64]bool{}
	for at, e := range multigraph(n, 5000, 8) {
		z, err := o.add(uint64(at), e)
		require.NoError(t, err)
		r := o.measure(e.W)
		for j, s := range plain {
			level := lowest + j/onePassRounds
			if o.coin(uint64(at), level, j%onePassRounds) < r.at(level) && (j == 0 || joined(plain[j-1], e)) {
				s.Union(e.U, e.V)
			}
		}
		level := lowest
		for joined(plain[(level-lowest+1)*onePassRounds-1], e) {
			level++
		}
		require.Equal(t, o.factor*r.at(level), z)
		require.Contains(t, []int{0, 1}, o.level(o.search(e, 0, 1))-o.coarseLevel(e))
		seen[float64(level)] = true
	}
	require.Greater(t, len(seen), 5)
}

func TestMultiPassMatchesThePlainLoop(t *testing.T) {
	const n = 30
	var (
		u      unit
		last   *ladder
		before []unionfind.Sets
	)
	list := multigraph(n, 600, 8)
	for round := range rng.Key(4) {
		next, plain := &ladder{rounds: 1, reserve: config(0).Reserve}, partitions(levels, n)
		for at, e := range list {
			r, coin := u.measure(e.W), round.Float(uint64(at))
			require.NoError(t, next.split(last, e, r, coin))
			for l, s := range plain {
				if coin < r.at(lowest+l) && (before == nil || joined(before[l], e)) {
					s.Union(e.U, e.V)
				}
			}
		}
		for _, e := range list {
			want := lowest + slices.IndexFunc(plain, func(s unionfind.Sets) bool { return !joined(s, e) })
			require.Equal(t, want, next.level(next.search(e, 0, 1)))
		}
		last, before = next, plain
	}
}

func TestRungsStayNestedAsRoundsGrow(t *testing.T) {
	c := config(1)
	c.Raw = true
	o, list := newOnline(c, 7, 1), multigraph(60, 3000, 8)
	for at, e := range list {
		_, err := o.add(uint64(at), e)
		require.NoError(t, err)
		for j := 1; j < len(o.rungs); j++ {
			if joined(o.rungs[j], e) && !joined(o.rungs[j-1], e) {
				t.Fatalf("rung %d is not within the one before", j)
			}
		}
	}
	require.Equal(t, 15, o.rounds)
}

func TestRawSamplesAreUnbiased(t *testing.T) {
	const n = 20
	seeds := 400
	if testing.Short() {
		seeds = 100
	}
	for name, run := range methods {
		for _, octaves := range []float64{0, 4} {
			list := multigraph(n, 2500, octaves)
			g := csr.FromEdges(n, list)
			sums, squares, chances, kept := make([]float64, g.M()), make([]float64, g.M()), map[int]bool{}, 0
			for seed := range seeds {
				c := config(uint64(seed))
				c.Raw, c.Oversample = true, 1.5
				s, err := run(over(list), c)
				require.NoError(t, err)
				require.False(t, s.Exact)
				kept += len(s.edges)
				for i, e := range s.edges {
					chances[math.Ilogb(s.weights[i]/e.W)] = true
				}
				h := s.Unbiased(n)
				for i, id := range g.Locate(h) {
					x := h.Weight(int32(i)) / g.Weight(int32(id))
					sums[id], squares[id] = sums[id]+x, squares[id]+x*x
				}
			}
			require.Less(t, kept, seeds*len(list)*3/4, name)
			require.GreaterOrEqual(t, len(chances), 3, name)
			total, count := 0.0, float64(seeds)
			for id, sum := range sums {
				mean := sum / count
				total += mean
				require.InDelta(t, 1, mean, 0.02+6*math.Sqrt(max(0, squares[id]/count-mean*mean)/count), name)
			}
			require.InDelta(t, 1, total/float64(g.M()), 0.03, name)
		}
	}
}
