package cholesky

import (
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

// New factors the Laplacian of g, whose weights must be positive, in O(m log m · log n).
//
// Eliminating a vertex exactly would join its neighbours by a clique. They are joined instead by a
// random tree with the same expected Laplacian, so the number of edges never grows.
//
// The coordinates are the coarsest in which rounding errors are amplified by at most tolerable, as
// far as nesting can bring that about.
func New(ctx context.Context, g *csr.Graph, tolerable float64, key rng.Key) (*Factor, error) {
	return newFactor(ctx, g, treeDegree, tolerable, key)
}

// NewNearTree is New for a graph near a forest. A vertex of low degree is eliminated exactly, which is then
// cheap and leaves little to chance.
func NewNearTree(ctx context.Context, g *csr.Graph, tolerable float64, key rng.Key) (*Factor, error) {
	return newFactor(ctx, g, nearTreeDegree, tolerable, key)
}

// NearForest reports whether g has few edges beyond a forest's.
func NearForest(g *csr.Graph) bool { return 2*g.M() <= 3*g.N() }

// ForShape returns New or NewNearTree, whichever suits g.
func ForShape(g *csr.Graph) func(context.Context, *csr.Graph, float64, rng.Key) (*Factor, error) {
	if NearForest(g) {
		return NewNearTree
	}
	return New
}

// Up to these degrees a vertex is eliminated exactly. With two neighbours, a clique is a tree.
const treeDegree, nearTreeDegree = 2, 10

const (
	// Room is made for so many entries an edge, or so many for each edge beyond a tree if that is less.
	fillPerEdge, fillPerCycle = 5, 12
	columnsPerLook            = 1024 // at the context
	// Up to so many neighbours are sorted by insertion.
	shortStar = 48
	// Lists of 2^leastSpareClass arcs or more are kept for reuse, up to mostSpares of each size.
	leastSpareClass, mostSpares = 3, 1 << 12
)

func newFactor(ctx context.Context, g *csr.Graph, exactDegree int, tolerable float64, key rng.Key) (f *Factor, err error) {
	for _, ratio := range tierRatios {
		nest := newNesting(g, ratio)
		if f != nil && nest.flat() {
			continue
		}
		if f, err = factorise(ctx, g, nest, exactDegree, key); err != nil || f.amplification() <= tolerable {
			break
		}
	}
	return f, err
}

func factorise(ctx context.Context, g *csr.Graph, nest *nesting, exactDegree int, key rng.Key) (*Factor, error) {
	n := g.N()
	entries := max(n, min(fillPerEdge*g.M(), n+fillPerCycle*(g.M()-n))) // a forest has no fill
	f := &Factor{
		n: n, columns: large.Make[edges.Run](n)[:0], scales: large.Make[float64](n)[:0],
		heads: large.Make[int32](entries)[:0], shares: large.Make[float64](entries)[:0],
	}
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
				e.queue.push(int32(v))
			}
		}
		for v := e.queue.pop(); v >= 0; v = e.queue.pop() {
			if len(f.columns)%columnsPerLook == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			e.eliminate(v, exactDegree, f)
		}
	}
	if f.boundPotentials(); f.nest != nil {
		f.markMixed()
	}
	return f, nil
}

type arc struct {
	to int32
	w  float64
}

// storedArc is an arc without padding.
type storedArc struct {
	to        int32
	low, high uint32
}

func stored(to int32, w float64) storedArc {
	return storedArc{to, uint32(math.Float64bits(w)), uint32(math.Float64bits(w) >> 32)}
}

func (a storedArc) weight() float64 {
	return math.Float64frombits(uint64(a.high)<<32 | uint64(a.low))
}

// vertex is all that is kept of one but its arcs, side by side, as the time goes in waiting for memory.
type vertex struct {
	arcs   []storedArc // those to eliminated vertices stay until the list is next read
	degree int32       // counts parallel arcs
	bucket int32       // in the queue, or -1
}

