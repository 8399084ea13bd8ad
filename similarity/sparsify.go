package similarity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/graph/score"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// Passes over all pairs are dear, so the search for a sparsifier runs on a stand-in: a sample of some
// hundreds of edges a vertex. Only the result is certified against all pairs. That keeps far fewer
// edges than multiplying two certificates would, as independent errors add in their squares.

// attempts ends a run whose claims keep failing.
const attempts = 4

// Sparsify is [spectral.Sparsify] for an implied graph, in some forty passes over its pairs. The
// result has no EdgeIDs. Raw and KeepWeights are errors, as they need every edge at hand.
//
// To embed or partition the result, give [Graph.Multiply] as the option Original.
func Sparsify(ctx context.Context, g *Graph, opts *spectral.Options) (*spectral.Result, error) {
	asked := *cmp.Or(opts, &spectral.Options{})
	if err := asked.Validate(); err != nil {
		return nil, err
	}
	if g == nil || asked.Raw || asked.KeepWeights {
		return nil, &wgraph.ArgumentError{Name: "the run", Value: "raw, with kept weights, or without a graph", Want: "a normal one for a graph that a kernel implies"}
	}
	s, err := newSearch(g, asked)
	if err != nil {
		return nil, err
	}
	// The margin is a twentieth of the spread or so, and the error half of it.
	if asked.Keep < 1 && int64(asked.Edges) < g.NumEdges() {
		if !s.fitsWhole() {
			s.Graph = g.inSinglePrecision(min(s.margin/50, 0.002))
		}
		if s.Graph, err = s.screened(ctx, 10*s.margin, asked.Progress); err != nil {
			return nil, err
		}
	}
	for attempt := 1; ; attempt++ {
		r, done, err := s.try(ctx, attempt == attempts)
		if err != nil {
			return nil, err
		} else if done {
			r.Graph = renumbered(r.Graph, g.places())
			return r, nil
		}
	}
}

// search is what one attempt hands on to the next.
type search struct {
	*Graph
	asked  spectral.Options
	spread float64 // ln(λ_max/λ_min) that is allowed; 0 under a budget
	risk   *bounds.Risk
	pairs  int64 // with a weight, the faint ones too

	density float64 // the stand-in's edges a vertex
	margin  float64 // between the spread against it and the one claimed
	key     rng.Key
}

func newSearch(g *Graph, asked spectral.Options) (*search, error) {
	s := &search{Graph: g, pairs: g.NumEdges(), risk: bounds.NewRisk(asked.FailureProbability), key: rng.New(asked.Seed, "similarity")}
	n, m, forest := float64(g.NumVertices()), float64(g.NumEdges()), g.NumVertices()-g.components
	if asked.Keep > 0 {
		if asked.Edges = int(min(csr.MaxSize, asked.Keep*m+1e-6)); asked.Edges < forest {
			return nil, &wgraph.ArgumentError{Name: "keep", Value: asked.Keep, Want: fmt.Sprintf("enough for %d edges, to keep the components connected", forest)}
		}
		asked.Keep = 0
	}
	expected := float64(asked.Edges) / n // edges a vertex of the result
	switch {
	case asked.Extra != nil:
		expected = 1 + *asked.Extra
	case asked.Condition > 0:
		s.spread = math.Log(asked.Condition) * (1 - 1e-9)
	case asked.Edges == 0:
		asked.Epsilon = cmp.Or(asked.Epsilon, fit.DefaultEpsilon)
		s.spread = bounds.Budget(asked.Epsilon)
	}
	if s.spread > 0 {
		expected = 2 / math.Pow(bounds.Epsilon(s.spread), 2)
	}
	// The stand-in adds about 0.7/times to the error. A large one has less, to save memory.
	times := min(32, max(16, 1.7e6/n))
	s.asked, s.density = asked, times*max(expected, 4)
	s.margin = (0.02 + 0.7/times) * min(2, bounds.Budget(min(0.9, math.Sqrt(2/expected))))
	if s.spread > 0 {
		s.margin = min(s.margin, s.spread/10)
	}
	return s, nil
}

// try sparsifies a stand-in, and certifies the result against the graph. It is done if that meets
// what was asked, or if it is the last.
func (s *search) try(ctx context.Context, last bool) (r *spectral.Result, done bool, err error) {
	s.key = s.key.Sub(0)
	standIn, whole, err := s.standIn(ctx)
	if err != nil {
		return nil, false, err
	}
	// The stand-in's own certificate has the whole risk, so it counts only if it is the first.
	whole = whole && s.risk.Spent() == 0
	margin, inner := s.margin, s.asked
	if whole {
		margin = min(5*s.inexact, s.spread/2)
	}
	if inner.Condition > 0 {
		inner.Condition = math.Exp(s.spread - margin)
	} else if s.spread > 0 {
		inner.Epsilon = bounds.Epsilon(s.spread - margin)
	}
	if r, err = spectral.Sparsify(ctx, (*wgraph.Graph)(standIn), &inner); err != nil {
		return nil, false, err
	}
	if r.EdgeIDs = nil; r.Graph.NumEdges() == standIn.M() && int64(standIn.M()) < s.pairs {
		r.Warnings = nil // they would call it the input
	}
	for i, warning := range r.Warnings { // the margin is not the caller's concern
		if inner.Condition > 0 {
			r.Warnings[i] = strings.ReplaceAll(warning, fmt.Sprint(inner.Condition), fmt.Sprint(s.asked.Condition))
		} else if s.spread > 0 {
			r.Warnings[i] = strings.ReplaceAll(warning, fmt.Sprint(inner.Epsilon), fmt.Sprint(s.asked.Epsilon))
		}
	}
	if r.Bounds == nil {
		return r, true, nil
	}
	proved := bounds.Of(r.Bounds)
	if !whole {
		if proved, err = s.certify(ctx, r, standIn, last); err != nil {
			return nil, false, err
		}
	}
	if proved = s.allowing(proved); s.asked.Condition == 0 && s.spread > 0 && proved.Epsilon() > s.asked.Epsilon {
		proved = centre(r, proved)
	}
	r.Bounds = (*laplacian.Bounds)(proved.Public())
	if done = proved.Low > 0 && s.meets(r.Bounds); !done && (last || whole) {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the result is certified only to ε = %s; try another seed", phrase.Above(r.Bounds.Epsilon)))
	}
	s.margin, s.density = min(2*s.margin, cmp.Or(s.spread/2, math.Inf(1))), 1.5*s.density
	return r, done || last || whole, nil
}

