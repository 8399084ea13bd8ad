package laplacian

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// EmbedOptions tune Embed. Nil, and any zero field, means the default.
type EmbedOptions struct {
	// Unnormalized asks for the eigenvectors of L itself, with xᵀx = 1.
	Unnormalized bool
	// Regularized solves (L + τ)·x = λ·(D + τ)·x, for the mean degree τ, with xᵀ(D + τ)x = 1 (Qin and Rohe, 2013).
	// That moves the vectors of a social network from small dangling groups to its communities. The lowest
	// one has a single sign, and is left out.
	Regularized bool
	// Tolerance is the residual to reach, as a share of each eigenvalue. The default is 1e-6.
	Tolerance float64
	// Original is for a graph that is a sparsifier. It returns the products of vectors with the weight matrix
	// of the original graph, as the method Multiply of a similarity.Graph does.
	//
	// A sparsifier blurs eigenvectors whose normalised eigenvalues are not small. If one is above 0.2, all
	// are refined into the original's, by some dozens of such calls.
	Original func(ctx context.Context, vectors [][]float64) ([][]float64, error)
	Seed     uint64
	Progress func(stage string, done, total int64)
}

const embedTolerance = 1e-6

// An Embedding gives each vertex a coordinate in each of several eigenvectors.
type Embedding struct {
	// Values are the eigenvalues, ascending.
	Values []float64
	// Vectors[i][v] is coordinate i of vertex v. A vector's entry of largest size is positive.
	Vectors [][]float64
	// Residuals are |A·y − λ·y|, for the Laplacian A, normalised or not, and its unit vector y. A true
	// eigenvalue is at most that far from each value.
	Residuals []float64
	// Iterations is 0 if the graph was small enough for a dense solve.
	Iterations int
	// Refined reports that all this is of the option Original.
	Refined  bool
	Warnings []string
}

// Embed returns the Laplacian eigenmap of g: the solutions of L·x = λ·D·x, for the degrees D, that have
// the k lowest eigenvalues, with xᵀDx = 1. Then D^½·x is a unit eigenvector of the normalised Laplacian.
//
// The zero eigenvalue of each component is left out, so k is at most the vertices less the components,
// and an isolated vertex is at the origin. A repeated eigenvalue gets any orthonormal vectors.
//
// It runs LOBPCG (Knyazev, 2001), preconditioned as a [Solver] is. The vectors are checked as they are
// returned. If rounding or the limit on steps keeps a residual above the tolerance, a warning says which.
// They are orthonormal to a hundredth of the tolerance, or to 1e-10 if that is more, or there is an error.
func Embed(ctx context.Context, g *wgraph.Graph, k int, opts *EmbedOptions) (*Embedding, error) {
	opts = cmp.Or(opts, &EmbedOptions{})
	if !(opts.Tolerance >= 0 && opts.Tolerance < 1) {
		return nil, &wgraph.ArgumentError{Name: "tolerance", Value: opts.Tolerance, Want: "between 0 and 1"}
	}
	if opts.Regularized && opts.Unnormalized {
		return nil, &wgraph.ArgumentError{Name: "unnormalized", Value: true, Want: "left out of a regularised embedding"}
	}
	graphs, unit, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	_, components := graphs[0].Components()
	if free := g.NumVertices() - components; free == 0 {
		return nil, &wgraph.ArgumentError{Name: "the number of edges", Value: 0, Want: "at least 1, for an eigenvalue that is not zero"}
	} else if k < 1 || k > free {
		return nil, &wgraph.ArgumentError{Name: "k", Value: k, Want: fmt.Sprintf("from 1 to %d, the vertices less the components", free)}
	}
	r := eigenRequest(opts.Original, opts.Seed, opts.Progress)
	r.Count, r.Unnormalized, r.Tolerance = k, opts.Unnormalized, cmp.Or(opts.Tolerance, embedTolerance)
	if r.Regularized = opts.Regularized; r.Regularized {
		r.Count++
	}
	pairs, err := eigen.Lowest(ctx, graphs[0], &r)
	if err != nil {
		return nil, err
	}
	first := r.Count - k
	e := &Embedding{Values: pairs.Values[first:], Vectors: pairs.Vectors[first:], Residuals: pairs.Residuals[first:], Iterations: pairs.Steps, Refined: pairs.Resumed}
	if !opts.Regularized {
		e.Warnings = warnOfPlaces(graphs[0], e.Vectors, opts.Unnormalized)
	}
	for i, value := range e.Values {
		if opts.Unnormalized {
			e.Values[i], e.Residuals[i] = math.Ldexp(value, -int(unit)), math.Ldexp(e.Residuals[i], -int(unit))
		} else if unit != 0 && !e.Refined {
			for v := range e.Vectors[i] {
				e.Vectors[i][v] *= math.Exp2(float64(unit) / 2)
			}
		}
	}
	warn := func(count int, cause string) {
		if count > 0 {
			e.Warnings = append(e.Warnings, fmt.Sprintf("the residual is above %g of the eigenvalue for %d of the %d vectors: %s", r.Tolerance, min(count, k), k, cause))
		}
	}
	warn(pairs.Rounded, "their eigenvalues are so small that rounding allows no less")
	warn(pairs.Unfinished, fmt.Sprintf("the iteration reached its limit, after %d steps, and the largest residual is %.2g", e.Iterations, slices.Max(e.Residuals)))
	return e, nil
}

