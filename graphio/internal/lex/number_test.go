package lex

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAppendMatchesStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range uint64(100_000) {
		for _, n := range []uint64{i, i * 10001, 1e8 + 5 - i, r.Uint64() >> r.IntN(64)} {
			if got := string(AppendCount([]byte("x"), n)); got != "x"+strconv.FormatUint(n, 10) {
				t.Fatalf("%d is written %s", n, got)
			}
		}
		power := math.Pow10(int(i % 8))
		for _, w := range []float64{math.Exp(30*r.Float64() - 12), float64(i) + 0.5, math.Nextafter(power, 0), math.Nextafter(power, 1e9)} {
			if got := string(AppendWeight([]byte("x"), w)); got != "x"+strconv.FormatFloat(w, 'g', -1, 64) {
				t.Fatalf("%v is written %s", w, got)
			}
		}
	}
}
