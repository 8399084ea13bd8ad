package laplacian

// Cut is the cut with the largest error that was found.
type Cut struct {
	// Error is |WeightH/WeightG − 1|. It is +Inf if only H has edges across the cut.
	Error float64
	// Exact is true if every cut was tried. Otherwise a search found this one, and Error is only a
	// lower bound on the worst error: evidence, and no proof.
	Exact bool
	// Vertices is the smaller side, in ascending order. It is empty if the graphs are the same.
	Vertices []int
	// WeightG and WeightH are what crosses the cut in each graph.
	WeightG, WeightH float64
}
