package frame

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// roundoff is the range, relative to its values, within which a column is constant: a few last bits,
// as between 0.3 and 0.1 + 0.2, which must not grow into a coordinate.
const roundoff = 0x1p-51

// A spread is what standardize learns of a column.
type spread struct {
	low, high float64
	stored    int
	unit      float64 // a power of two that brings the values near 1, so that no square overflows or vanishes
	// The mean is rough + rest, in that unit. One number could not hold it beside a large offset.
	rough, rest float64
	squares     float64
}

// standardize gives each column the mean 0 and the deviation 1, or only zeros if it is constant. A
// sparse table would fill up if it were centred, so it is only scaled.
func (t *Table) standardize(ctx context.Context) error {
	const spreadBytes = 56
	if err := t.frame.reserve(valueBytes*int64(len(t.values)) + spreadBytes*int64(min(t.width, len(t.values)))); err != nil {
		return err
	}
	width, columns := t.width, t.columns
	if t.start != nil && width > len(columns) { // a declared width may be far above the columns in use
		t.columns, width = renumbered(columns)
		defer func() { t.columns = columns }()
	}
	spreads, n := slices.Repeat([]spread{{low: math.Inf(1), high: math.Inf(-1)}}, width), float64(t.height)
	pass := func(step func(s *spread, x *float64)) {
		_ = t.eachRow(ctx, func(_ int, columns []int, values []float64) { // its error is returned below
			for j, c := range columns {
				step(&spreads[c], &values[j])
			}
		})
	}
	pass(func(s *spread, x *float64) { s.low, s.high, s.stored = min(s.low, *x), max(s.high, *x), s.stored+1 })
	for c := range spreads {
		s := &spreads[c]
		if s.stored < t.height {
			s.low, s.high = min(s.low, 0), max(s.high, 0)
		}
		const leastExponent = -1022 // whose unit is still finite
		if size := max(-s.low, s.high); s.high-s.low > roundoff*size {
			s.unit = math.Ldexp(1, -max(math.Ilogb(size), leastExponent))
		}
	}
	pass(func(s *spread, x *float64) { *x *= s.unit; s.rough += *x / n })
	pass(func(s *spread, x *float64) { s.rest += *x - s.rough })
	for c := range spreads {
		s := &spreads[c]
		zeros := n - float64(s.stored)
		s.rest = (s.rest - zeros*s.rough) / n
		s.squares = zeros * (s.rough + s.rest) * (s.rough + s.rest)
	}
	pass(func(s *spread, x *float64) {
		d := *x - s.rough - s.rest
		if s.squares += d * d; t.start == nil {
			*x = d
		}
	})
	pass(func(s *spread, x *float64) {
		if s.squares == 0 {
			*x = 0
		} else {
			*x /= math.Sqrt(s.squares / n)
		}
	})
	if t.start != nil && !t.frame.Distances {
		t.warn("scaled the columns without centring them, as the table is sparse")
	}
	return ctx.Err()
}

// renumbered returns the columns as numbers below width, with none skipped.
func renumbered(columns []int) (_ []int, width int) {
	number, out := map[int]int{}, make([]int, len(columns))
	for j, c := range columns {
		if _, ok := number[c]; !ok {
			number[c] = len(number)
		}
		out[j] = number[c]
	}
	return out, len(number)
}

// Some columns decide the distances if, in nearly all pairs of rows, each of them differs by more than
// all the others together. A share of the variance would also blame a column for one outlier, or for
// clusters that lie along it.
const (
	nearlyAll     = 0.9
	mostPairs     = 1000      // which measure that share to about 0.01
	fewestPairs   = 30        // and these to 0.05
	sampledValues = 4_000_000 // between them, long rows cost about a tenth of a second
	fewestRows    = 5         // with fewer there are not ten pairs
	mostDeciding  = 3         // more are a scale of their own, and no strays
)

