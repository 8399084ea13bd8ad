package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
)

// Searching a graph that is already sparse takes longer than any other, and removes next to nothing.

// thrifty reports whether the search ends when little is left to remove.
func (j *Job) thrifty() bool {
	return !j.HasBudget() && !j.Unchecked && j.Effort != Best && j.Source.Edges() > smallGraph && j.thinSteps(j.Limit) == 0
}

// ceiling returns the size from which a sample is not worth a search.
func (j *Job) ceiling() int64 {
	if !j.thrifty() {
		return math.MaxInt64
	}
	return int64((1-leastRemoved)*float64(j.Source.Edges())) + 1
}

// littleToRemove reports, from the degrees alone, that even a hopeful sample has nearly all edges.
func (j *Job) littleToRemove(ctx context.Context) (bool, error) {
	c, ceiling := hopefulConstant/j.Limit, float64(j.ceiling())
	if j.Search {
		c *= cutShare
	}
	if !j.thrifty() || c*float64(j.Source.Vertices()) < ceiling { // the floors add up to at most n
		return false, nil
	}
	size, err := j.sizeByDegrees(ctx, c)
	return size >= ceiling, err
}

// sizeByDegrees returns the edges of a sample with the constant c, if the degrees tell all the leverages.
func (j *Job) sizeByDegrees(ctx context.Context, c float64) (size float64, err error) {
	degrees := j.Survey.Degrees
	err = edges.Each(ctx, j.Source, func(e csr.Edge) { size += min(1, c*sample.Floor(e.W/degrees[e.U], e.W/degrees[e.V])) })
	return size, err
}

// belowCeiling shrinks a first sample that spares too little, as far as a hopeful one. Only a sample that has failed shows
// that none will do.
func (r *run) belowCeiling(ctx context.Context, s *sample.Sample, c float64) (_ *sample.Sample, _ float64, err error) {
	for least := hopefulConstant / r.Limit; err == nil && int64(len(s.Edges)) >= r.ceiling() && c > least; {
		c = max(least, c*gloomyStep)
		s, err = r.draw(ctx, c)
	}
	return s, c, err
}
