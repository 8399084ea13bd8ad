package oracle

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

var benchmarkSizes = []int{20_000, 1_000_000}

func BenchmarkNew(b *testing.B) {
	for _, n := range benchmarkSizes {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			g := random(b, n, 4)
			for b.Loop() {
				b.ReportMetric(float64(build(b, g, 13, 1).Size())/float64(n), "distances/vertex")
			}
		})
	}
}

func BenchmarkDistance(b *testing.B) {
	for _, n := range benchmarkSizes {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			o, r := build(b, random(b, n, 4), 13, 1), rand.New(rand.NewPCG(1, 1))
			for b.Loop() {
				o.Distance(r.IntN(n), r.IntN(n))
			}
		})
	}
}
