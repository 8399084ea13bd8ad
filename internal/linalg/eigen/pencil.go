package eigen

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// A block is eight vectors. In a matrix, vector k of block j has the index 8j+k.
type block = []kernel.Vec

// pencil is the problem L·x = λ·M·x, with the operations on blocks that solve it. The masses in M are
// the degrees, or else all equal to the highest, so λ is at most 2. Lengths and angles are those of xᵀMy.
//
// It serves one call. Once that call's context has ended, the operations stop and leave what means nothing.
type pencil struct {
	ctx       context.Context
	g         *csr.Graph
	order     []int32 // the caller's vertex for each of g's; nil if they are the same
	halves    [2]csr.Half
	scattered bool // as g is

	degrees, masses, lightness []float64 // the last is 1/mass
	heaviest                   float64
	// ground is what regularising adds to the diagonal of L, and to the degrees. With it there is no null space.
	ground float64

	// images, if set, holds L·x by the start of each block x, for an L that is not g's.
	images map[*kernel.Vec]block
}

func newPencil(ctx context.Context, g *csr.Graph, order []int32, r *Request) *pencil {
	p := &pencil{ctx: ctx, g: g, order: order}
	if order == nil {
		p.halves[1] = g.Upper().Lower()
	} else {
		p.g, p.halves[1] = g.RenumberWithLower(order)
	}
	p.halves[0], p.scattered = p.g.Upper(), p.g.Scattered()
	p.setMasses(csr.Degrees(p.halves), r)
	return p
}

func (p *pencil) setMasses(degrees []float64, r *Request) {
	masses := degrees
	if r.Unnormalized {
		masses = slices.Repeat([]float64{slices.Max(degrees)}, len(degrees))
	} else if r.Regularized {
		p.ground = floats.Sum(degrees) / float64(len(degrees))
		floats.AddConst(p.ground, degrees)
	}
	p.degrees, p.masses, p.heaviest, p.lightness = degrees, masses, slices.Max(masses), make([]float64, len(masses))
	for v, m := range masses {
		p.lightness[v] = 1 / m
	}
}

const (
	span      = 128 // rows; so many of every block stay in the cache together
	leastTask = 8 * span
	mostTasks = 32
)

func (p *pencil) taskSize() int { return max(leastTask, par.Chunks(p.g.N(), mostTasks)) }
func (p *pencil) tasks() int    { return par.Chunks(p.g.N(), p.taskSize()) }

// spans calls fn for each span of rows, on all cores. Those of one task come in order.
func (p *pencil) spans(fn func(task, lo, hi int)) {
	size := p.taskSize()
	par.Ranges(p.g.N(), size, func(first, end int) {
		for lo := first; lo < end && p.ctx.Err() == nil; lo += span {
			fn(first/size, lo, min(end, lo+span))
		}
	})
}

// eachBlock calls fn for the number of each block, on all cores.
func (p *pencil) eachBlock(blocks []block, fn func(j int)) {
	par.Do(len(blocks), func(j int) {
		if p.ctx.Err() == nil {
			fn(j)
		}
	})
}

// An operator sets y to the rows from lo of a matrix times x.
type operator func(y, x block, lo int)

func (p *pencil) laplace(y, x block, lo int) {
	if p.images != nil {
		copy(y, p.images[&x[0]][lo:])
		return
	}
	if clear(y); p.ground > 0 {
		kernel.Combine(y, kernel.All(p.ground), x[lo:], kernel.Vec{}, y)
	}
	kernel.Gather(y, x, &p.halves[0], lo, p.scattered)
	kernel.Gather(y, x, &p.halves[1], lo, p.scattered)
}

func (p *pencil) weigh(y, x block, lo int) { scaleRows(y, x[lo:], p.masses[lo:]) }

func scaleRows(y, x block, scales []float64) {
	for v, c := range scales[:len(y)] {
		to, from := &y[v], &x[v]
		to[0], to[1], to[2], to[3] = c*from[0], c*from[1], c*from[2], c*from[3]
		to[4], to[5], to[6], to[7] = c*from[4], c*from[5], c*from[6], c*from[7]
	}
}

