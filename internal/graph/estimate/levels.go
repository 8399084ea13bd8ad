package estimate

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// The dense levels of a dense graph are never stored whole. A repetition keeps its local edges,
// those that are in a level by the time one of their ends has about localDegree edges there, and
// its links, the other edges that join two components of their level. So every level has the right
// components, and hop distances that are never too short.

// localDegree leaves a vertex without local edges with probability e^-7.
const localDegree = 7

// localRates returns, for each vertex, the rank below which its edges are local.
func (e *Estimator) localRates() []float64 {
	rates := make([]float64, e.n)
	for v, d := range e.degrees {
		if rates[v] = localDegree / d; e.whole {
			rates[v] = math.Inf(1)
		}
	}
	return rates
}

// A scanner appends some of a block's edges to the lists of the repetitions.
type scanner func(b *edges.Block, found [][]ranked)

// collect makes one pass with scan, and hands each repetition what was found for it.
func (e *Estimator) collect(ctx context.Context, src edges.Source, scan scanner, use func(*repetition, []ranked)) error {
	found := make([][][]ranked, src.Lanes())
	for lane := range found {
		found[lane] = make([][]ranked, len(e.reps))
	}
	if err := edges.Pass(ctx, src, func(lane int, b *edges.Block) { scan(b, found[lane]) }); err != nil {
		return err
	}
	return par.Try(ctx, len(e.reps), func(j int) error {
		lists := make([][]ranked, len(found))
		for lane := range found {
			lists[lane], found[lane][j] = found[lane][j], nil
		}
		use(e.reps[j], slices.Concat(lists...))
		return nil
	})
}

func (e *Estimator) sampleLocal(ctx context.Context, src edges.Source) error {
	rates := e.localRates()
	scan := func(b *edges.Block, found [][]ranked) {
		for first := 0; first < len(e.reps); first += sharing {
			last := min(first+sharing, len(e.reps))
			e.scanLocal(b, rates, e.reps[first:last], found[first:last])
		}
	}
	return e.collect(ctx, src, scan, (*repetition).index)
}

// scanLocal appends a block's local edges, for repetitions that share their leading bytes.
func (e *Estimator) scanLocal(b *edges.Block, rates []float64, reps []*repetition, found [][]ranked) {
	coarse, tops := reps[0].coarse, uint64(topBits)>>(8*(8-len(reps)))
	for _, run := range b.Runs {
		u, rateU := run.Tail, rates[run.Tail]
		for i := run.Lo; i < run.Hi; i++ {
			v, w := b.Heads[i], b.Weight(i)
			p, pair := w*edges.Larger(rateU, rates[v]), rng.Pair(u, v)
			word, maybe := coarse.Bits(pair), tops
			if p < 0.49 { // the top bit of each byte that is at most 256·p, and of a few others
				maybe &= (word - uint64(int64(p*256)+1)*ones) &^ word
			}
			for ; maybe != 0; maybe &= maybe - 1 {
				j := bits.TrailingZeros64(maybe) / 8
				if x := reps[j].complete(pair, word); x < p {
					found[j] = append(found[j], ranked{u, v, e.depth(x, w)})
				}
			}
		}
	}
}

func (e *Estimator) sampleLinks(ctx context.Context, src edges.Source) error {
	if e.whole {
		return nil
	}
	rates := e.localRates()
	// Vertices with the same nonzero mark are connected at every level that has a link of theirs.
	marks := make([]uint32, e.n)
	for v, c := range e.cells {
		if e.rate(int32(c.always)+1) <= rates[v] {
			marks[v] = uint32(c.group) + 1
		}
	}
	scan := func(b *edges.Block, found [][]ranked) {
		for _, run := range b.Runs {
			u, mark := run.Tail, marks[run.Tail]
			for i, v := range b.Heads[run.Lo:run.Hi] {
				if marks[v] != mark || mark == 0 {
					w := b.Weight(run.Lo + int32(i))
					e.offerLink(found, u, v, w, max(rates[u], rates[v]))
				}
			}
		}
	}
	return e.collect(ctx, src, scan, func(r *repetition, offered []ranked) {
		if links := r.neededLinks(offered); len(links) > 0 {
			r.index(append(r.edges, links...))
		}
	})
}

// offerLink appends an edge to the list of each repetition in which it may be a link.
func (e *Estimator) offerLink(found [][]ranked, u, v int32, w, localRate float64) {
	if w*localRate >= 1 {
		return
	}
	sparsest := e.depth(w*localRate, w)
	if cu, cv := e.cells[u], e.cells[v]; cu.group == cv.group && int32(min(cu.always, cv.always)) >= sparsest {
		return
	}
	for j, r := range e.reps {
		joined, _ := r.forest.joined(u, v)
		if joined >= sparsest {
			continue
		}
		x := r.Uniform(u, v)
		if depth := e.depth(x, w); x >= w*localRate && depth > joined {
			if found[j] = append(found[j], ranked{u, v, depth}); len(found[j]) > 2*e.n+1024 {
				found[j] = r.neededLinks(found[j])
			}
		}
	}
}

// neededLinks keeps the links that join two components of their level, by Kruskal's algorithm.
func (r *repetition) neededLinks(links []ranked) []ranked {
	if len(links) == 0 {
		return nil
	}
	sets, merges, kept := unionfind.New(r.e.n), r.forest.merges, links[:0]
	for _, link := range byDepth(links) {
		for ; len(merges) > 0 && r.forest.nodes[merges[0]].depth >= int16(link.depth); merges = merges[1:] {
			sets.Union(merges[0], r.forest.nodes[merges[0]].parent)
		}
		if sets.Union(link.u, link.v) {
			kept = append(kept, link)
		}
	}
	return kept
}

// byDepth returns a copy in stable order of falling depth.
func byDepth(list []ranked) []ranked {
	deepest := int32(0)
	for _, e := range list {
		deepest = max(deepest, e.depth)
	}
	next := make([]int, deepest+2)
	for _, e := range list {
		next[deepest-e.depth+1]++
	}
	for i := range deepest {
		next[i+1] += next[i]
	}
	sorted := large.Make[ranked](len(list))
	for _, e := range list {
		sorted[next[deepest-e.depth]] = e
		next[deepest-e.depth]++
	}
	return sorted
}
