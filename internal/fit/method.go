package fit

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
)

// Method is a way of choosing edges. Job.Scored, Job.ByResistance and Job.Procedure make one.
type Method interface {
	// plan says how much work a sample of this size is to get.
	plan(size int) plan
	// start gets ready for samples with about this error, and predicts their constant.
	start(ctx context.Context, aim float64) (c float64, err error)
	// draw returns a sample with the graph's components. It grows with the constant c, and shares most of
	// its edges with the samples for nearby constants. A constant near zero gives a spanning forest.
	draw(ctx context.Context, c float64) (*sample.Sample, error)
	// weigh returns the weights that optimisation starts from.
	weigh(s *sample.Sample) []float64
	// rescore raises the scores that are too low, if it can, and reports whether it has.
	rescore(ctx context.Context, p *pencil.Pencil) (bool, error)
}

// ramanujan returns the edges a vertex with which the best sparsifier of a large complete graph
// has this error.
func ramanujan(epsilon float64) float64 {
	return (1 + math.Sqrt(1-epsilon*epsilon)) / (epsilon * epsilon)
}

// ramanujanError is the inverse of ramanujan.
func ramanujanError(perVertex float64) float64 {
	return math.Sqrt(2*max(1, perVertex)-1) / max(1, perVertex)
}

// sampling is what the methods share whose constant is about the edges a vertex of a random sample.
type sampling struct{ job *Job }

func (s sampling) plan(size int) plan { return s.job.samplePlan(size) }

func (sampling) start(_ context.Context, aim float64) (float64, error) {
	return ramanujan(min(aim, mostAim)), nil
}

func (s sampling) weigh(drawn *sample.Sample) []float64 {
	if p := s.plan(len(drawn.Edges)); p.Brisk && p.Steps > 0 { // only there does the time show
		return drawn.Balanced(s.job.Survey.Degrees, sample.Roughly)
	}
	return drawn.Balanced(s.job.Survey.Degrees, sample.Closely)
}

func (sampling) rescore(context.Context, *pencil.Pencil) (bool, error) { return false, nil }

// Procedure returns the method that chooses its edges by a procedure of its own, about c a vertex. The
// heaviest edges that join the components of a sample are added to it.
func (j *Job) Procedure(choose func(ctx context.Context, c float64) (*sample.Sample, error)) Method {
	return procedure{sampling{j}, choose}
}

type procedure struct {
	sampling
	choose func(ctx context.Context, c float64) (*sample.Sample, error)
}

func (p procedure) draw(ctx context.Context, c float64) (*sample.Sample, error) {
	s, err := p.choose(ctx, c)
	if err != nil {
		return nil, err
	}
	sets := unionfind.New(p.job.Source.Vertices())
	for _, e := range s.Edges {
		sets.Union(e.U, e.V)
	}
	links, _, err := edges.Connect(ctx, p.job.Source, sets)
	return s.With(links), err
}