// products returns SᵀAS for the basis S and each symmetric operator A. It fills in only the upper
// triangle, and of that only the columns from the block first on.
func (p *pencil) products(basis []block, first int, operators ...operator) []*mat.Dense {
	size := len(basis)
	tiles, images := make([][]kernel.Tile, p.tasks()), make([][span]kernel.Vec, p.tasks())
	at := func(o, j int) int { return (o*(size-first) + j - first) * size }
	p.spans(func(task, lo, hi int) {
		if tiles[task] == nil {
			tiles[task] = make([]kernel.Tile, at(len(operators), first))
		}
		y := images[task][:hi-lo]
		for j := first; j < size && p.ctx.Err() == nil; j++ {
			for o, apply := range operators {
				apply(y, basis[j], lo)
				for i, x := range basis[:j+1] {
					kernel.Gram(&tiles[task][at(o, j)+i], x[lo:hi], y)
				}
			}
		}
	})
	sums := make([]*mat.Dense, len(operators))
	for o := range sums {
		sums[o] = mat.NewDense(size*kernel.Width, size*kernel.Width, nil)
		for _, own := range tiles {
			for j := first; j < size && p.ctx.Err() == nil; j++ {
				for i := range (j + 1) * kernel.Width {
					row := sums[o].RawRowView(i)[j*kernel.Width:]
					for k, term := range &own[at(o, j)+i/kernel.Width][i%kernel.Width] {
						row[k] += term
					}
				}
			}
		}
	}
	return sums
}

// combine sets the blocks of out, which may be among those of the basis, to the basis times c.
func (p *pencil) combine(out, basis []block, c *mat.Dense) {
	tiles := make([]kernel.Tile, len(basis)*len(out))
	for i := range len(basis) * kernel.Width {
		for j := range out {
			tiles[i/kernel.Width*len(out)+j][i%kernel.Width] = kernel.Vec(c.RawRowView(i)[j*kernel.Width:])
		}
	}
	sums := make([][][span]kernel.Vec, p.tasks())
	p.spans(func(task, lo, hi int) {
		if sums[task] == nil {
			sums[task] = make([][span]kernel.Vec, len(out))
		}
		for i := 0; i < len(basis) && p.ctx.Err() == nil; i++ {
			for j := range out {
				kernel.Mix(sums[task][j][:hi-lo], basis[i][lo:hi], &tiles[i*len(out)+j])
			}
		}
		for j, y := range out {
			copy(y[lo:hi], sums[task][j][:])
		}
		clear(sums[task])
	})
}

// means returns the mean of each vector on each component, which is its part in the null space, and the
// masses of the components.
func (p *pencil) means(x block) (means block, volumes []float64) {
	if p.ground > 0 {
		return nil, nil
	}
	labels, count := p.g.Components()
	means, volumes = make(block, count), make([]float64, count)
	for v, c := range labels {
		addScaled(&means[c], p.masses[v], &x[v])
		volumes[c] += p.masses[v]
	}
	for c, volume := range volumes {
		scaleRows(means[c:c+1], means[c:], []float64{1 / volume})
	}
	return means, volumes
}

// centre takes from each vector its means.
func (p *pencil) centre(blocks []block) {
	if p.ground > 0 {
		return
	}
	labels, _ := p.g.Components()
	p.eachBlock(blocks, func(j int) {
		means, _ := p.means(blocks[j])
		for v, c := range labels {
			addScaled(&blocks[j][v], -1, &means[c])
		}
	})
}

func addScaled(y *kernel.Vec, c float64, x *kernel.Vec) {
	y[0], y[1], y[2], y[3] = y[0]+c*x[0], y[1]+c*x[1], y[2]+c*x[2], y[3]+c*x[3]
	y[4], y[5], y[6], y[7] = y[4]+c*x[4], y[5]+c*x[5], y[6]+c*x[6], y[7]+c*x[7]
}

// residuals sets r to L·x − λ·M·x for each vector, and returns the lengths of M⁻¹·r.
func (p *pencil) residuals(r, x []block, values []float64) []float64 {
	squares := make([]kernel.Vec, p.tasks()*len(x))
	p.spans(func(task, lo, hi int) {
		var scratch [span]kernel.Vec
		one, scaled := kernel.All(1), scratch[:hi-lo]
		for j := range x {
			var minus kernel.Vec
			addScaled(&minus, -1, (*kernel.Vec)(values[j*kernel.Width:]))
			y := r[j][lo:hi]
			p.laplace(y, x[j], lo)
			p.weigh(scaled, x[j], lo)
			kernel.Combine(y, one, y, minus, scaled)
			scaleRows(scaled, y, p.lightness[lo:])
			addScaled(&squares[task*len(x)+j], 1, new(kernel.Dot(y, scaled)))
		}
	})
	lengths := make([]float64, len(x)*kernel.Width)
	for i := range lengths {
		for task := range p.tasks() {
			lengths[i] += squares[task*len(x)+i/kernel.Width][i%kernel.Width]
		}
		lengths[i] = math.Sqrt(lengths[i])
	}
	return lengths
}