// elimination is the multigraph on the vertices that are left.
type elimination struct {
	vertices []vertex
	slot     []int32           // where a vertex is in star, or one of the two marks below
	spare    [33][][]storedArc // lists to use again, with room for 2^i arcs
	queue    degreeQueue
	random   *rand.Rand
	star     []arc
	picks    []arc
	sorted   []arc
	keys     []uint64
	sums     []float64
}

const (
	unseen = -1
	gone   = -2
)

func newElimination(g *csr.Graph, random *rand.Rand) *elimination {
	e := &elimination{vertices: large.Make[vertex](g.N()), slot: large.Make[int32](g.N()), random: random}
	e.queue = degreeQueue{vertices: e.vertices, buckets: make([][]int32, bucketOf(math.MaxInt32)+1)}
	start, heads, _ := g.Rows()
	for _, v := range heads {
		e.slot[v]++
	}
	room := func(degree int) int { return degree + degree/2 + 1 }
	store := large.Make[storedArc](room(2*g.M()) + g.N())
	for v, below := range e.slot {
		size := room(int(below + start[v+1] - start[v]))
		e.vertices[v], e.slot[v], store = vertex{arcs: store[:0:size], bucket: -1}, unseen, store[size:]
	}
	g.Each(func(_, u, v int32, w float64) {
		e.link(u, v, w)
		e.link(v, u, w)
	})
	return e
}

// eliminate removes v and appends its column to f.
func (e *elimination) eliminate(v int32, exactDegree int, f *Factor) {
	star := e.takeStar(v)
	e.sums = append(e.sums[:0], 0)
	for i, a := range star {
		e.sums = append(e.sums, e.sums[i]+a.w)
	}
	pivot, lo := e.sums[len(star)], int32(len(f.heads))
	// Each neighbour picks one heavier neighbour, in proportion to weight.
	e.picks = e.picks[:0]
	exact := len(star) > treeDegree && len(star) <= exactDegree
	if exact {
		e.joinAll(star, pivot)
	}
	for i := 1; i < len(star) && !exact; i++ {
		heavier := pivot - e.sums[i]
		j := countBelow(e.sums[i+1:len(star)], e.sums[i]+e.random.Float64()*heavier)
		e.picks = append(e.picks, arc{star[i+j].to, star[i-1].w * (heavier / pivot)})
	}
	// In a loop of their own, the links wait for memory at the same time.
	for i, a := range star {
		f.heads, f.shares = append(f.heads, a.to), append(f.shares, a.w/pivot)
		if i < len(e.picks) {
			e.link(a.to, e.picks[i].to, e.picks[i].w)
			e.link(e.picks[i].to, a.to, e.picks[i].w)
		}
		e.queue.update(a.to)
	}
	f.columns = append(f.columns, edges.Run{Tail: v, Lo: lo, Hi: int32(len(f.heads))})
	f.scales = append(f.scales, 1/math.Sqrt(pivot))
}

// joinAll links every two neighbours, as exact elimination does.
func (e *elimination) joinAll(star []arc, pivot float64) {
	for i, a := range star {
		for _, b := range star[i+1:] {
			e.merge(a.to, b.to, a.w*(b.w/pivot))
			e.merge(b.to, a.to, a.w*(b.w/pivot))
		}
	}
}

// merge is link, but adds to an arc that a short list has already, so that degrees stay true.
func (e *elimination) merge(u, v int32, w float64) {
	const short = 64
	for i, arcs := 0, e.vertices[u].arcs; i < len(arcs) && len(arcs) <= short; i++ {
		if arcs[i].to == v {
			arcs[i] = stored(v, arcs[i].weight()+w)
			return
		}
	}
	e.link(u, v, w)
}

// countBelow is a binary search of numbers that are not negative, without a branch to mispredict.
func countBelow(ascending []float64, x float64) int {
	count, limit := 0, int64(math.Float64bits(x))
	for size := len(ascending); size > 0; size /= 2 {
		step := size - size/2
		count += step & int((int64(math.Float64bits(ascending[count+step-1]))-limit)>>63)
	}
	return count
}