func eigenRequest(original eigen.Adjacency, seed uint64, progress func(string, int64, int64)) eigen.Request {
	return eigen.Request{Original: shapeChecked(original), Key: rng.New(seed, "eigenvectors"), OnStep: edges.Counter("finding eigenvectors", progress)}
}

// shapeChecked turns products of the wrong number or length into an error.
func shapeChecked(original eigen.Adjacency) eigen.Adjacency {
	if original == nil {
		return nil
	}
	return func(ctx context.Context, vectors [][]float64) ([][]float64, error) {
		products, err := original(ctx, vectors)
		if err != nil {
			return nil, err
		} else if !slices.EqualFunc(products, vectors, func(y, x []float64) bool { return len(y) == len(x) }) {
			return nil, &wgraph.ArgumentError{Name: "the result of Original", Value: "of another shape", Want: "one product for each vector, with a value for each vertex"}
		}
		return products, nil
	}
}

// warnOfPlaces says when the coordinates leave most vertices in one spot, or components on top of each other.
func warnOfPlaces(g *csr.Graph, vectors [][]float64, unnormalized bool) (warnings []string) {
	if _, components := g.Components(); components > 1 {
		warnings = append(warnings, "the graph has "+phrase.Count(components, "component", "components")+
			": each is centred on the origin, so they lie on top of each other; to see one, give it alone")
	}
	// A vector sits on few vertices if this share of them, or less, holds nine tenths of its length.
	const few, held = 0.01, 0.9
	degrees, squares, count, most := g.Degrees(), make([]float64, g.N()), 0, 0
	for _, x := range vectors {
		for v, at := range x {
			if squares[v] = at * at; !unnormalized {
				squares[v] = degrees[v] * at * at
			}
		}
		slices.Sort(squares)
		floats.CumSum(squares, squares)
		rest, _ := slices.BinarySearch(squares, (1-held)*squares[g.N()-1])
		if seats := g.N() - rest; float64(seats) <= few*float64(g.N()) {
			count, most = count+1, max(most, seats)
		}
	}
	// One such vector among many does no harm.
	if 2*count >= len(vectors) {
		warnings = append(warnings, fmt.Sprintf("%d of the %d coordinates sit on at most %s each, and leave the rest in one spot: to spread them, use laplacian.EmbedOptions{Regularized: true}",
			count, len(vectors), phrase.Count(most, "vertex", "vertices")))
	}
	return warnings
}
