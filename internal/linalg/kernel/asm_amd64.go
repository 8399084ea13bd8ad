//go:build !noasm

package kernel

import (
	"golang.org/x/sys/cpu"

	"github.com/specsparse/specsparse/internal/graph/edges"
)

// available lists the sets that this processor runs, fastest first.
func available() []set {
	var sets []set
	single := steps[float32]{forwardSingle, backwardSingle, distancesSingle, gatherSingle, foldSingle, unfoldSingle, dotSingle, combineSingle}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX2 {
		double := steps[float64]{forwardAVX512, backwardAVX512, distancesAVX2, gatherAVX512, foldAVX2, unfoldAVX2, dotAVX2, combineAVX2}
		sets = append(sets, set{"avx512", laplaceAVX512, exciteAVX2, gramAVX512, mixAVX512, double, single})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		double := steps[float64]{forwardAVX2, backwardAVX2, distancesAVX2, gatherAVX2, foldAVX2, unfoldAVX2, dotAVX2, combineAVX2}
		sets = append(sets, set{"avx2", laplaceAVX2, exciteAVX2, gramAVX2, mixAVX2, double, single})
	}
	return append(sets, portable)
}

//go:noescape
func laplaceAVX2(y, x []Vec, runs []edges.Run, heads []int32, weights []float64)

//go:noescape
func laplaceAVX512(y, x []Vec, runs []edges.Run, heads []int32, weights []float64)

//go:noescape
func forwardAVX2(x []Vec, runs []edges.Run, heads []int32, shares, scales []float64)

//go:noescape
func forwardAVX512(x []Vec, runs []edges.Run, heads []int32, shares, scales []float64)

//go:noescape
func backwardAVX2(x, z []Vec, runs []edges.Run, heads []int32, shares, scales []float64)

//go:noescape
func backwardAVX512(x, z []Vec, runs []edges.Run, heads []int32, shares, scales []float64)

//go:noescape
func distancesAVX2(out [][2]float64, x []Vec, runs []edges.Run, heads []int32)

//go:noescape
func dotAVX2(sum *Vec, x, y []Vec)

//go:noescape
func combineAVX2(dst []Vec, a *Vec, x []Vec, b *Vec, y []Vec)

//go:noescape
func exciteAVX2(y []Vec, tail *Vec, heads []int32, weights []float64, signs []byte)

//go:noescape
func gatherAVX2(y, own, x []Vec, start, ends []int32, weights []float64, fetch bool)

//go:noescape
func gatherAVX512(y, own, x []Vec, start, ends []int32, weights []float64, fetch bool)

//go:noescape
func foldAVX2(y []Vec, merges []Merge)

//go:noescape
func unfoldAVX2(x, z []Vec, merges []Merge)

//go:noescape
func forwardSingle(x []Of[float32], runs []edges.Run, heads []int32, shares, scales []float64)

//go:noescape
func backwardSingle(x, z []Of[float32], runs []edges.Run, heads []int32, shares, scales []float64)

//go:noescape
func distancesSingle(out [][2]float64, x []Of[float32], runs []edges.Run, heads []int32)

//go:noescape
func gatherSingle(y, own, x []Of[float32], start, ends []int32, weights []float64, fetch bool)

//go:noescape
func foldSingle(y []Of[float32], merges []Merge)

//go:noescape
func unfoldSingle(x, z []Of[float32], merges []Merge)

//go:noescape
func dotSingle(sum *Of[float32], x, y []Of[float32])

//go:noescape
func combineSingle(dst []Of[float32], a *Of[float32], x []Of[float32], b *Of[float32], y []Of[float32])

// availableDense is available for the kernels on points.
func availableDense() (sets []denseSet) {
	if cpu.X86.HasAVX512F {
		sets = append(sets, denseSet{"avx512", productsAVX512, powersAVX512, expAVX512, rectangleAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, denseSet{"avx2", productsAVX2, powersAVX2, expAVX2, rectangleAVX2})
	}
	return append(sets, portableDense)
}

//go:noescape
func productsAVX512(out []float64, stride int, rows, panel []float64, dims int)

//go:noescape
func powersAVX512(out []float64, stride int, rows, panel []float32, dims int)

//go:noescape
func expAVX512(x []float64, constants *expConstants) float64

//go:noescape
func productsAVX2(out []float64, stride int, rows, panel []float64, dims int)

//go:noescape
func powersAVX2(out []float64, stride int, rows, panel []float32, dims int)

//go:noescape
func expAVX2(x []float64, constants *expConstants) float64

//go:noescape
func rectangleAVX512(yRows, xRows *[Rows]Vec, y, x []Vec, weights []float64, stride int)

//go:noescape
func rectangleAVX2(yRows, xRows *[Rows]Vec, y, x []Vec, weights []float64, stride int)

//go:noescape
func gramAVX2(sum *Tile, x, y []Vec)

//go:noescape
func mixAVX2(y, x []Vec, c *Tile)

//go:noescape
func gramAVX512(sum *Tile, x, y []Vec)

//go:noescape
func mixAVX512(y, x []Vec, c *Tile)

func availablePaths() []pathKernel {
	if cpu.X86.HasAVX2 {
		return []pathKernel{pathsAVX2, pathsGo}
	}
	return []pathKernel{pathsGo}
}

//go:noescape
func pathsAVX2(y, x []Vec, terms, counts []int32, weights []float64)
