package estimate

import (
	"math/bits"

	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// nested holds the components of all levels of one repetition, and takes edges in any order.
//
// It is a forest in which each link has a depth. The components of level t are the trees that the
// links of depth t or more make. A parent outranks its children, so the top of a component is its
// vertex of highest rank, whatever the order of the edges was.
type nested []link

type link struct {
	parent int32
	depth  int16 // -1 at a root
	rank   int16 // of the vertex itself; among equals the lower number wins
}

// newNested returns so many forests without an edge.
func newNested(count int, ranks []int16) []nested {
	forests, all := make([]nested, count), large.Make[link](count*len(ranks))
	par.Do(count, func(j int) {
		forests[j] = all[j*len(ranks):][:len(ranks)]
		for v, rank := range ranks {
			forests[j][v] = link{int32(v), -1, rank}
		}
	})
	return forests
}

func (f nested) outranks(u, v int32) bool {
	return int64(f[u].rank)<<32-int64(u) > int64(f[v].rank)<<32-int64(v)
}

// top returns the top of v's component at a level. It shortens paths.
func (f nested) top(v int32, level int16) int32 {
	for at := &f[v]; at.depth >= level; at = &f[v] {
		if up := f[at.parent]; up.depth >= at.depth {
			at.parent = up.parent
		}
		v = at.parent
	}
	return v
}

// peek is top without shortening, so it is safe for concurrent use.
func (f nested) peek(v int32, level int16) int32 {
	v = f.step(f.step(v, int32(level)), int32(level))
	for f[v].depth >= level {
		v = f[v].parent
	}
	return v
}

// add puts an edge into every level up to its depth.
func (f nested) add(u, v int32, depth int16) {
	for depth >= 0 {
		if u, v = f.top(u, depth), f.top(v, depth); u == v {
			return
		}
		if f.outranks(u, v) {
			u, v = v, u
		}
		// The link that u had is of a denser level, where v can stand in for u.
		at := &f[u]
		u, depth, at.parent, at.depth = at.parent, at.depth, v, depth
	}
}

// addAll adds the edges.
func (f nested) addAll(list []ranked) {
	// One step up shows that most edges add nothing. It has no branch, so its reads overlap.
	for ; len(list) > 0; list = list[min(64, len(list)):] {
		open := uint64(0)
		for i, e := range list[:min(64, len(list))] {
			open |= uint64(one(f.step(e.u, e.depth) != f.step(e.v, e.depth))) << (i & 63)
		}
		for ; open != 0; open &= open - 1 {
			e := list[bits.TrailingZeros64(open)]
			f.add(e.u, e.v, int16(e.depth))
		}
	}
}

// step returns v's parent if the level has that link, or else v.
func (f nested) step(v, level int32) int32 {
	at := f[v]
	return at.parent ^ (at.parent^v)&((int32(at.depth)-level)>>31)
}

// one compiles to no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// flatten makes the depths fall along every path to a root, which joined relies on.
func (f nested) flatten() {
	for v := range f {
		if at := &f[v]; at.depth >= 0 {
			at.parent = f.top(at.parent, at.depth)
		}
	}
}

// joined returns the last level, up to the given one, at which u and v are connected, or -1.
func (f nested) joined(u, v int32, level int16) int16 {
	for u != v && level >= 0 {
		a, b := f[u], f[v]
		if a.parent == b.parent && min(a.depth, b.depth) >= 0 {
			return min(a.depth, b.depth)
		}
		if a.depth < b.depth {
			a, v = b, u
		}
		u, level = a.parent, a.depth
	}
	return level
}
