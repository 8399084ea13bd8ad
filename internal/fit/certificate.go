package fit

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
)

// certificate is the checker that proves spectral bounds.
type certificate struct{ job *Job }

func (c certificate) adjust(p plan) plan {
	p.limit, p.goal, p.seen = c.job.Limit, less(c.job.Limit, p.Accuracy), 1
	return p
}

func (c certificate) estimate(_ context.Context, t *trial, _ *pencil.Pencil) (float64, error) {
	if c.job.KeepWeights {
		return c.job.errorOf(t.Ratios[bounds.Low], t.Ratios[bounds.High]), nil
	}
	return t.Error(), nil
}

func (c certificate) check(ctx context.Context, t *trial, p *pencil.Pencil, claim float64) (*outcome, proof.Verdict, error) {
	pair, j := p.ForProof(), c.job
	if pair.Small() {
		_, proved, err := pair.Exact(ctx, t.X)
		if err != nil || math.IsInf(proved[bounds.High], 1) { // the factor is of too poor a sample
			return nil, proof.Undecided, err
		}
		return &outcome{graph: t.Graph(), bounds: &bounds.Range{Low: proved[bounds.Low], High: proved[bounds.High]}}, proof.Certified, nil
	}
	claimed := bounds.Range{Low: 1 - claim, High: 1 + claim}
	for claimed.Epsilon() > claim { // by rounding
		claimed.Low, claimed.High = math.Nextafter(claimed.Low, 1), math.Nextafter(claimed.High, 1)
	}
	steps := proof.StepsFor(t.Factor, (claim-t.Error())/claim)
	verdicts, err := pair.Certify(ctx, [2]float64{claimed.High, claimed.Low}, t.X, steps, j.risk, j.Key.Sub(keyCertificate))
	switch {
	case err != nil || slices.Contains(verdicts[:], proof.Refuted):
		return nil, proof.Refuted, err
	case slices.Contains(verdicts[:], proof.Undecided):
		return nil, proof.Undecided, nil
	}
	return &outcome{graph: t.Graph(), bounds: new(j.risk.Proved(claimed.Low, claimed.High))}, proof.Certified, nil
}

func (c certificate) measure(ctx context.Context, h *csr.Graph, opts certify.Options) (*outcome, error) {
	j := c.job
	if j.Unchecked {
		return &outcome{graph: h}, nil
	}
	var plain, tight bool
	if opts.Slack > 0 {
		plain, tight = j.isPlain(h)
	}
	if tight { // the low side can have the slack of both
		opts.KnownHigh, opts.Slack = 1, 2*opts.Slack
	}
	compared, err := j.compare(ctx, h, opts)
	if err != nil {
		return nil, err
	} else if plain {
		compared.High = min(compared.High, 1)
	}
	return &outcome{graph: h, bounds: new(compared.Range)}, nil
}

func (j *Job) compare(ctx context.Context, h *csr.Graph, opts certify.Options) (*certify.Comparison, error) {
	opts.Risk, opts.Key, opts.OnStep = j.risk, j.Key.Sub(keyCompare), edges.Counter("certifying", j.Progress)
	return certify.Compare(ctx, j.Source, h, opts)
}

// isPlain reports whether h has G's own weights, so that λ_max is at most 1; and whether a vertex keeps
// all its edges too, so that it is no less.
func (j *Job) isPlain(h *csr.Graph) (plain, tight bool) {
	ids, kept, lost := j.Graph.Locate(h), make([]bool, h.N()), make([]bool, h.N())
	next := 0
	plain = true
	j.Graph.Each(func(id, u, v int32, w float64) {
		if next < len(ids) && ids[next] == int(id) {
			plain, kept[u], kept[v] = plain && h.Weight(int32(next)) == w, true, true
			next++
		} else {
			lost[u], lost[v] = true, true
		}
	})
	for v := range kept {
		tight = tight || plain && kept[v] && !lost[v]
	}
	return plain, tight
}
