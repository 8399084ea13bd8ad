package multigrid

import (
	"math"
	"unsafe"
)

// blockKernels are the kernels for Width vectors, with those that only projections need.
type blockKernels struct {
	kernels
	// excite sets y to the sum of the amounts, each negated in the lanes that its bits name.
	excite func(y *lanes, amounts []float32, bits []uint16)
	// distances adds to out the squared distance from a point to each head's row of x.
	distances func(out []float64, from *lanes, x []float32, heads []int32)
}

var portableBlock = &blockKernels{kernels{Width, divideGo, forwardGo, remainderGo, backwardGo, laplaceGo, restrictGo, prolongGo, stepGo}, exciteGo, distancesGo}

func rowsOf(vector []float32) []lanes {
	return unsafe.Slice((*lanes)(unsafe.Pointer(unsafe.SliceData(vector))), len(vector)/Width)
}

func addScaled(total *lanes, c float32, x *lanes) {
	for k := range total {
		total[k] += float32(c * x[k])
	}
}

func scaled(c float32, x *lanes) (out lanes) {
	for k := range out {
		out[k] = c * x[k]
	}
	return out
}

func (l *level) gather(total *lanes, lo, hi int32, x []float32) {
	heads, weights := l.arcs(lo, hi)
	for i, v := range heads {
		addScaled(total, weights[i], &rowsOf(x)[v])
	}
}

func divideGo(l *level, lo, hi int, x, b []float32) {
	for u := lo; u < hi; u++ {
		rowsOf(x)[u] = scaled(l.rows[u].inverse, &rowsOf(b)[u])
	}
}

func forwardGo(l *level, lo, hi int, x, b []float32) {
	for u := lo; u < hi; u++ {
		r, total := &l.rows[u], rowsOf(b)[u]
		l.gather(&total, r.first, r.outer, x)
		rowsOf(x)[u] = scaled(r.inverse, &total)
	}
}

func remainderGo(l *level, lo, hi int, r, x []float32) {
	for u := lo; u < hi; u++ {
		total := scaled(l.rows[u].slack, &rowsOf(x)[u])
		l.gather(&total, l.rows[u].outer, l.rows[u+1].first, x)
		rowsOf(r)[u] = total
	}
}

func backwardGo(l *level, lo, hi int, z, x, b []float32) {
	for u := hi - 1; u >= lo; u-- {
		r, total := &l.rows[u], rowsOf(b)[u]
		addScaled(&total, r.slack, &rowsOf(x)[u])
		l.gather(&total, r.first, r.later, x)
		l.gather(&total, r.later, l.rows[u+1].first, z)
		rowsOf(z)[u] = scaled(r.inverse, &total)
	}
}

func laplaceGo(l *level, lo, hi int, y, x, a, b []float32, products *[3]lanes) {
	*products = [3]lanes{}
	for u := lo; u < hi; u++ {
		at, total := &rowsOf(x)[u], lanes{}
		heads, weights := l.arcsOf(int32(u))
		for i, v := range heads {
			for k, other := range &rowsOf(x)[v] {
				total[k] += float32(weights[i] * (at[k] - other))
			}
		}
		rowsOf(y)[u] = total
		for j, other := range [...]*lanes{&rowsOf(a)[u], &total, &rowsOf(b)[u]} {
			for k := range at {
				products[j][k] += float32(at[k] * other[k])
			}
		}
	}
}

func restrictGo(coarse, fine []float32, start, members []int32) {
	for c := range rowsOf(coarse) {
		var total lanes
		for _, u := range members[start[c]:start[c+1]] {
			addScaled(&total, 1, &rowsOf(fine)[u])
		}
		rowsOf(coarse)[c] = total
	}
}

func prolongGo(fine, coarse []float32, of []int32) {
	for u, c := range of {
		addScaled(&rowsOf(fine)[u], 1, &rowsOf(coarse)[c])
	}
}

func stepGo(x, p, z []float32, alpha, beta *lanes, sign float32) {
	signed := scaled(sign, alpha)
	for i := range x {
		p[i] = z[i] + float32(beta[i%Width]*p[i])
		x[i] += float32(signed[i%Width] * p[i])
	}
}

func exciteGo(y *lanes, amounts []float32, bits []uint16) {
	*y = lanes{}
	for i, amount := range amounts {
		for k := range y {
			y[k] += math.Float32frombits(math.Float32bits(amount) ^ uint32(bits[i]>>k)<<31)
		}
	}
}

func distancesGo(out []float64, from *lanes, x []float32, heads []int32) {
	for i, v := range heads {
		var squares lanes
		for k, other := range &rowsOf(x)[v] {
			squares[k] = float32((from[k] - other) * (from[k] - other))
		}
		for half := Width / 2; half > 0; half /= 2 {
			for k := range half {
				squares[k] += squares[k+half]
			}
		}
		out[i] += float64(squares[0])
	}
}
