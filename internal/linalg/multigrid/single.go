package multigrid

var portableSingle = &kernels{1, divideOne, forwardOne, remainderOne, backwardOne, laplaceOne, restrictOne, prolongOne, stepOne}

// gatherOne adds to total the weighted values of x over some arcs.
func (l *level) gatherOne(total float32, lo, hi int32, x []float32) float32 {
	heads, weights := l.arcs(lo, hi)
	for i, v := range heads {
		total += float32(weights[i] * x[v])
	}
	return total
}

func divideOne(l *level, lo, hi int, x, b []float32) {
	for u := lo; u < hi; u++ {
		x[u] = l.rows[u].inverse * b[u]
	}
}

func forwardOne(l *level, lo, hi int, x, b []float32) {
	for u := lo; u < hi; u++ {
		r := &l.rows[u]
		x[u] = r.inverse * l.gatherOne(b[u], r.first, r.outer, x)
	}
}

func remainderOne(l *level, lo, hi int, r, x []float32) {
	for u := lo; u < hi; u++ {
		r[u] = l.gatherOne(float32(l.rows[u].slack*x[u]), l.rows[u].outer, l.rows[u+1].first, x)
	}
}

func backwardOne(l *level, lo, hi int, z, x, b []float32) {
	for u := hi - 1; u >= lo; u-- {
		r := &l.rows[u]
		total := l.gatherOne(b[u]+float32(r.slack*x[u]), r.first, r.later, x)
		z[u] = r.inverse * l.gatherOne(total, r.later, l.rows[u+1].first, z)
	}
}

func laplaceOne(l *level, lo, hi int, y, x, a, b []float32, products *[3]lanes) {
	var xa, xy, xb float64
	for u := lo; u < hi; u++ {
		heads, weights := l.arcsOf(int32(u))
		at, total := x[u], float32(0)
		for i, v := range heads {
			total += float32(weights[i] * (at - x[v]))
		}
		y[u] = total
		xa, xy, xb = xa+float64(at*a[u]), xy+float64(at*y[u]), xb+float64(at*b[u])
	}
	products[0][0], products[1][0], products[2][0] = float32(xa), float32(xy), float32(xb)
}

func restrictOne(coarse, fine []float32, start, members []int32) {
	for c := range coarse {
		var total float32
		for _, u := range members[start[c]:start[c+1]] {
			total += fine[u]
		}
		coarse[c] = total
	}
}

func prolongOne(fine, coarse []float32, of []int32) {
	for u, c := range of {
		fine[u] += coarse[c]
	}
}

func stepOne(x, p, z []float32, alpha, beta *lanes, sign float32) {
	a, b := sign*alpha[0], beta[0]
	for u := range x {
		p[u] = z[u] + float32(b*p[u])
		x[u] += float32(a * p[u])
	}
}
