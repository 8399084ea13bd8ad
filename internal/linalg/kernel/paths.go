package kernel

// Paths are edges whose difference in potential is a sum of several stored values.
type Paths struct {
	Terms   []int32 // a vertex to add, or ^vertex to subtract
	Counts  []int32 // of the terms of each edge, at least 1
	Weights []float64
}

// LaplacePaths adds to y the currents of the edges, at each of their terms. Differences are compensated.
func LaplacePaths(y, x []Vec, p *Paths) {
	bestPaths(y, x, p.Terms, p.Counts, p.Weights[:len(p.Counts)])
}

var bestPaths = availablePaths()[0]

type pathKernel func(y, x []Vec, terms, counts []int32, weights []float64)

func pathsGo(y, x []Vec, terms, counts []int32, weights []float64) {
	for i, count := range counts {
		current := PathSum(x, terms[:count])
		for _, t := range terms[:count] {
			c, at := weights[i]*float64(t>>31|1), &y[t^t>>31]
			for k, d := range current {
				at[k] += float64(c * d)
			}
		}
		terms = terms[count:]
	}
}

// PathSum adds up the terms of one path. The sum is compensated, so it is right to its last place even
// where they cancel.
func PathSum(x []Vec, terms []int32) (d Vec) {
	var lost Vec
	for _, t := range terms {
		sign := float64(t>>31 | 1)
		for k, term := range &x[t^t>>31] {
			term *= sign
			sum := d[k] + term
			part := sum - d[k]
			lost[k] += (d[k] - (sum - part)) + (term - part)
			d[k] = sum
		}
	}
	for k := range d {
		d[k] += lost[k]
	}
	return d
}
