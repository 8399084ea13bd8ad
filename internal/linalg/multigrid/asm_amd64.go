//go:build !noasm

package multigrid

import "golang.org/x/sys/cpu"

func fastest() (*kernels, *blockKernels) {
	if !cpu.X86.HasAVX2 {
		return portableSingle, portableBlock
	}
	return &kernels{1, divideOne, forwardOneAVX, remainderOneAVX, backwardOneAVX, laplaceOneAVX, restrictOne, prolongOne, stepOneAVX},
		&blockKernels{kernels{Width, divideAVX2, forwardAVX2, remainderAVX2, backwardAVX2, laplaceAVX2, restrictAVX2, prolongAVX2, stepAVX2}, exciteAVX2, distancesAVX2}
}

// stepOneAVX takes most of the vector for a block whose lanes are all alike.
func stepOneAVX(x, p, z []float32, alpha, beta *lanes, sign float32) {
	var alphas, betas lanes
	for k := range Width {
		alphas[k], betas[k] = alpha[0], beta[0]
	}
	whole := len(x) / Width * Width
	stepAVX2(x[:whole], p, z, &alphas, &betas, sign)
	stepOne(x[whole:], p[whole:], z[whole:], alpha, beta, sign)
}

//go:noescape
func divideAVX2(l *level, lo, hi int, x, b []float32)

//go:noescape
func forwardAVX2(l *level, lo, hi int, x, b []float32)

//go:noescape
func remainderAVX2(l *level, lo, hi int, r, x []float32)

//go:noescape
func backwardAVX2(l *level, lo, hi int, z, x, b []float32)

//go:noescape
func laplaceAVX2(l *level, lo, hi int, y, x, a, b []float32, products *[3]lanes)

//go:noescape
func restrictAVX2(coarse, fine []float32, start, members []int32)

//go:noescape
func prolongAVX2(fine, coarse []float32, of []int32)

//go:noescape
func stepAVX2(x, p, z []float32, alpha, beta *lanes, sign float32)

//go:noescape
func exciteAVX2(y *lanes, amounts []float32, bits []uint16)

//go:noescape
func distancesAVX2(out []float64, from *lanes, x []float32, heads []int32)

//go:noescape
func forwardOneAVX(l *level, lo, hi int, x, b []float32)

//go:noescape
func remainderOneAVX(l *level, lo, hi int, r, x []float32)

//go:noescape
func backwardOneAVX(l *level, lo, hi int, z, x, b []float32)

//go:noescape
func laplaceOneAVX(l *level, lo, hi int, y, x, a, b []float32, products *[3]lanes)
