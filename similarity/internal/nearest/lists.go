// Package nearest finds the nearest neighbours of points: by a tree for few columns, by tiles of inner
// products for many, and by way of shared columns for sparse rows.
//
// Bounds and products only choose the candidates. Every distance comes from subtracting two rows, and a tie
// goes to the earlier point, so the result does not depend on the search or on the threads.
package nearest

import (
	"math"
	"slices"
)

// A Neighbor is a point and its squared distance.
type Neighbor struct {
	Point  int32
	Square float64
}

// nobody fills a list until it has its neighbours.
var nobody = Neighbor{math.MaxInt32, math.MaxFloat64}

func (a Neighbor) before(b Neighbor) bool {
	return a.Square < b.Square || a.Square == b.Square && a.Point < b.Point
}

// Lists has the K nearest so far of each point, the nearest first.
type Lists struct {
	K   int
	all []Neighbor
	// groups, if set, has a label for each point. Only points with another label count as its neighbours.
	groups []int32
}

// NewLists returns empty lists. The groups may be nil.
func NewLists(n, k int, groups []int32) *Lists {
	return &Lists{k, slices.Repeat([]Neighbor{nobody}, n*k), groups}
}

// Of returns the neighbours of a point.
func (l *Lists) Of(u int32) []Neighbor { return l.all[int(u)*l.K:][:l.K] }

func (l *Lists) last(u int32) Neighbor { return l.all[(int(u)+1)*l.K-1] }

// wants reports whether v could enter u's list, if it were at no more than this squared distance.
func (l *Lists) wants(u, v int32, least float64) bool {
	return Neighbor{v, least}.before(l.last(u)) && u != v && (l.groups == nil || l.groups[u] != l.groups[v])
}

// offer puts v in u's list if it belongs there and is not yet.
func (l *Lists) offer(u, v int32, square float64) {
	if !l.wants(u, v, square) {
		return
	}
	list, fresh, at := l.Of(u), Neighbor{v, square}, l.K-1
	for at > 0 && fresh.before(list[at-1]) {
		at--
	}
	if at == 0 || list[at-1] != fresh {
		copy(list[at+1:], list[at:])
		list[at] = fresh
	}
}