// warnOfScale names the columns that decide the distances, if they are at most half of those in which two rows differ.
func (t *Table) warnOfScale(ctx context.Context) error {
	if t.height < fewestRows {
		return nil
	}
	total, varying := map[int]float64{}, 0
	_ = t.eachPair(ctx, func(columns []int, shares []float64) { // its error is returned below
		varying = max(varying, len(columns))
		for range min(mostDeciding, len(columns)) {
			j := floats.MaxIdx(shares)
			total[columns[j]] += shares[j]
			shares[j] = -1
		}
	})
	widest := slices.SortedFunc(maps.Keys(total), func(a, b int) int { return cmp.Or(cmp.Compare(total[b], total[a]), a-b) })
	widest = widest[:min(mostDeciding, varying/2)]
	pairs, wins := 0, make([]int, len(widest)) // wins[k]: of widest[k] over all that come after it
	err := t.eachPair(ctx, func(columns []int, shares []float64) {
		var own [mostDeciding]float64
		rest := 0.0
		for j, c := range columns {
			if k := slices.Index(widest, c); k >= 0 {
				own[k] = shares[j]
			} else {
				rest += shares[j]
			}
		}
		for k := len(widest) - 1; k >= 0; k-- {
			if own[k] > rest {
				wins[k]++
			}
			rest += own[k]
		}
		pairs++
	})
	for len(widest) > 0 && float64(wins[len(widest)-1]) < nearlyAll*float64(pairs) {
		widest = widest[:len(widest)-1]
	}
	if err == nil && len(widest) > 0 {
		t.blame(slices.Sorted(slices.Values(widest)))
	}
	return err
}

// eachPair visits the same sample of pairs of distinct rows on every call, with the columns in which the
// two differ, and their shares of the squared distance. Evenly spaced rows could fall in step with a grid.
func (t *Table) eachPair(ctx context.Context, visit func(columns []int, shares []float64)) error {
	random := rng.New(0, "pairs of rows").Stream()
	var columns []int
	var shares []float64
	pairs := min(max(sampledValues/(1+len(t.values)/t.height), fewestPairs), mostPairs)
	for pair := 0; pair < pairs && ctx.Err() == nil; pair++ {
		u := random.IntN(t.height)
		a, x := t.row(u)
		b, y := t.row((u + 1 + random.IntN(t.height-1)) % t.height)
		columns, shares = columns[:0], shares[:0]
		for len(a)+len(b) > 0 {
			c, d := math.MaxInt, 0.0
			if len(a) > 0 && (len(b) == 0 || a[0] <= b[0]) {
				c, d, a, x = a[0], x[0]/2, a[1:], x[1:] // halves cannot overflow
			}
			if len(b) > 0 && b[0] <= c {
				c, d, b, y = b[0], d-y[0]/2, b[1:], y[1:]
			}
			if d != 0 {
				columns, shares = append(columns, c), append(shares, math.Abs(d))
			}
		}
		if len(shares) == 0 {
			continue
		}
		largest, sum := floats.Max(shares), 0.0
		for j, d := range shares {
			shares[j] = (d / largest) * (d / largest)
			sum += shares[j]
		}
		for j := range shares {
			shares[j] /= sum
		}
		visit(columns, shares)
	}
	return ctx.Err()
}

// blame warns that some columns decide the distances, in the terms of the file.
func (t *Table) blame(columns []int) {
	var names, without []string
	f, kind := t.frame, "column"
	for _, c := range columns {
		if !f.Transpose {
			names, without = append(names, f.describe(c)), append(without, strconv.Itoa(-1-f.place(c)))
		} else if kind = "row"; t.Titles != nil {
			names = append(names, fault.Excerpt([]byte(t.Titles[c])))
		} else if t.kept != nil {
			names = append(names, strconv.Itoa(t.kept[c]+1))
		} else {
			names = append(names, strconv.Itoa(c+1))
		}
	}
	subject, them := kind+" "+names[0]+" alone decides", "it"
	if len(names) > 1 {
		subject, them = kind+"s "+strings.Join(names, ", ")+" alone decide", "them"
	}
	wayOut := "ReadOptions.Standardize gives the " + kind + "s one scale"
	if !f.Transpose {
		if f.Columns != "" {
			without = slices.Insert(without, 0, f.Columns)
		}
		wayOut += fmt.Sprintf("; ReadOptions{Columns: %q} leaves %s out", strings.Join(without, ","), them)
		if len(columns) == 1 && f.HasText {
			wayOut += fmt.Sprintf(`; ReadOptions{NameColumn: "%d"} names the rows by it if it is an id`, f.place(columns[0])+1)
		}
	}
	t.warn("%s the distances: %s", subject, wayOut)
}
