package repeats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// mirrored returns both directions of more pairs than a small sample holds, by rows.
func mirrored() (list []wgraph.Edge) {
	for u := range 200 {
		for v := range 200 {
			if u != v {
				list = append(list, wgraph.Edge{U: u, V: v, Weight: float64(1 + u*v%7)})
			}
		}
	}
	return list
}

// tallied deals a list out to parts, and merges their tallies.
func tallied(list []wgraph.Edge, policy Policy, parts int) *Tally {
	total := New(0)
	for run := range slices.Chunk(list, len(list)/parts+1) {
		part := New(0)
		for _, e := range run {
			part.Add(e, rng.Pair(int32(min(e.U, e.V)), int32(max(e.U, e.V))), policy)
		}
		if parts == 1 {
			return &part
		}
		total.Merge(&part)
	}
	return &total
}

func shuffled(list []wgraph.Edge) []wgraph.Edge {
	list = slices.Clone(list)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

func TestChecksumSeesAnyDifferenceInAnyOrder(t *testing.T) {
	for name, change := range map[string]func(l []wgraph.Edge) []wgraph.Edge{
		"none":         func(l []wgraph.Edge) []wgraph.Edge { return l },
		"one missing":  func(l []wgraph.Edge) []wgraph.Edge { return l[1:] },
		"one each way": func(l []wgraph.Edge) []wgraph.Edge { return l[1 : len(l)-1] },
		"two more":     func(l []wgraph.Edge) []wgraph.Edge { return append(l, l[0], l[0], l[len(l)-1], l[len(l)-1]) },
		"the last bit": func(l []wgraph.Edge) []wgraph.Edge { l[9].Weight = math.Nextafter(l[9].Weight, 9); return l },
		"weights traded": func(l []wgraph.Edge) []wgraph.Edge {
			l[201].Weight, l[202].Weight = l[202].Weight, l[201].Weight
			return l
		},
		"a directed cycle": func(l []wgraph.Edge) []wgraph.Edge {
			return append(l, wgraph.Edge{U: 0, V: 1, Weight: 1}, wgraph.Edge{U: 1, V: 3, Weight: 1}, wgraph.Edge{U: 3, V: 2, Weight: 1}, wgraph.Edge{U: 2, V: 0, Weight: 1})
		},
	} {
		for _, parts := range []int{1, 7} {
			_, _, err := tallied(shuffled(change(mirrored())), Upward, parts).Judge(Upward, false, "")
			require.Equal(t, name == "none", err == nil, "%s in %d parts", name, parts)
		}
	}
}

func TestMergedOnlyWhenProved(t *testing.T) {
	both := mirrored()
	upper := slices.DeleteFunc(mirrored(), func(e wgraph.Edge) bool { return e.U > e.V })
	for name, c := range map[string]struct {
		list                 []wgraph.Edge
		policy               Policy
		weighted, unweighted Reading
	}{
		"short":             {shuffled(upper)[:1000], All, Merged, Merged},
		"short, a repeat":   {append(upper[:1000:1000], upper[0]), All, Merged, Parallel},
		"sorted":            {upper, All, Merged, Merged},
		"sorted, a repeat":  {slices.Insert(slices.Clone(upper), 5, upper[5]), All, Merged, Parallel},
		"sorted, a reverse": {append(slices.Clone(upper), both[len(both)-1]), All, Parallel, Parallel},
		"one triangle":      {shuffled(upper), Triangle, Merged, Parallel},
		"sorted matrix":     {both, Triangle, Merged, Merged},
		"shuffled matrix":   {shuffled(both), Triangle, Merged, Halved},
	} {
		tally := tallied(c.list, c.policy, 1)
		for _, want := range []Reading{c.weighted, c.unweighted} {
			got, _, err := tally.Judge(c.policy, false, "")
			require.NoError(t, err, name)
			require.Equal(t, want, got, name)
			tally.Unweighted = true
		}
	}
}
