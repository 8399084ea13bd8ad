package fit

import (
	"github.com/specsparse/specsparse/internal/fit/cutsearch"
	"github.com/specsparse/specsparse/internal/fit/optimise"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
)

// outcome is a sparsifier of the job's source, with what a checker says of it.
type outcome struct {
	graph  *csr.Graph        // nil if it is the whole source
	bounds *bounds.Range     // nil if nothing was certified
	cuts   *cutsearch.Result // nil if none were searched
}

// whole returns the outcome that keeps every edge.
func (j *Job) whole() *outcome {
	switch {
	case j.Unchecked:
		return &outcome{}
	case j.Search:
		return &outcome{cuts: &cutsearch.Result{Exact: true}}
	}
	return &outcome{bounds: new(bounds.Exact)}
}

// rounded returns h with weights that the caller's unit can hold, so that what is checked is what is returned.
func (j *Job) rounded(h *csr.Graph) *csr.Graph {
	if j.unit == 0 {
		return h
	}
	return h.MapWeights(func(w float64) float64 { return j.unit.In(j.unit.Out(w)) })
}

// ratios returns the extremes that were certified or found.
func (o *outcome) ratios() (low, high float64) {
	if o.cuts != nil {
		return o.cuts.Cuts[bounds.Low].Ratio(), o.cuts.Cuts[bounds.High].Ratio()
	}
	return o.bounds.Low, o.bounds.High
}

// errorOf returns the error of the ratios from low to high, as the goal counts it.
func (g *Goal) errorOf(low, high float64) float64 {
	if g.Condition > 0 {
		return optimise.Centred(low, high)
	}
	return bounds.Range{Low: low, High: high}.Epsilon()
}

// centre scales an outcome to its least error.
func (o *outcome) centre() {
	if o.bounds != nil {
		o.graph, *o.bounds = Centred(o.graph, *o.bounds)
	}
	if o.cuts != nil {
		low, high := o.ratios()
		scale := 2 / (low + high)
		o.graph = o.graph.MapWeights(func(w float64) float64 { return w * scale })
		for side := range o.cuts.Cuts {
			o.cuts.Cuts[side].H *= scale
		}
	}
}

// Centred returns h times the factor that gives the least error, with bounds that allow for the rounding.
func Centred(h *csr.Graph, b bounds.Range) (*csr.Graph, bounds.Range) {
	scale := b.Centring()
	centred := bounds.Range{Low: b.Low * scale * (1 - nearOne), High: b.High * scale * (1 + nearOne), Risk: b.Risk}
	if !(scale > 0 && centred.Epsilon() < b.Epsilon()) {
		return h, b
	}
	return h.MapWeights(func(w float64) float64 { return w * scale }), centred
}
