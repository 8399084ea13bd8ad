package graphio

import (
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/specsparse/specsparse/wgraph"
)

// Names holds the distinct names of a graph's vertices. It is immutable and safe for concurrent
// use. A nil *Names calls the vertices of any graph "0", "1", "2" and so on.
//
// Names that are ascending integers take 8 bytes each, or none if they are consecutive.
type Names struct {
	n     int
	first uint64   // the name of vertex 0, if ids and text are nil
	ids   []uint64 // ascending
	text  []string

	indexOnce sync.Once
	index     map[string]int32 // the inverse of text
}

// NewNames returns the Names that calls vertex v names[v]. An empty or repeated name gives a
// *wgraph.ArgumentError.
func NewNames(names []string) (*Names, error) {
	ns := textNames(slices.Clone(names))
	for v, name := range ns.text {
		if i, _ := ns.Index(name); i != v || name == "" {
			return nil, &wgraph.ArgumentError{Name: "vertex name", Value: strconv.Quote(name), Want: "unique and not empty"}
		}
	}
	return ns, nil
}

// textNames adopts names, or stores them as numbers if it can.
func textNames(names []string) *Names {
	var ids []uint64
	for v, name := range names {
		id, ok := parseID(name)
		if !ok || v > 0 && id <= ids[v-1] {
			return &Names{n: len(names), text: names}
		}
		ids = append(ids, id)
	}
	return numericNames(ids)
}

// numericNames adopts strictly ascending ids.
func numericNames(ids []uint64) *Names {
	switch n := len(ids); {
	case n == 0:
		return &Names{}
	case ids[n-1]-ids[0] == uint64(n-1):
		return &Names{n: n, first: ids[0]}
	default:
		return &Names{n: n, ids: ids}
	}
}

// Len returns the number of names, which is 0 for a nil *Names.
func (ns *Names) Len() int {
	if ns == nil {
		return 0
	}
	return ns.n
}

// Name returns the name of vertex v, which must be in [0, Len()) unless ns is nil.
func (ns *Names) Name(v int) string {
	if ns != nil && ns.text != nil {
		return ns.text[v]
	}
	return strconv.FormatUint(ns.id(v), 10)
}

// Index returns the vertex with the given name, if there is one.
func (ns *Names) Index(name string) (int, bool) {
	if ns == nil {
		ns = &Names{n: math.MaxInt32}
	}
	if ns.text != nil {
		ns.indexOnce.Do(func() {
			ns.index = make(map[string]int32, ns.n)
			for v, name := range ns.text {
				ns.index[name] = int32(v)
			}
		})
		v, ok := ns.index[name]
		return int(v), ok
	}
	id, ok := parseID(name)
	if ok && ns.ids != nil {
		if v, found := slices.BinarySearch(ns.ids, id); found {
			return v, true
		}
	} else if ok && id >= ns.first && id-ns.first < uint64(ns.n) {
		return int(id - ns.first), true
	}
	return 0, false
}

// id returns the name of v, for names that are not stored as text.
func (ns *Names) id(v int) uint64 {
	switch {
	case ns == nil:
		return uint64(v)
	case ns.ids != nil:
		return ns.ids[v]
	}
	return ns.first + uint64(v)
}

// appendID appends the name of v, for names that are not stored as text.
func (ns *Names) appendID(dst []byte, v int) []byte { return strconv.AppendUint(dst, ns.id(v), 10) }

// consecutive reports whether the names count up from ns.first.
func (ns *Names) consecutive() bool { return ns.ids == nil && ns.text == nil }

// of returns ns, or the names that nil stands for, once it is sure that they fit g.
func (ns *Names) of(g *wgraph.Graph) (*Names, error) {
	switch {
	case g == nil:
		return nil, &wgraph.ArgumentError{Name: "graph", Want: "a graph"}
	case ns == nil:
		return &Names{n: g.NumVertices()}, nil
	case ns.n != g.NumVertices():
		return nil, &wgraph.ArgumentError{Name: "name count", Value: ns.n, Want: "the vertex count, " + strconv.Itoa(g.NumVertices())}
	}
	return ns, nil
}
