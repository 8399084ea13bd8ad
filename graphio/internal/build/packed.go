package build

import (
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/internal/sys/large"
)

// packed holds the arcs of a block until the graph is built. Most files list a vertex's arcs
// together, and many give every weight as 1, so an arc usually takes one key and one bit.
type packed struct {
	arcs    int
	keys    []entry.Key // the ends in the order of the file, less those that repeat
	repeats []uint64    // a bit for each arc whose end in the column is that of the arc before
	column  int         // 0 for tails, 1 for heads
	weights []float64   // none if all edges weigh 1
	rows    bool        // what isRows has found
}

// packer makes packed blocks.
type packer struct {
	keys    slab[entry.Key]
	repeats slab[uint64]
	weights slab[float64]
}

// pack copies b, whose arrays it overwrites.
func (p *packer) pack(b *entry.Block) *packed {
	ends := b.Ends
	out := &packed{arcs: len(ends) / 2, column: groupedColumn(ends)}
	for i, w := range b.Weights {
		if w != 1 && ends[2*i] != ends[2*i+1] {
			out.weights = p.weights.cut(out.arcs)
			copy(out.weights, b.Weights)
			break
		}
	}
	out.repeats = p.repeats.cut((out.arcs + 63) / 64)
	column, kept := out.column&1, 0
	last := ^ends[column]
	for word := range out.repeats {
		var repeats uint64
		run := ends[128*word : min(len(ends), 128*(word+1))]
		for i := 0; i+1 < len(run); i += 2 {
			if grouped := run[i+column]; grouped == last {
				ends[kept] = run[i+1-column]
				repeats, kept = repeats|1<<(i/2&63), kept+1
			} else {
				ends[kept], ends[kept+1] = run[i], run[i+1]
				last, kept = grouped, kept+2
			}
		}
		out.repeats[word] = repeats
	}
	out.keys = p.keys.cut(kept)
	copy(out.keys, ends)
	return out
}

// groupedColumn returns the column that repeats more often in a sample of the arcs.
func groupedColumn(ends []entry.Key) int {
	const stride = 2 * 61
	var repeats [2]int
	for i := 2; i < len(ends); i += stride {
		for column := range repeats {
			if ends[i+column] == ends[i+column-2] {
				repeats[column]++
			}
		}
	}
	if repeats[1] > repeats[0] {
		return 1
	}
	return 0
}

// eachRow is the short way through a block of long runs, in which every arc names its lower end in
// the grouped column. It calls fn with each run's lower end, its higher ends, and its first arc.
func (p *packed) eachRow(fn func(lower entry.Key, higher []entry.Key, first int)) {
	keys := p.keys
	for first := 0; first < p.arcs; {
		end := first + 1
		for end < p.arcs {
			n := bits.TrailingZeros64(^(p.repeats[end/64] >> (end % 64)))
			if end += n; n == 0 || end%64 != 0 {
				break
			}
		}
		fn(keys[p.column], keys[1-p.column:2-p.column], first)
		fn(keys[p.column], keys[2:1+end-first], first+1)
		keys, first = keys[1+end-first:], end
	}
}

// isRows reports whether eachRow applies. Keys must have become vertices.
func (p *packed) isRows() bool {
	const leastMeanRun = 6
	rows := (len(p.keys)-p.arcs)*leastMeanRun <= p.arcs
	if rows {
		p.eachRow(func(lower entry.Key, higher []entry.Key, _ int) {
			rows = rows && !slices.ContainsFunc(higher, func(v entry.Key) bool { return v <= lower })
		})
	}
	return rows
}

// unpack returns the tail and the head of each arc, in the scratch space.
func (p *packed) unpack(scratch *[]entry.Key) []entry.Key {
	*scratch = slices.Grow((*scratch)[:0], 2*p.arcs)
	dst := (*scratch)[:2*p.arcs]
	keys, column := p.keys, p.column&1
	for i := 0; i < p.arcs; {
		// A stretch of arcs that all repeat, or of which none does, ends with its word at the latest.
		word := p.repeats[i/64] >> (i % 64)
		if word&1 == 0 {
			n := min(bits.TrailingZeros64(word), 64-i%64, p.arcs-i)
			keys, i = keys[copy(dst[2*i:], keys[:2*n]):], i+n
			continue
		}
		n, grouped := bits.TrailingZeros64(^word), dst[2*i-2+column]
		for _, k := range keys[:n] {
			dst[2*i+column], dst[2*i+1-column] = grouped, k
			i++
		}
		keys = keys[n:]
	}
	return dst
}

// A slab cuts many small slices from a few large ones, which grow with what has been cut.
type slab[T uint32 | uint64 | float64] struct {
	free []T
	used int
}

func (s *slab[T]) cut(n int) []T {
	const largest = 1 << 20
	if n > len(s.free) {
		s.free = large.Make[T](max(n, min(s.used, largest)))
	}
	dst := s.free[:n:n]
	s.free, s.used = s.free[n:], min(s.used+n, largest)
	return dst
}
