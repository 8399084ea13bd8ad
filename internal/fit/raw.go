package fit

import (
	"cmp"
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// RawConstant returns a paper's oversampling constant published/ε², or what the caller put in its place.
func (j *Job) RawConstant(published float64) float64 {
	return cmp.Or(j.Oversample, published/(j.Limit*j.Limit))
}

// Independent is the raw run that keeps each edge with probability c·w·estimate.
func (j *Job) Independent(ctx context.Context, estimates []float64, c float64) (*Result, error) {
	return j.AsIs(ctx, sample.Independent(j.Graph, estimates, c, rng.New(j.Seed, "raw")))
}

// AsIs returns the sample as it is, with its error unless the job is unchecked.
func (j *Job) AsIs(ctx context.Context, h *csr.Graph) (*Result, error) {
	if h.Equal(j.Graph) {
		return j.result(j.whole()), nil
	}
	out, err := j.newChecker().measure(ctx, j.rounded(h), certify.Options{Goal: j.Limit})
	if err != nil {
		return nil, err
	}
	r := j.result(out)
	if r.Bounds != nil && r.Bounds.Epsilon > j.Limit {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the raw sample is certified only to ε = %s, not %g; raise the oversampling constant", phrase.Above(r.Bounds.Epsilon), j.Limit))
	}
	if r.WorstCut != nil && r.WorstCut.Error > j.Limit {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the raw sample has a cut with an error of at least %s, above %g; raise the oversampling constant", phrase.Below(r.WorstCut.Error), j.Limit))
	}
	return r, nil
}
