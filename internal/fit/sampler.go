package fit

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/solve"
)

// Sampler is a method's way of choosing edges.
type Sampler interface {
	// Draw returns a sample with the graph's components. With oversampling constant c it should
	// have about c edges a vertex, and share most of them with the samples for nearby constants. A
	// constant near zero gives a spanning forest.
	Draw(ctx context.Context, c float64) (*sample.Sample, error)
}

// Scored returns the sampler that takes each edge with probability c times its leverage.
func (p *Problem) Scored(scores *sample.Scores) Sampler { return &scored{problem: p, scores: scores} }

// ByResistance is Scored for scores that are resistances already, and so are never mended.
func (p *Problem) ByResistance(r *solve.Resistances) Sampler {
	return &scored{problem: p, scores: &sample.Scores{Runs: r.Runs}, mended: true}
}

type scored struct {
	problem  *Problem
	scores   *sample.Scores
	mended   bool    // the scores have been raised to the resistances
	tunedFor float64 // an error, or 0
	reach    float64 // of the last pool
	pool     *sample.Pool
}

func (s *scored) Draw(ctx context.Context, c float64) (*sample.Sample, error) {
	// Select needs spare candidates to even out the degrees.
	if s.pool == nil || s.pool.Reach < 1.4*c && int64(len(s.pool.Candidates)) < s.problem.Source.Edges() {
		if _, err := s.fill(ctx, c); err != nil {
			return nil, err
		}
	}
	return s.pool.Select(c), nil
}

// largePool is a size at which a pool's memory matters more than the time to make it again.
const largePool = 1 << 19

// rest frees a large pool, as the first sample is usually the last.
func (s *scored) rest() {
	if s.pool != nil && len(s.pool.Candidates) > largePool {
		s.pool = nil
	}
}

// fill makes a pool for constants near c, and returns the one predicted for the error tuned for.
func (s *scored) fill(ctx context.Context, c float64) (predicted float64, err error) {
	p := s.problem
	p.Report("sampling", 0, 0)
	if s.pool = nil; s.reach < 1.4*c {
		s.reach = max(8, 1.8*c)
	}
	s.pool, err = sample.NewPoolWithin(ctx, p.Source, p.Survey.Degrees, s.scores, s.reach, p.Key.Sub(keyPool), p.MostCandidates)
	if err != nil || s.tunedFor == 0 {
		return c, err
	}
	return s.pool.Tune(s.tunedFor, 0.8*ramanujan(s.tunedFor)), nil
}

// Procedure returns the sampler for a method that chooses its edges by a procedure of its own. The
// heaviest edges that join the components of a sample are added to it.
func (p *Problem) Procedure(draw func(ctx context.Context, c float64) (*sample.Sample, error)) Sampler {
	return &procedure{p.Source, draw}
}

type procedure struct {
	source edges.Source
	draw   func(ctx context.Context, c float64) (*sample.Sample, error)
}

func (p *procedure) Draw(ctx context.Context, c float64) (*sample.Sample, error) {
	s, err := p.draw(ctx, c)
	if err != nil {
		return nil, err
	}
	sets := unionfind.New(p.source.Vertices())
	for _, e := range s.Edges {
		sets.Union(e.U, e.V)
	}
	links, _, err := edges.Connect(ctx, p.source, sets)
	return s.With(links), err
}
