package spool

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/mergerule"
)

// sizes are the limits by which a Writer stays within its memory.
type sizes struct {
	bandArcs   int64 // in a band of more than one vertex
	openBands  int   // that one pass over the log deals arcs to
	dealtArcs  int   // that the open bands hold in memory between them
	tileWidth  int   // the fewest vertices in a tile
	blockEdges int
}

func sizesFor(memory int64) sizes {
	const (
		// While it is merged, an arc takes up to 12 bytes in its band, 12 in the merged copy and 24
		// in the sort. Larger bands would only miss the cache more.
		bandBytes, mostBandArcs = 96, 1 << 22
		dealtBytes              = 64
		leastChunkArcs          = 1 << 10
		// A pass touches 128 bytes at each head, so a tile takes half of a usual second-level cache.
		tileWidth = 1 << 11
	)
	dealt := int(min(max(memory/dealtBytes, leastChunkArcs), 1<<26))
	return sizes{
		bandArcs: min(memory/bandBytes, mostBandArcs), openBands: dealt / leastChunkArcs, dealtArcs: dealt,
		tileWidth: tileWidth, blockEdges: 1 << 14,
	}
}

// Writer takes arcs in any order and makes a Graph of them.
type Writer struct {
	sizes
	dir      string
	log      *Log
	counts   []int64 // of arcs, by lower end
	total    int64
	weighted bool // some weight is not 1
}

// NewWriter returns a writer that uses about half of the memory given, and 12 bytes a vertex. Its
// files are in dir, or in the system's folder if that is empty. It must be closed.
func NewWriter(dir string, memory int64) (*Writer, error) {
	log, err := NewLog(dir)
	if err != nil {
		return nil, err
	}
	return &Writer{sizes: sizesFor(memory), dir: dir, log: log}, nil
}

// Close frees the writer's space on disk, but not that of its Graph.
func (w *Writer) Close() { w.log.Close() }

// Add appends an arc of positive weight between two different vertices.
func (w *Writer) Add(a Arc, weight float64) error {
	lower, _ := mergerule.Orient(a.U, a.V)
	if missing := int(lower) + 1 - len(w.counts); missing > 0 {
		w.counts = append(w.counts, make([]int64, missing)...)
	}
	w.counts[lower]++
	w.total++
	w.weighted = w.weighted || weight != 1
	return w.log.Add(a, weight)
}

// band is a range of vertices, with the arcs whose lower ends are in it.
type band struct {
	lo, hi int
	arcs   int64
	log    *Log
}

func (w *Writer) bands() (list []band) {
	for u, count := range w.counts {
		if count == 0 {
			continue
		}
		if len(list) == 0 || list[len(list)-1].arcs+count > w.bandArcs {
			list = append(list, band{lo: u})
		}
		b := &list[len(list)-1]
		b.hi, b.arcs = u+1, b.arcs+count
	}
	return list
}

// Finish merges repeated pairs by the rule, and returns the graph on n vertices, which must be
// closed. It tells progress how many arcs are done. It may give an *mergerule.OverflowError.
func (w *Writer) Finish(ctx context.Context, n int, rule mergerule.Rule, progress func(done, total int64)) (*Graph, mergerule.Counts, error) {
	out, err := newTiler(w.dir, n, w.total, w.sizes)
	if err != nil {
		return nil, mergerule.Counts{}, err
	}
	m := &merger{Writer: w, n: n, rule: rule, out: out, progress: progress}
	for group := range slices.Chunk(w.bands(), w.openBands) {
		if err := m.mergeGroup(ctx, group); err != nil {
			out.graph.Close()
			return nil, mergerule.Counts{}, err
		}
	}
	return out.finish(), m.found, nil
}

// merger is the state of Finish.
type merger struct {
	*Writer
	n        int
	rule     mergerule.Rule
	out      *tiler
	progress func(done, total int64)

	done    int64
	found   mergerule.Counts
	heads   []int32
	weights []float64
}

