package cholesky

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
)

// Rounding errs little in any one number, but a sum of currents that is a little off leaves a stray
// current at its vertex, and Cᵀ multiplies that by the vertex's potential. Behind a light bridge
// potentials are huge. So every bound here is a sum over vertices of their reach, the greatest
// potential that a unit z can give them, times the worst error of the sums that they hold: a sum of
// k terms is off by at most k roundings of the total of their sizes.

// Roundoff is the relative error of one operation, with 1% to spare for the terms of second order
// and for the rounding of the bounds themselves.
const Roundoff = 1.01 * 0x1p-53

// boundPotentials fills in the reach. A vertex's own entry of z is orthogonal to what its neighbours
// hand down, and for those the triangle inequality serves.
func (f *Factor) boundPotentials() {
	f.reach = make([]float64, f.n)
	for j := len(f.columns) - 1; j >= 0; j-- {
		handed := 0.0
		f.eachTerm(j, func(at int32, share float64) { handed += share * f.reach[at] })
		f.reach[f.columns[j].Tail] = math.Sqrt(f.scales[j]*f.scales[j] + handed*handed)
	}
}

// boundMerges carries the reach down the merges. An error in one of them reaches all of its cluster,
// and through their centre of mass the clusters around, so every vertex is given the greatest reach.
func (f *Factor) boundMerges() {
	depths, greatest := make([]int32, f.n), slices.Max(f.reach)
	f.eachMerge(func(m kernel.Merge) {
		joint := square(f.reach[m.Into])
		f.reach[m.Into], f.reach[m.From] = math.Sqrt(joint+square(m.Share*m.Scale)), math.Sqrt(joint+square((1-m.Share)*m.Scale))
		depths[m.Into]++
		depths[m.From] = depths[m.Into]
	})
	f.depth, greatest = int(slices.Max(depths)), max(greatest, slices.Max(f.reach))
	for v := range f.reach {
		f.reach[v] = greatest
	}
}

// mergeRoundings covers one merge: four operations, on terms of up to twice the reach.
const mergeRoundings = 8

// eachTerm visits the stored values that the substitutions combine in a column.
func (f *Factor) eachTerm(column int, visit func(at int32, share float64)) {
	c := f.columns[column]
	for i := c.Lo; i < c.Hi; i++ {
		if f.nest == nil {
			visit(f.heads[i], f.shares[i])
		} else {
			f.nest.walk(f.heads[i], f.nest.parent[c.Tail], func(at int32, _ float64) { visit(at, f.shares[i]) })
		}
	}
}

// amplification is about how many times larger a typical rounding error is in z than where it arose.
func (f *Factor) amplification() float64 {
	return math.Sqrt(f.stiffness() / float64(max(1, f.Free())))
}

// stiffness adds up, over the entries of z, the square of how much one changes if a potential is off
// by its reach.
func (f *Factor) stiffness() (sum float64) {
	for j, c := range f.columns {
		sum += square(f.reach[c.Tail] / f.scales[j])
	}
	f.eachMerge(func(m kernel.Merge) { sum += square(f.reach[m.From] / m.Scale) })
	return sum
}

func square(x float64) float64 { return x * x }

// Rounding bounds the errors of Expand, Laplace and Reduce in the worst case.
type Rounding struct {
	// Substitution bounds two things. Expand(z) is exactly C·z′ for a z′ within Substitution·|z| of z.
	// And Reduce errs by at most Substitution times the length of its result, plus a part that is
	// counted in Product.
	Substitution float64

	factor *Factor
	terms  []int32 // that Reduce adds up at each vertex
}

// Rounding takes two passes over the factor.
func (f *Factor) Rounding() *Rounding {
	r := &Rounding{factor: f, terms: make([]int32, f.n)}
	for j := range f.columns {
		f.eachTerm(j, func(at int32, _ float64) { r.terms[at]++ })
	}
	sum := 0.0
	for j := range f.columns {
		own, handed, gathered := 4.0, 0.0, 0.0
		f.eachTerm(j, func(at int32, share float64) {
			own++
			handed += share * f.reach[at]
			gathered += share * f.reach[at] * float64(r.terms[at]+2)
		})
		sum += square(own + (own*handed+gathered)/f.scales[j])
	}
	r.Substitution = Roundoff * math.Sqrt(sum)
	if f.Clustered() {
		// Each entry of z is a scaled difference of two averages of potentials.
		r.Substitution += Roundoff * 2 * mergeRoundings * float64(f.depth) * math.Sqrt(f.stiffness())
		// A vertex's current goes through its merges, and then through its cluster's sum.
		most := slices.Max(r.terms) + int32(mergeRoundings*f.depth)
		for v := range r.terms {
			r.terms[v] = most
		}
	}
	return r
}