// centre scales a result to the least error, and returns its new bounds.
func centre(r *spectral.Result, b bounds.Range) bounds.Range {
	h, b := fit.Centred((*csr.Graph)(r.Graph), b)
	r.Graph = (*wgraph.Graph)(h)
	return b
}

func (s *search) meets(b *laplacian.Bounds) bool {
	if s.asked.Condition > 0 {
		return b.ConditionNumber() <= s.asked.Condition
	}
	return s.spread == 0 || b.Epsilon <= s.asked.Epsilon
}

// allowing turns bounds against the weights as computed into bounds against the kernel.
func (g *Graph) allowing(b bounds.Range) bounds.Range { return b.Lowered(g.inexact).Raised(g.inexact) }

// fitsWhole reports whether the graph is hardly larger than a stand-in.
func (s *search) fitsWhole() bool {
	return s.NumVertices() == 0 || float64(s.source.Edges()) <= 1.25*s.density*float64(s.NumVertices())
}

// standIn samples the graph, or copies it whole.
func (s *search) standIn(ctx context.Context) (h *csr.Graph, whole bool, err error) {
	edges.Counter("sampling pairs", s.asked.Progress)()
	n, size := s.NumVertices(), s.density*float64(s.NumVertices())
	if min(size, float64(s.source.Edges())) > csr.MaxSize/2 {
		return nil, false, &wgraph.ArgumentError{Name: "the size asked for", Value: "too large", Want: "a larger ε, or fewer edges"}
	}
	if s.fitsWhole() {
		list, err := edges.Load(ctx, s.source)
		return csr.FromEdges(n, list), true, err
	}
	h, err = s.sample(ctx, s.source, s.density, s.key.Sub(1))
	return h, false, err
}

// sample draws so many edges a vertex from the graph or its stand-in, and gives them the graph's degrees.
func (s *search) sample(ctx context.Context, src edges.Source, density float64, key rng.Key) (*csr.Graph, error) {
	drawn, err := score.Sample(ctx, src, s.source.survey, density, 1.1*density, key)
	if err != nil {
		return nil, err
	}
	return drawn.Graph(s.NumVertices(), drawn.Balanced(s.source.survey.Degrees, sample.Closely)), nil
}

// certify centres a result that is certified against the stand-in, and bounds it against the graph.
// Unless it is the last, a claim that is refuted gives no bound.
func (s *search) certify(ctx context.Context, r *spectral.Result, standIn *csr.Graph, last bool) (proved bounds.Range, err error) {
	claim, widen := bounds.Of(r.Bounds), math.Exp(s.margin/2-2*s.inexact)
	claim.Low, claim.High = claim.Low/widen, claim.High*widen
	claim = centre(r, claim)
	h := (*csr.Graph)(r.Graph)
	opts := certify.Options{Risk: s.risk, Key: s.key.Sub(2), OnStep: edges.Counter("certifying", s.asked.Progress)}
	if claim.Weak() {
		opts.Slack = 0.02
	} else {
		like, err := s.between(ctx, standIn, h)
		if err != nil {
			return proved, err
		}
		verdict, err := certify.Confirm(ctx, s.forCertificate(), h, like, claim, opts)
		if verdict == proof.Certified || err != nil {
			return s.risk.Proved(claim.Low, claim.High), err
		} else if verdict == proof.Refuted && !last && s.spread > 0 {
			return bounds.Range{High: math.Inf(1)}, nil
		}
		opts.Goal = claim.Epsilon()
	}
	c, err := certify.Compare(ctx, s.source, h, opts)
	if err != nil {
		return proved, err
	}
	return c.Range, nil
}

// between returns the graph to factor for a certificate. The high bound is quickest to prove with a
// factor of the kernel's graph, and the low one with a factor of h. A mixture of the two saves up to a
// quarter of the passes, which pays for the larger factor if the pairs are many.
func (s *search) between(ctx context.Context, standIn, h *csr.Graph) (*csr.Graph, error) {
	const manyPairs, share = 500, 0.5 // for each edge of h; of the kernel's graph
	if s.source.Edges() < manyPairs*int64(h.M()) {
		return h, nil
	}
	thinned, err := s.sample(ctx, edges.InMemory(standIn), 2*float64(h.M())/float64(h.N()), s.key.Sub(3))
	if err != nil {
		return nil, err
	}
	sum := h.AppendEdges(nil)
	thinned.Each(func(_, u, v int32, w float64) { sum = append(sum, csr.Edge{U: u, V: v, W: share * w}) })
	return csr.FromEdges(h.N(), sum), nil
}
