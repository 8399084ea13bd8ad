package oracle

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/shortest"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// An oracle may always store maxEntries distances, which take 1.6 or 3.2 GB. A larger graph
	// gets maxEntriesPerVertex, which is enough for seven levels on 600 million vertices.
	maxEntries          = 1 << 27
	maxEntriesPerVertex = 128

	// entriesPerBlock is about how many distances one task finds and stores together.
	entriesPerBlock = 1 << 15
)

// tooLarge reports whether k levels over components of the given sizes would store too much.
func tooLarge(sizes []int32, n, k int) bool {
	entries := 0.0
	for _, size := range sizes {
		if size > 1 {
			entries += float64(k) * math.Pow(float64(size), 1+1/float64(k))
		}
	}
	return entries > max(maxEntries, maxEntriesPerVertex*float64(n))
}

// drawLevels lists the vertices by the highest level they reach. In a component of s vertices,
// each level keeps a vertex of the one below with probability s^(-1/k). Isolated vertices are left
// out, since no query gets as far as their pivots.
func drawLevels(component, sizes []int32, k int, seed uint64) [][]int32 {
	key := rng.New(seed, "oracle levels")
	levels := make([][]int32, k)
	for v, c := range component {
		if sizes[c] > 1 {
			height := -math.Log(key.Float(uint64(v))) / math.Log(float64(sizes[c]))
			level := min(k-1, int(height*float64(k)))
			levels[level] = append(levels[level], int32(v))
		}
	}
	return levels
}

// builder holds the state of a build, which goes from the highest level down.
type builder struct {
	*Oracle
	above   []float64 // each vertex's distance to the levels already built
	workers []worker

	mu       sync.Mutex // guards progress and the count of entries
	progress func(stage string, done, total int64)
}

// worker is one goroutine's scratch space.
type worker struct {
	search *shortest.Search
	level  int // for which search is confined
	block  table
}

func (o *Oracle) build(ctx context.Context, levels [][]int32, progress func(string, int64, int64)) error {
	n := len(o.component)
	o.pivots = make([]int32, n*o.k)
	o.clusters.places = make([]place, n)
	b := &builder{Oracle: o, progress: progress}
	b.above = slices.Repeat([]float64{math.Inf(1)}, n)
	b.workers = par.Scratch[worker](n)
	nearest := make([]int32, n)
	for level, centers := range slices.Backward(levels) {
		if err := b.growClusters(ctx, level, centers); err != nil {
			return err
		}
		b.approach(level, centers, nearest)
		for v, pivot := range nearest {
			o.pivots[v*o.k+level] = pivot
		}
	}
	return nil
}

// confine makes a worker's search stay nearer to its source than to any higher level.
func (b *builder) confine(w *worker, level int) {
	if w.search == nil {
		w.search, w.level = shortest.NewSearch(b.graph), b.k-1
	}
	if w.level != level {
		w.search.Confine(b.above)
		w.level = level
	}
}

// growClusters stores the clusters of one level's centers.
func (b *builder) growClusters(ctx context.Context, level int, centers []int32) error {
	n := len(b.component)
	perTask := int(max(1, entriesPerBlock/math.Pow(float64(n), float64(level+1)/float64(b.k))))
	tasks, first := par.Chunks(len(centers), perTask), len(b.clusters.blocks)
	b.clusters.blocks = append(b.clusters.blocks, make([]table, tasks)...)
	finished := 0
	err := par.TryWith(ctx, b.workers, tasks, func(w *worker, task int) error {
		b.confine(w, level)
		entries := 0
		w.block.slots, w.block.lengths = w.block.slots[:0], w.block.lengths[:0]
		for _, center := range centers[task*perTask : min(len(centers), (task+1)*perTask)] {
			if err := ctx.Err(); err != nil {
				return err
			}
			members := w.search.Run(center)
			b.clusters.add(&w.block, first+task, center, members, w.search)
			entries += len(members)
		}
		b.clusters.blocks[first+task] = table{slots: slices.Clone(w.block.slots), lengths: slices.Clone(w.block.lengths)}

		b.mu.Lock()
		defer b.mu.Unlock()
		b.clusters.entries += entries
		finished++
		b.report(level, float64(finished)/float64(tasks))
		return nil
	})
	if err == nil && tasks == 0 {
		b.report(level, 1)
	}
	return err
}

// report tells the caller how much of a level is built. All levels take about equally long.
func (b *builder) report(level int, share float64) {
	if b.progress != nil {
		n := int64(len(b.component))
		b.progress("oracle", int64(b.k-1-level)*n+int64(share*float64(n)), n*int64(b.k))
	}
}

// approach updates nearest and b.above for one more level. A vertex keeps its pivot unless a center
// is strictly nearer, which puts every vertex in the cluster of each of its pivots, whatever the
// ties and the rounding.
func (b *builder) approach(level int, centers, nearest []int32) {
	b.confine(&b.workers[0], level)
	search := b.workers[0].search
	reached := search.Run(centers...)
	const unknown = -1
	for _, v := range reached {
		b.above[v], nearest[v] = search.Dist(v), unknown
		if search.Parent(v) == v {
			nearest[v] = v
		}
	}
	for _, v := range reached {
		known := v
		for nearest[known] == unknown {
			known = search.Parent(known)
		}
		for ; v != known; v = search.Parent(v) {
			nearest[v] = nearest[known]
		}
	}
}
