package similarity

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/similarity/internal/nearest"
	"github.com/specsparse/specsparse/wgraph"
)

// table is a copy of the caller's rows, without their zeros.
type table struct{ nearest.Sparse }

func tableOf(rows mat.Matrix) (*table, error) {
	if rows == nil {
		return nil, &wgraph.ArgumentError{Name: "rows", Value: nil, Want: "a matrix"}
	}
	n, dims := rows.Dims()
	each := func(fn func(i, j int, x float64)) {
		for i := range n {
			for j := range dims {
				fn(i, j, rows.At(i, j))
			}
		}
	}
	if sparse, ok := rows.(mat.NonZeroDoer); ok {
		each = sparse.DoNonZero
	}
	var bad error
	count := 0
	each(func(i, j int, x float64) {
		if bad == nil && !(math.Abs(x) <= 1e100) {
			wayOut := "scale the table down"
			if math.IsNaN(x) || math.IsInf(x, 0) {
				wayOut = "fill in missing values, or leave out their rows"
			}
			bad = &wgraph.ArgumentError{Name: fmt.Sprintf("the value in row %d, column %d", i, j), Value: x, Want: "a number within ±1e100; " + wayOut}
		}
		if x != 0 {
			count++
		}
	})
	if size := max(count, n, dims); size > csr.MaxSize {
		bad = cmp.Or[error](bad, &wgraph.ArgumentError{Name: "the size of the table", Value: size, Want: "at most 2147483647 rows, columns and values"})
	}
	if bad != nil {
		return nil, bad
	}
	// Collect sorts the rows, and adds up a cell that is listed twice.
	cells := csr.Collect(n, true, func(fn func(u, v int32, w float64)) {
		each(func(i, j int, x float64) {
			if x != 0 {
				fn(int32(i), int32(j), x)
			}
		})
	})
	t := &table{nearest.Sparse{Half: cells.Upper(), Dims: dims}}
	if t.Weights == nil {
		t.Weights = slices.Repeat([]float64{1}, len(t.Ends))
	}
	return t, nil
}

// warnings says if no kernel can tell the rows apart. Two rows have only one split, whatever they hold.
func (t *table) warnings() []string {
	if t.N() <= 2 {
		return nil
	}
	for v := 1; v < t.N(); v++ {
		if !slices.Equal(t.Row(int32(v)), t.Row(0)) || !slices.Equal(t.Values(v), t.Values(0)) {
			return nil
		}
	}
	return []string{"all rows are the same, so any clusters or coordinates are arbitrary"}
}

// copied returns the table with values of its own.
func (t *table) copied() *table {
	c := *t
	c.Weights = slices.Clone(t.Weights)
	return &c
}

// expand writes a row in full, and returns it.
func (t *table) expand(row []float64, v int) []float64 {
	clear(row[:t.Dims])
	for i, x := range t.Values(v) {
		row[t.Row(int32(v))[i]] = x
	}
	return row[:t.Dims]
}

// isDense reports whether products are quicker from rows in full, at some fifty terms for the price of one.
func (t *table) isDense() bool {
	density := float64(len(t.Ends)) / (float64(t.N()) * float64(t.Dims))
	return density*density > 1.0/50
}

// distance is accurate at any scale.
func (t *table) distance(u, v int) float64 {
	const small = 0x1p-600 // the least float64 has a square in this unit
	if square := t.SquaredDistance(u, v, 1); square > underflow {
		return math.Sqrt(square)
	}
	return small * math.Sqrt(t.SquaredDistance(u, v, small))
}

func squaredLength(x []float64) (sum float64) {
	for _, value := range x {
		sum = math.FMA(value, value, sum)
	}
	return sum
}
