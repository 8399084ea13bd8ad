package edges

import (
	"context"
	"math"
)

// Scaled returns src with every weight multiplied by 2^exponent, where the exponent may be beyond
// what one float64 can hold. Weights may vanish, but must not overflow.
func Scaled(src Source, exponent int) Source {
	if exponent == 0 {
		return src
	}
	return scaled{src, math.Ldexp(1, exponent/2), math.Ldexp(1, exponent-exponent/2)}
}

type scaled struct {
	Source
	first, second float64
}

func (s scaled) Scan(ctx context.Context, lane int, fn func(*Block)) error {
	var out Block
	return s.Source.Scan(ctx, lane, func(b *Block) {
		for _, r := range b.Runs {
			out.Runs = append(out.Runs[:0], Run{Tail: r.Tail, Hi: r.Hi - r.Lo})
			out.Heads, out.Weights = b.Heads[r.Lo:r.Hi], out.Weights[:0]
			for i := r.Lo; i < r.Hi; i++ {
				out.Weights = append(out.Weights, b.Weight(i)*s.first*s.second)
			}
			fn(&out)
		}
	})
}
