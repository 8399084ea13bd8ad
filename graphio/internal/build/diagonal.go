package build

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/cells"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// diagonal holds the entries on that of a Laplacian.
type diagonal struct {
	keys   []entry.Key
	values []float64
}

// take moves a block's diagonal entries out of its weights.
func (d *diagonal) take(b *entry.Block) {
	for i, w := range b.Weights {
		if b.Ends[2*i] == b.Ends[2*i+1] && w != 0 {
			d.keys, d.values, b.Weights[i] = append(d.keys, b.Ends[2*i]), append(d.values, w), 0
		}
	}
}

// excess is cells.Excess, once the keys are vertices. A file that gives no diagonal has none.
func (d *diagonal) excess(s *entry.Scanner, degrees func() []float64) []float64 {
	if len(d.keys) == 0 || !s.Opts.IsLaplacian() {
		return nil
	}
	sums := degrees()
	entries := make([]float64, len(sums))
	for i, v := range d.keys {
		entries[v] += d.values[i]
	}
	return cells.Excess(entries, sums)
}

// settle keeps an excess as the ground if that is asked for, and otherwise says that it is dropped.
func settle(s *entry.Scanner, excess []float64, names *naming.List) error {
	short := slices.IndexFunc(excess, func(w float64) bool { return !(w >= 0 && w <= math.MaxFloat64) })
	switch rows := countIf(excess, func(w float64) bool { return w != 0 }); {
	case rows == 0:
	case s.Opts.Ground && short >= 0:
		return fault.New("each diagonal entry must be finite, and at least the sum of its row's weights; if the file was rounded, write it with more digits, or without its diagonal",
			"the row of vertex %s sums to %.3g, so the matrix is no Laplacian, with or without a ground", fault.Excerpt([]byte(names.Name(short))), excess[short])
	case s.Opts.Ground:
		s.Ground = excess
	case short >= 0:
		s.Warn("dropped the diagonal, though it is not the sum of the weights in %s, and is below it at vertex %s: the graph is that of the other entries",
			fault.Count(rows, "row", "rows"), fault.Excerpt([]byte(names.Name(short))))
	default:
		s.Warn("dropped the excess of the diagonal over the weights in %s: it is an edge to ground, which only %s keeps", fault.Count(rows, "row", "rows"), advice.WithGround)
	}
	return nil
}

func countIf(values []float64, holds func(float64) bool) (count int) {
	for _, x := range values {
		if holds(x) {
			count++
		}
	}
	return count
}

// Finish warns of error values, and of a Laplacian's diagonal that is not the degrees. A stream has had each edge twice
// if as many arcs have gone up as down.
func (f *Forwarder) Finish(s *entry.Scanner, names *naming.List) error {
	warnOfErrorValues(s, names, func() []int { return f.counts })
	s.Opts.Ground = false
	return settle(s, f.diagonal.excess(s, func() []float64 {
		degrees := append(f.sums, make([]float64, names.Len()-len(f.sums))...)
		if f.upwards == 0 {
			floats.Scale(0.5, degrees)
		}
		return degrees
	}), names)
}

// addUp notes what a block of a Laplacian, whose keys are vertices, has on and beside the diagonal.
func (f *Forwarder) addUp(b *entry.Block) {
	f.diagonal.take(b)
	if missing := int(slices.Max(b.Ends)) + 1 - len(f.sums); missing > 0 {
		f.sums = append(f.sums, make([]float64, missing)...)
	}
	for i, w := range b.Weights {
		f.sums[b.Ends[2*i]] += w
		f.sums[b.Ends[2*i+1]] += w
		f.upwards += cmp.Compare(b.Ends[2*i+1], b.Ends[2*i])
	}
}
