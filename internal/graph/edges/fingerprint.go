package edges

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Fingerprint hashes the edges and weights of a graph, in one pass.
func Fingerprint(ctx context.Context, src Source) (uint64, error) {
	var total atomic.Uint64
	if c, ok := src.(*Complete); ok { // every weight has gone into the degrees
		for v, d := range c.Degrees {
			total.Add(rng.Key(math.Float64bits(d)).Bits(uint64(v)))
		}
		return total.Load(), nil
	}
	err := Pass(ctx, Split(src), func(_ int, b *Block) {
		sum := uint64(0)
		for _, r := range b.Runs {
			for i := r.Lo; i < r.Hi; i++ {
				sum += rng.Key(math.Float64bits(b.Weight(i))).Bits(rng.Pair(r.Tail, b.Heads[i]))
			}
		}
		total.Add(sum)
	})
	return total.Load(), err
}