// mergeGroup handles consecutive bands, in one pass over the log.
func (m *merger) mergeGroup(ctx context.Context, group []band) error {
	if group[0].arcs == m.total {
		group[0].log = m.log
	} else {
		f, err := newFile(m.dir)
		if err != nil {
			return err
		}
		defer f.close()
		if err := m.deal(ctx, group, &store{file: f}); err != nil {
			return err
		}
		if group[len(group)-1].hi == len(m.counts) {
			m.log.Close()
		}
	}
	for i, b := range group {
		merge := m.mergeBand
		if b.arcs > m.bandArcs {
			merge = m.mergeHub
		}
		rows, err := merge(ctx, b)
		if e, ok := errors.AsType[*mergerule.OverflowError](err); ok {
			e.U += b.lo
		}
		if err != nil {
			return err
		}
		if err := m.out.add(b.lo, rows); err != nil {
			return err
		}
		group[i].log, m.done = nil, m.done+b.arcs
		m.progress(m.done, m.total)
	}
	return nil
}

// deal gives each band a log of its arcs.
func (m *merger) deal(ctx context.Context, group []band, s *store) error {
	first := group[0].lo
	bandOf := make([]int32, group[len(group)-1].hi-first)
	for i, b := range group {
		group[i].log = &Log{store: s, limit: min(chunkArcs, m.dealtArcs/len(group))}
		for u := b.lo; u < b.hi; u++ {
			bandOf[u-first] = int32(i)
		}
	}
	err := m.log.Each(ctx, func(list []Arc, weights []float64) error {
		for i, a := range list {
			if lower, _ := mergerule.Orient(a.U, a.V); uint(int(lower)-first) < uint(len(bandOf)) {
				if err := group[bandOf[int(lower)-first]].log.Add(a, weights[i]); err != nil {
					return err
				}
			}
		}
		return nil
	})
	for i := 0; err == nil && i < len(group); i++ {
		err = group[i].log.seal()
	}
	return err
}

// mergeBand returns the edges of a band that fits in memory.
func (m *merger) mergeBand(ctx context.Context, b band) (*mergerule.Rows, error) {
	room := int(min(m.bandArcs, m.total))
	m.heads = sized(m.heads, room)
	r := &mergerule.Rows{Start: make([]int32, b.hi-b.lo+1), Heads: m.heads[:b.arcs]}
	if m.weighted {
		m.weights = sized(m.weights, room)
		r.Weights = m.weights[:b.arcs]
	}
	next := r.Start[1:] // moves from the start of each row to its end
	for i := 1; i < len(next); i++ {
		next[i] = next[i-1] + int32(m.counts[b.lo+i-1])
	}
	err := b.log.Each(ctx, func(list []Arc, weights []float64) error {
		for i, a := range list {
			lower, slot := mergerule.Orient(a.U, a.V)
			at := &next[int(lower)-b.lo]
			if r.Heads[*at] = int32(slot); r.Weights != nil {
				r.Weights[*at] = weights[i]
			}
			*at++
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	found, err := r.Merge(ctx, m.rule)
	m.found.Add(found)
	return r, err
}

// mergeHub returns the edges of one vertex that has more arcs than fit, however often they repeat.
func (m *merger) mergeHub(ctx context.Context, b band) (*mergerule.Rows, error) {
	pairs := make([]mergerule.Pair, m.n)
	err := b.log.Each(ctx, func(list []Arc, weights []float64) error {
		for i, a := range list {
			_, slot := mergerule.Orient(a.U, a.V)
			pairs[slot>>1].Add(slot, weights[i])
		}
		return nil
	})
	r := &mergerule.Rows{}
	for v := range pairs {
		if pairs[v].Arcs() == 0 {
			continue
		}
		w := pairs[v].Weight(m.rule, &m.found)
		if math.IsInf(w, 1) {
			return nil, &mergerule.OverflowError{V: v}
		}
		r.Heads, r.Weights = append(r.Heads, int32(v)), append(r.Weights, w)
	}
	r.Start = []int32{0, int32(len(r.Heads))}
	return r, err
}
