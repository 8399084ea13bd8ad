package cutsearch

import "github.com/specsparse/specsparse/internal/graph/csr"

// ExactLimit is the most vertices for which every cut is tried.
const ExactLimit = 24

// table gives the weights of all cuts of a small graph. It only ever adds, so that a light cut is
// not lost in the rounding of heavy ones.
type table struct {
	n, low int // the first low vertices vary within a row, and the others from row to row
	w      [ExactLimit][ExactLimit]float64
	inner  []float64 // for each subset of the low vertices, the cut among themselves
	row    []float64
}

func newTable(g *csr.Graph) *table {
	t := &table{n: g.N(), low: g.N() / 2}
	g.Each(func(_, u, v int32, w float64) { t.w[u][v], t.w[v][u] = w, w })
	t.inner, t.row = make([]float64, 1<<t.low), make([]float64, 1<<t.low)
	for set := range t.inner {
		t.inner[set] = t.within(set, 0, t.low)
	}
	return t
}

// within returns the cut of a set among the vertices from lo to hi.
func (t *table) within(set, lo, hi int) (weight float64) {
	for u := lo; u < hi; u++ {
		for v := u + 1; v < hi; v++ {
			weight += t.w[u][v] * float64((set>>u^set>>v)&1)
		}
	}
	return weight
}

// fill sets the row to the cuts of all sets that have just these high vertices.
func (t *table) fill(high int) {
	t.row[0] = t.within(high, t.low, t.n)
	for u := range t.low {
		var to [2]float64 // from u to the high vertices outside and inside
		for v := t.low; v < t.n; v++ {
			to[high>>v&1] += t.w[u][v]
		}
		for set, weight := range t.row[:1<<u] {
			t.row[set], t.row[set|1<<u] = weight+to[1], weight+to[0]
		}
	}
	for set, weight := range t.inner {
		t.row[set] += weight
	}
}

func everyCut(g, h *csr.Graph) *Result {
	r, a, b := &Result{Exact: true}, newTable(g), newTable(h)
	lowest, highest := 1.0, 1.0
	for high := 0; a.n > 1 && high < 1<<(a.n-1); high += 1 << a.low { // the last vertex stays outside
		a.fill(high)
		b.fill(high)
		for low, weight := range a.row {
			if ratio := b.row[low] / weight; ratio < lowest || ratio > highest || r.Cuts[0].Vertices == nil && ratio >= 0 {
				r.offer(Cut{members(a.n, func(v int32) bool { return (high|low)>>v&1 == 1 }), weight, b.row[low]})
				highest, lowest = r.Cuts[0].Ratio(), r.Cuts[1].Ratio()
			}
		}
	}
	return r
}
