package unionfind

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestAgainstRecolouring(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 16
		sets, vertex := New(n), rapid.Int32Range(0, n-1)
		var colour [n]int
		for v := range colour {
			colour[v] = v
		}
		for range rapid.IntRange(0, 2*n).Draw(t, "unions") {
			u, v := vertex.Draw(t, "u"), vertex.Draw(t, "v")
			old, merged, size := colour[u], colour[v], 0
			require.Equal(t, old != merged, sets.Union(u, v))
			for x := range colour {
				if colour[x] == old || colour[x] == merged {
					colour[x] = merged
					size++
				}
			}
			require.Equal(t, size, sets.Size(u))
		}

		labels, count := sets.Labels()
		want := map[int]int32{}
		for v, c := range colour {
			if _, ok := want[c]; !ok {
				want[c] = int32(len(want))
			}
			require.Equal(t, want[c], labels[v])
		}
		require.Len(t, want, count)

		sets.Reset()
		require.Equal(t, New(n), sets)
	})
}

func ExampleSets_Labels() {
	sets := New(4)
	sets.Union(3, 1)
	fmt.Println(sets.Labels())
	// Output: [0 1 2 1] 3
}
