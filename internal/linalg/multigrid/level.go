package multigrid

import (
	"slices"

	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// level is a graph with each edge in the rows of both its ends. The rows are cut into chunks, which
// are worked on at the same time: smoothing is Gauss-Seidel within a chunk, and Jacobi between them.
// Assembly code relies on the layout of the first four fields.
type level struct {
	rows    []row // with one more, which ends the last
	heads   []int32
	weights []float32 // those of a row start at its first arc & mask
	mask    int32     // 0 if all weights are 1, so that the rows share them; else all bits
	chunks  []int32   // their bounds
}

// row locates a vertex's arcs: from first, those to earlier vertices of its chunk; from outer, those
// to other chunks; from later, the rest. Assembly code relies on its layout.
type row struct {
	first, outer, later int32
	slack               float32 // added to the degree, to damp a row that is mostly Jacobi's
	inverse             float32 // of the degree with the slack; 0 without edges
}

const (
	// The bounds of a chunk's work: enough to be worth a thread, and few enough rows for its cache.
	leastChunk, largestChunk = 1 << 15, 1 << 20
	// lookAhead is how many arcs ahead the assembly code fetches. The heads are padded at both ends.
	lookAhead = 48
)

// workOf is the cost of a pass, in arcs.
func workOf(rows, arcs int) int { return 4*rows + arcs }

func (l *level) size() int { return len(l.rows) - 1 }
func (l *level) work() int { return workOf(l.size(), int(l.rows[l.size()].first)) }

// arcs returns the heads and weights of a range of arcs within a row.
func (l *level) arcs(lo, hi int32) ([]int32, []float32) {
	heads := l.heads[lo:hi]
	return heads, l.weights[lo&l.mask:][:len(heads)]
}

func (l *level) arcsOf(u int32) ([]int32, []float32) {
	return l.arcs(l.rows[u].first, l.rows[u+1].first)
}

// each calls fn for all chunks in parallel.
func (l *level) each(fn func(chunk, lo, hi int)) {
	if len(l.chunks) == 2 {
		fn(0, 0, l.size())
		return
	}
	par.Do(len(l.chunks)-1, func(c int) { fn(c, int(l.chunks[c]), int(l.chunks[c+1])) })
}

// allocate makes room for the arcs, once the rows have their first.
func (l *level) allocate(weighted bool) {
	arcs := int(l.rows[l.size()].first)
	l.heads = large.Make[int32](arcs + 2*lookAhead)[lookAhead:]
	if weighted {
		l.weights, l.mask = large.Make[float32](arcs), -1
		return
	}
	longest := int32(0)
	for u := range l.size() {
		longest = max(longest, l.rows[u+1].first-l.rows[u].first)
	}
	l.weights = slices.Repeat([]float32{1}, int(longest))
}

// arrange sorts each row's arcs into their three kinds, and fills in the rest of the row. It returns
// the share of the weight that is between chunks.
func (l *level) arrange() float64 {
	sums := make([][2]float64, len(l.chunks))
	l.each(func(chunk, lo, hi int) {
		var spareHeads []int32
		var spareWeights []float32
		var crossing, total float64
		for u := int32(lo); u < int32(hi); u++ {
			heads, weights := l.arcsOf(u)
			if len(heads) > len(spareHeads) {
				spareHeads, spareWeights = make([]int32, 2*len(heads)), make([]float32, 2*len(heads))
			}
			// Earlier arcs stay, outer ones go to the front of the spares, and later ones to their back.
			// Each is written to all three places, as a branch would be mispredicted.
			earlier, outer, later := 0, 0, len(heads)-1
			for i, v := range heads {
				heads[earlier], spareHeads[outer], spareHeads[later] = v, v, v
				if l.mask != 0 {
					w := weights[i]
					weights[earlier], spareWeights[outer], spareWeights[later] = w, w, w
				}
				before, after := within(v, int32(lo), u), within(v, u, int32(hi))
				earlier, outer, later = earlier+before, outer+1-before-after, later-after
			}
			copy(heads[earlier+copy(heads[earlier:], spareHeads[:outer]):], spareHeads[later+1:])
			degree, outside := float64(len(heads)), float64(outer)
			if l.mask != 0 {
				copy(weights[earlier+copy(weights[earlier:], spareWeights[:outer]):], spareWeights[later+1:])
				degree, outside = sum(weights), sum(spareWeights[:outer])
			}
			r := &l.rows[u]
			r.outer, r.later = r.first+int32(earlier), r.first+int32(earlier+outer)
			if 2*outside > degree {
				r.slack = float32((2*outside - degree) / 4)
			}
			if degree > 0 {
				r.inverse = float32(1 / (degree + float64(r.slack)))
			}
			crossing, total = crossing+outside, total+degree
		}
		sums[chunk] = [2]float64{crossing, total}
	})
	var crossing, total float64
	for _, s := range sums {
		crossing, total = crossing+s[0], total+s[1]
	}
	return crossing / total
}

// within returns 1 if lo ≤ v < hi, and otherwise 0.
func within(v, lo, hi int32) int { return int(uint32((v-hi)&^(v-lo)) >> 31) }

func sum(weights []float32) (total float64) {
	for _, w := range weights {
		total += float64(w)
	}
	return total
}