// Stray bounds the length of the error that Reduce passes on from plain currents that are computed elsewhere, given the
// 1-norms of their error and of themselves.
func (r *Rounding) Stray(off, total float64) float64 {
	return slices.Max(r.factor.reach) * (off + Roundoff*float64(slices.Max(r.terms)+4)*total)
}

// Product bounds the error that Reduce passes on from the currents of one graph.
type Product struct {
	perEnergy, perLength float64
}

// Error bounds the length of that error, given the energy xᵀLx as it was computed and the length of
// the z from which x was expanded.
func (p Product) Error(energy, length float64) float64 {
	return p.perEnergy*math.Sqrt(max(0, energy)) + p.perLength*length
}

// Product takes one pass over src. It allows for the currents to be scaled and added to those of
// another graph.
//
// The currents at a vertex of degree d total at most √(d·e), where e is the energy of its edges. The
// rest is the Cauchy-Schwarz inequality over the vertices.
func (r *Rounding) Product(ctx context.Context, src edges.Source) (Product, error) {
	f := r.factor
	loads, longest, err := f.loads(ctx, src)
	if err != nil {
		return Product{}, err
	}
	var plain, counted float64
	for v, l := range loads {
		size := f.reach[v] * math.Sqrt(l.weight)
		plain += longest * square(size)
		counted += longest * square(size*(l.terms+float64(int(r.terms[v])+src.Lanes()+4)))
	}
	p := Product{perEnergy: Roundoff * math.Sqrt(counted)}
	// The computed energy is an inner product of these very currents, and may be too low. And a
	// compensated difference still errs by the square of what a plain one would.
	p.perLength = p.perEnergy*(p.perEnergy+Roundoff*float64(f.n)*math.Sqrt(plain)) + square(longest*Roundoff)*plain
	return p, nil
}

// load counts the currents that are added up at a vertex, and their edges' weights.
type load struct{ terms, weight float64 }

func (l *load) add(terms, weight float64) { l.terms, l.weight = l.terms+terms, l.weight+weight }

// loads also returns the most vertices that one current is added to.
func (f *Factor) loads(ctx context.Context, src edges.Source) (loads []load, longest float64, err error) {
	loads, longest = make([]load, f.n), 2
	if rows, ok := src.(*edges.TwoWay); ok && f.nest == nil {
		upper, lower := rows.Halves[0].Start, rows.Halves[1].Start
		for v, d := range csr.Degrees(rows.Halves) {
			loads[v] = load{float64(upper[v+1]-upper[v]) + float64(lower[v+1]-lower[v]) + gatherSums, d}
		}
		return loads, longest, nil
	}
	if c, ok := src.(*edges.Complete); ok && f.nest == nil {
		const degreeMargin = 1.01 // twice what such degrees may be off by
		for v, d := range c.Degrees {
			loads[v] = load{float64(f.n - 1), degreeMargin * d}
		}
		return loads, longest, nil
	}
	lanes, lengths := [][]load{loads}, slices.Repeat([]float64{longest}, max(1, src.Lanes()))
	for len(lanes) < src.Lanes() {
		lanes = append(lanes, make([]load, f.n))
	}
	err = edges.Pass(ctx, src, func(lane int, b *edges.Block) { lengths[lane] = max(lengths[lane], f.addLoads(lanes[lane], b)) })
	for _, lane := range lanes[1:] {
		for v, l := range lane {
			loads[v].add(l.terms, l.weight)
		}
	}
	return loads, slices.Max(lengths), err
}

func (f *Factor) addLoads(loads []load, b *edges.Block) (longest float64) {
	for _, run := range b.Runs {
		if f.nest == nil {
			sum := 0.0
			for i := run.Lo; i < run.Hi; i++ {
				loads[b.Heads[i]].add(1, b.Weight(i))
				sum += b.Weight(i)
			}
			loads[run.Tail].add(float64(run.Hi-run.Lo), sum)
			continue
		}
		for i := run.Lo; i < run.Hi; i++ {
			length := 0.0
			f.nest.walk(run.Tail, b.Heads[i], func(at int32, _ float64) {
				loads[at].add(1, b.Weight(i))
				length++
			})
			longest = max(longest, length)
		}
	}
	return longest
}

// gatherSums is how many more additions a gather makes, to join its partial sums.
const gatherSums = 2