// takeStar removes v and returns its neighbours, merged and in ascending order of weight.
func (e *elimination) takeStar(v int32) []arc {
	star := e.star[:0]
	for _, a := range e.vertices[v].arcs {
		switch at := e.slot[a.to]; at {
		case gone:
			continue
		case unseen:
			e.slot[a.to] = int32(len(star))
			star = append(star, arc{a.to, a.weight()})
		default:
			star[at].w += a.weight()
		}
		e.vertices[a.to].degree--
	}
	for _, a := range star {
		e.slot[a.to] = unseen
	}
	e.release(e.vertices[v].arcs)
	e.slot[v], e.vertices[v].arcs, e.star = gone, nil, star
	if len(star) > shortStar {
		return e.roughlySorted(star)
	}
	for i, a := range star {
		for ; i > 0 && star[i-1].w > a.w; i-- {
			star[i] = star[i-1]
		}
		star[i] = a
	}
	return star
}

// roughlySorted returns a copy in the order of the weights' leading bits, as integers sort faster than
// arcs. Any order would leave the expected Laplacian right.
func (e *elimination) roughlySorted(star []arc) []arc {
	place := uint64(1)<<bits.Len(uint(len(star))) - 1
	e.keys, e.sorted = e.keys[:0], e.sorted[:0]
	for i, a := range star {
		e.keys = append(e.keys, math.Float64bits(a.w)&^place|(place-uint64(i)))
	}
	slices.Sort(e.keys)
	for _, key := range e.keys {
		e.sorted = append(e.sorted, star[place-key&place])
	}
	return e.sorted
}

func (e *elimination) link(u, v int32, w float64) {
	at := &e.vertices[u]
	if len(at.arcs) == cap(at.arcs) {
		e.makeRoom(at)
	}
	at.arcs = at.arcs[:len(at.arcs)+1]
	at.arcs[len(at.arcs)-1] = stored(v, w)
	at.degree++
}

// makeRoom drops the dead arcs of a full list, and moves the rest if they would soon fill it again.
func (e *elimination) makeRoom(at *vertex) {
	old, list := at.arcs, at.arcs
	if need := int(at.degree) + int(at.degree)/3 + 1; need > len(old) {
		class := bits.Len(uint(need))
		if spare := &e.spare[class]; len(*spare) > 0 {
			list, *spare = (*spare)[len(*spare)-1], (*spare)[:len(*spare)-1]
		} else {
			list = make([]storedArc, 1<<class)
		}
		e.release(old)
	}
	list, kept := list[:cap(list)], 0
	for _, a := range old {
		list[kept] = a
		if e.slot[a.to] != gone {
			kept++
		}
	}
	at.arcs = list[:kept]
}

func (e *elimination) release(list []storedArc) {
	// Short lists are many, and seldom asked for.
	if class := bits.Len(uint(cap(list))) - 1; class >= leastSpareClass && len(e.spare[class]) < mostSpares {
		e.spare[class] = append(e.spare[class], list)
	}
}

// degreeQueue hands out a vertex of nearly the lowest degree. A vertex that moves leaves a stale
// entry in its old bucket.
type degreeQueue struct {
	vertices []vertex
	buckets  [][]int32
	lowest   int32
}

// bucketOf keeps the three leading bits of a degree.
func bucketOf(degree int32) int32 {
	shift := max(0, bits.Len32(uint32(degree))-3)
	return int32(4*shift) + degree>>shift
}

func (q *degreeQueue) push(v int32) {
	b := bucketOf(q.vertices[v].degree)
	q.buckets[b], q.vertices[v].bucket, q.lowest = append(q.buckets[b], v), b, min(q.lowest, b)
}

func (q *degreeQueue) update(v int32) {
	if at := &q.vertices[v]; at.bucket >= 0 && at.bucket != bucketOf(at.degree) {
		q.push(v)
	}
}

// pop returns -1 when the queue is empty.
func (q *degreeQueue) pop() int32 {
	for ; int(q.lowest) < len(q.buckets); q.lowest++ {
		for list := &q.buckets[q.lowest]; len(*list) > 0; {
			v := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			if q.vertices[v].bucket == q.lowest {
				q.vertices[v].bucket = -1
				return v
			}
		}
	}
	return -1
}
