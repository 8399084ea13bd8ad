// Package naming holds the names of vertices, and keeps them in notes where a format has no place for them.
package naming

import (
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/wgraph"
)

// A List is graphio.Names, whose comments say what it promises.
type List struct {
	n     int
	first uint64   // the name of vertex 0, if ids and text are nil
	ids   []uint64 // ascending
	text  []string

	indexOnce sync.Once
	index     map[string]int32 // the inverse of text
}

// Consecutive returns n names that count up from first.
func Consecutive(n int, first uint64) *List { return &List{n: n, first: first} }

// New copies names, and refuses one that is empty or repeated.
func New(names []string) (*List, error) {
	ns := FromText(slices.Clone(names))
	for v, name := range ns.text {
		if i, _ := ns.Index(name); i != v || name == "" {
			return nil, &wgraph.ArgumentError{Name: "vertex name", Value: strconv.Quote(name), Want: "unique and not empty"}
		}
	}
	return ns, nil
}

// FromText adopts names, or stores them as numbers if it can.
func FromText(names []string) *List {
	var ids []uint64
	for v, name := range names {
		id, ok := lex.ParseID(name)
		if !ok || v > 0 && id <= ids[v-1] {
			return &List{n: len(names), text: names}
		}
		ids = append(ids, id)
	}
	return FromIDs(ids)
}

// FromIDs adopts strictly ascending ids.
func FromIDs(ids []uint64) *List {
	switch n := len(ids); {
	case n == 0:
		return &List{}
	case ids[n-1]-ids[0] == uint64(n-1):
		return &List{n: n, first: ids[0]}
	default:
		return &List{n: n, ids: ids}
	}
}

func (ns *List) Len() int {
	if ns == nil {
		return 0
	}
	return ns.n
}

func (ns *List) Name(v int) string {
	if ns.Text() != nil {
		return ns.text[v]
	}
	return strconv.FormatUint(ns.id(v), 10)
}

func (ns *List) Index(name string) (int, bool) {
	if ns == nil {
		ns = &List{n: math.MaxInt32}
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
	id, ok := lex.ParseID(name)
	if ok && ns.ids != nil {
		if v, found := slices.BinarySearch(ns.ids, id); found {
			return v, true
		}
	} else if ok && id >= ns.first && id-ns.first < uint64(ns.n) {
		return int(id - ns.first), true
	}
	return 0, false
}

// Pick returns the names of some vertices, which ascend.
func (ns *List) Pick(vertices []int) *List {
	names := make([]string, len(vertices))
	for i, v := range vertices {
		names[i] = ns.Name(v)
	}
	return FromText(names)
}

// id returns the name of v, for names that are not stored as text.
func (ns *List) id(v int) uint64 {
	switch {
	case ns == nil:
		return uint64(v)
	case ns.ids != nil:
		return ns.ids[v]
	}
	return ns.first + uint64(v)
}

// AppendID appends the name of v, for names that are not stored as text.
func (ns *List) AppendID(dst []byte, v int) []byte { return lex.AppendCount(dst, ns.id(v)) }

// Of returns ns, or the names that nil stands for, once it is sure that they fit g.
func (ns *List) Of(g *wgraph.Graph) (*List, error) {
	switch {
	case g == nil:
		return nil, &wgraph.ArgumentError{Name: "graph", Want: "a graph"}
	case ns == nil:
		return &List{n: g.NumVertices()}, nil
	case ns.n != g.NumVertices():
		return nil, &wgraph.ArgumentError{Name: "name count", Value: ns.n, Want: "the vertex count, " + strconv.Itoa(g.NumVertices())}
	}
	return ns, nil
}

// Text returns the names, unless they are stored as numbers.
func (ns *List) Text() []string {
	if ns == nil {
		return nil
	}
	return ns.text
}

// Spelled returns a function that appends a vertex's name, as spell gives it unless all names are
// plain integers.
func Spelled(names *List, spell func(string) string) func(dst []byte, v int) []byte {
	if names.Text() == nil {
		return names.AppendID
	}
	labels := make([]string, names.Len())
	for v, name := range names.Text() {
		labels[v] = spell(name)
	}
	return func(dst []byte, v int) []byte { return append(dst, labels[v]...) }
}
