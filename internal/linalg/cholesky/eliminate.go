package cholesky

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// A Sketcher returns the edges of a sparse graph with src's components and roughly its Laplacian, to
// be factored in its place.
type Sketcher func(ctx context.Context, src edges.Source, key rng.Key) ([]csr.Edge, error)

// New factors the Laplacian of g, whose weights must be positive, in O(m log m · log n).
//
// Eliminating a vertex exactly would join its neighbours by a clique. They are joined instead by a
// random tree with the same expected Laplacian, so the number of edges never grows.
//
// The coordinates are the coarsest in which rounding errors are amplified by at most tolerable, as
// far as nesting can bring that about.
func New(ctx context.Context, g *csr.Graph, tolerable float64, key rng.Key) (f *Factor, err error) {
	for _, ratio := range tierRatios {
		nest := newNesting(g, ratio)
		if f != nil && nest.flat() {
			continue
		}
		if f, err = factorise(ctx, g, nest, key); err != nil || f.amplification() <= tolerable {
			break
		}
	}
	return f, err
}

func factorise(ctx context.Context, g *csr.Graph, nest *nesting, key rng.Key) (*Factor, error) {
	f := &Factor{n: g.N(), heads: large.Make[int32](5 * g.M())[:0], shares: large.Make[float64](5 * g.M())[:0]}
	if !nest.flat() {
		f.nest = nest
	}
	e := newElimination(g, key.Stream())
	for tier := range nest.tiers + 1 {
		for v := range g.N() {
			switch {
			case nest.tier[v] != tier:
			case tier == nest.tiers:
				f.grounds = append(f.grounds, int32(v))
			default:
				e.queue.push(int32(v), e.degree[v])
			}
		}
		for v := e.queue.pop(); v >= 0; v = e.queue.pop() {
			if len(f.columns)%1024 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			e.eliminate(v, f)
		}
	}
	f.boundPotentials()
	return f, nil
}

type arc struct {
	to int32
	w  float64
}

// elimination is the multigraph on the vertices that are left.
type elimination struct {
	arcs   [][]arc // arcs to eliminated vertices stay until their list is next read
	degree []int32 // counts parallel arcs
	slot   []int32 // where a vertex is in star, or one of the two marks below
	queue  *degreeQueue
	random *rand.Rand
	star   []arc
	sums   []float64
}

const (
	unseen = -1
	gone   = -2
)

func newElimination(g *csr.Graph, random *rand.Rand) *elimination {
	n := g.N()
	e := &elimination{arcs: make([][]arc, n), degree: make([]int32, n), slot: make([]int32, n), queue: newDegreeQueue(n), random: random}
	g.Each(func(_, u, v int32, _ float64) {
		e.degree[u]++
		e.degree[v]++
	})
	store := large.Make[arc](4 * g.M())
	for v, d := range e.degree {
		e.arcs[v], store = store[:0:2*d], store[2*d:]
		e.slot[v] = unseen
	}
	g.Each(func(_, u, v int32, w float64) {
		e.arcs[u] = append(e.arcs[u], arc{v, w})
		e.arcs[v] = append(e.arcs[v], arc{u, w})
	})
	return e
}

// eliminate removes v and appends its column to f.
func (e *elimination) eliminate(v int32, f *Factor) {
	star := e.takeStar(v)
	e.sums = append(e.sums[:0], 0)
	for i, a := range star {
		e.sums = append(e.sums, e.sums[i]+a.w)
	}
	pivot, lo := e.sums[len(star)], int32(len(f.heads))
	for i, a := range star {
		f.heads, f.shares = append(f.heads, a.to), append(f.shares, a.w/pivot)
		if i+1 < len(star) {
			// Each neighbour picks one heavier neighbour, in proportion to weight.
			heavier := pivot - e.sums[i+1]
			j, _ := slices.BinarySearch(e.sums[i+2:len(star)], e.sums[i+1]+e.random.Float64()*heavier)
			w := a.w * (heavier / pivot)
			e.link(a.to, star[i+1+j].to, w)
			e.link(star[i+1+j].to, a.to, w)
		}
		e.queue.update(a.to, e.degree[a.to])
	}
	f.columns = append(f.columns, edges.Run{Tail: v, Lo: lo, Hi: int32(len(f.heads))})
	f.scales = append(f.scales, 1/math.Sqrt(pivot))
}

// takeStar removes v and returns its neighbours, merged and in ascending order of weight.
func (e *elimination) takeStar(v int32) []arc {
	star := e.star[:0]
	for _, a := range e.arcs[v] {
		switch at := e.slot[a.to]; at {
		case gone:
			continue
		case unseen:
			e.slot[a.to] = int32(len(star))
			star = append(star, a)
		default:
			star[at].w += a.w
		}
		e.degree[a.to]--
	}
	for _, a := range star {
		e.slot[a.to] = unseen
	}
	e.slot[v], e.arcs[v], e.star = gone, nil, star
	sortArcs(star)
	return star
}

func sortArcs(star []arc) {
	if len(star) > 48 {
		slices.SortFunc(star, func(a, b arc) int { return cmp.Compare(a.w, b.w) })
		return
	}
	for i, a := range star {
		for ; i > 0 && star[i-1].w > a.w; i-- {
			star[i] = star[i-1]
		}
		star[i] = a
	}
}

func (e *elimination) link(u, v int32, w float64) {
	list := e.arcs[u]
	if len(list) == cap(list) && 3*int(e.degree[u]) < 2*len(list) {
		list = slices.DeleteFunc(list, func(a arc) bool { return e.slot[a.to] == gone })
	}
	e.arcs[u] = append(list, arc{v, w})
	e.degree[u]++
}

// degreeQueue hands out a vertex of nearly the lowest degree. A vertex that moves leaves a stale
// entry in its old bucket.
type degreeQueue struct {
	buckets [][]int32
	bucket  []int16 // of each vertex, or -1 if it is not queued
	lowest  int16
}

func newDegreeQueue(n int) *degreeQueue {
	return &degreeQueue{buckets: make([][]int32, bucketOf(math.MaxInt32)+1), bucket: slices.Repeat([]int16{-1}, n)}
}

// bucketOf keeps the three leading bits of a degree.
func bucketOf(degree int32) int16 {
	shift := max(0, bits.Len32(uint32(degree))-3)
	return int16(4*shift) + int16(degree>>shift)
}

func (q *degreeQueue) push(v, degree int32) {
	b := bucketOf(degree)
	q.buckets[b], q.bucket[v], q.lowest = append(q.buckets[b], v), b, min(q.lowest, b)
}

func (q *degreeQueue) update(v, degree int32) {
	if b := q.bucket[v]; b >= 0 && b != bucketOf(degree) {
		q.push(v, degree)
	}
}

// pop returns -1 when the queue is empty.
func (q *degreeQueue) pop() int32 {
	for ; int(q.lowest) < len(q.buckets); q.lowest++ {
		for list := &q.buckets[q.lowest]; len(*list) > 0; {
			v := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			if q.bucket[v] == q.lowest {
				q.bucket[v] = -1
				return v
			}
		}
	}
	return -1
}
