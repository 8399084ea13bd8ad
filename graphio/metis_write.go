package graphio

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// metisMaxTotal is the most that the edges may weigh together. METIS adds up the weights of both
// directions in a signed 32-bit integer.
const metisMaxTotal = math.MaxInt32 / 2

// wholeWeight returns what METIS is given for the weight w.
func wholeWeight(w, factor float64) float64 { return max(1, math.Round(w*factor)) }

// roundingError returns the largest relative error of a whole weight.
func roundingError(weights []float64, factor float64) (worst float64) {
	for _, w := range weights {
		worst = max(worst, math.Abs(wholeWeight(w, factor)/factor-w)/w)
	}
	return worst
}

// metisFactor returns the least power of ten from 1 up that makes the positive weights whole or,
// if the sum leaves no room for one, the largest factor of two digits that it does leave room for.
func metisFactor(weights []float64) float64 {
	heaviest, relativeTotal := slices.Max(weights), 0.0
	for _, w := range weights {
		relativeTotal += w / heaviest
	}
	for factor := 1.0; factor*heaviest*relativeTotal <= metisMaxTotal && factor < 1e22; factor *= 10 {
		if !slices.ContainsFunc(weights, func(w float64) bool { return wholeWeight(w, factor)/factor != w }) {
			return factor
		}
	}
	// Rounding adds less than 1 to each weight.
	largest := min(float64(metisMaxTotal-len(weights))/relativeTotal/heaviest, 1e308)
	digits := strconv.FormatFloat(largest, 'e', 16, 64)
	factor, _ := strconv.ParseFloat(digits[:len("1.2")]+digits[len("1.")+16:], 64)
	return factor
}

// scaleForMETIS returns the factor for the weights, and a warning unless they stay as they are.
func scaleForMETIS(weights []float64) (factor float64, warnings []string, err error) {
	switch {
	case len(weights) == 0:
		return 1, nil, nil
	case slices.Min(weights) == 0:
		return 0, nil, &wgraph.ArgumentError{Name: "format", Value: METIS, Want: "one that can hold an edge of length zero, such as mtx"}
	case len(weights) >= metisMaxTotal:
		return 0, nil, &wgraph.ArgumentError{Name: "format", Value: METIS, Want: "one that can hold so many weighted edges, such as mtx"}
	}
	factor = metisFactor(weights)
	const scaled = "METIS takes only whole weights with a 32-bit sum: multiplied them by %v"
	if worst := roundingError(weights, factor); worst > 0 {
		warnings = append(warnings, fmt.Sprintf(scaled+"; rounding changes each weight, and so each cut and eigenvalue, by a relative error of up to %.3g", factor, worst))
	} else if factor != 1 {
		warnings = append(warnings, fmt.Sprintf(scaled+"; rounding adds no error", factor))
	}
	return factor, warnings, nil
}

// writeMETIS writes a line of neighbours for each vertex.
func writeMETIS(ctx context.Context, w io.Writer, graph *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	g := (*csr.Graph)(graph)
	_, _, weights := g.Rows()
	factor, warnings, err := scaleForMETIS(weights)
	if err != nil {
		return nil, err
	}
	if g.M() == 0 {
		warnings = append(warnings, "the graph has no edges, and METIS's own programs refuse such a file")
	}
	marks, header := metisComment+"\n", fmt.Sprintf("%d %d", g.N(), g.M())
	if factor != 1 {
		marks += fmt.Sprintf("%s%v\n", scaleComment, factor)
	}
	if g.Weighted() {
		header += " 001"
	}
	if err := writeHeader(w, marks, names, header+"\n"); err != nil {
		return nil, err
	}
	a := g.Adjacency()
	return warnings, writeByVertex(ctx, w, g, opts.Progress, func(dst []byte, u int) []byte {
		for i := a.Start[u]; i < a.Start[u+1]; i++ {
			if i > a.Start[u] {
				dst = append(dst, ' ')
			}
			if dst = strconv.AppendInt(dst, int64(a.To[i])+1, 10); g.Weighted() {
				dst = appendWeight(append(dst, ' '), wholeWeight(weights[a.Edge[i]], factor))
			}
		}
		return append(dst, '\n')
	})
}
