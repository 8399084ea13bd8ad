package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/linalg/proof"
)

// cutSearch is the checker that looks for the worst cut. It proves nothing, except on a tiny graph.
type cutSearch struct {
	job      *Job
	searcher *cutsearch.Searcher
	searches uint64
}

func (c *cutSearch) adjust(p plan) plan {
	if p.limit = c.job.Limit * (1 - searchMargin); c.job.Source.Vertices() <= cutsearch.ExactLimit {
		p.limit = c.job.Limit * (1 - exactSearchMargin)
	}
	p.goal, p.seen, p.tolerance = p.limit*quickSearchShare, cutShare, max(p.tolerance, searchTolerance)
	return p
}

func (c *cutSearch) search(ctx context.Context, h *csr.Graph, guides [2][][]float64, known *cutsearch.Result, effort cutsearch.Effort) (*outcome, error) {
	c.searches++
	cuts, err := c.searcher.Search(ctx, h, guides, known, effort, c.job.Key.Sub(keySearch).Sub(c.searches))
	return &outcome{graph: h, cuts: cuts}, err
}

func (c *cutSearch) estimate(ctx context.Context, t *trial, p *pencil.Pencil) (float64, error) {
	p.OnStep()
	out, err := c.search(ctx, t.Graph(), p.Guides(t.X), t.cuts, cutsearch.Quick)
	if err != nil {
		return 0, err
	}
	t.cuts = out.cuts
	return optimise.Centred(out.ratios()), nil
}

func (c *cutSearch) check(ctx context.Context, t *trial, p *pencil.Pencil, _ float64) (*outcome, proof.Verdict, error) {
	out, err := c.search(ctx, t.Graph(), p.Guides(t.X), t.cuts, cutsearch.Thorough)
	return out, proof.Certified, err
}

func (c *cutSearch) measure(ctx context.Context, h *csr.Graph, opts certify.Options) (*outcome, error) {
	compared, err := c.job.compare(ctx, h, opts)
	if err != nil {
		return nil, err
	}
	return c.search(ctx, h, compared.Guides(), nil, cutsearch.Thorough)
}
