package similarity

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/support"
)

// weighed is a source after the pass that counts its edges.
type weighed struct {
	edges.Source
	survey *edges.Survey

	mutex  sync.Mutex
	count  int64
	scales [2048]int64 // the exponents of some of the weights
}

func (w *weighed) Edges() int64 { return w.count }

func weigh(ctx context.Context, src edges.Source) (w *weighed, err error) {
	w = &weighed{Source: src}
	w.survey, err = edges.Measure(ctx, counter{w})
	return w, err
}

// counter fills in the counts while the edges pass.
type counter struct{ *weighed }

func (c counter) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	return c.Source.Scan(ctx, lane, func(b *edges.Block) {
		c.add(b)
		fn(b)
	})
}

func (c counter) add(b *edges.Block) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, r := range b.Runs {
		c.count += int64(r.Hi - r.Lo)
		c.scales[exponentOf(b.Weights[(r.Lo+r.Hi)/2])] += int64(r.Hi - r.Lo)
	}
}

func exponentOf(x float64) uint64 { return math.Float64bits(x) >> 52 & 2047 }

func (g *Graph) isComplete() bool {
	n := int64(g.NumVertices())
	return g.source.Edges() == n*(n-1)/2
}

func (g *Graph) forCertificate() edges.Source {
	if g.isComplete() {
		return &edges.Complete{Source: g.source, Degrees: g.source.survey.Degrees}
	}
	return g.source
}

func (w *weighed) medianDegree() float64 {
	return slices.Sorted(slices.Values(w.survey.Degrees))[w.Vertices()/2]
}

const (
	// faint is a weight, as a share of the median degree, that is likely not to matter.
	faint = 1e-12
	// screenShare of the error may go to leaving such edges out.
	screenShare = 1e-3
)

// screened returns the graph without the edges that are too faint to matter at this error, if those
// are many. Between clusters that lie far apart they are nearly all, and the dearest part of a pass.
func (g *Graph) screened(ctx context.Context, epsilon float64, progress func(string, int64, int64)) (*Graph, error) {
	if g.source.Edges() == 0 || g.order != nil { // a local source has left out nearly all that could go
		return g, nil
	}
	below := int64(0)
	for _, count := range g.source.scales[:exponentOf(faint*g.source.medianDegree())] {
		below += count
	}
	if 4*below < g.source.Edges() {
		return g, nil
	}
	edges.Counter("leaving out faint pairs", progress)()
	rest, loss := *g, screenShare*epsilon
	src, err := support.Screen(ctx, g.source, loss)
	if err != nil {
		return nil, err
	}
	rest.inexact += 2 * loss
	rest.source, err = weigh(ctx, src)
	return &rest, err
}
