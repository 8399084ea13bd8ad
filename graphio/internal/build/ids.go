package build

import (
	"cmp"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// Rows makes the vertex named i vertex i, and fills the gaps with isolated vertices.
type Rows struct {
	ids []uint32 // by vertex
	n   int
}

// RowsByID returns the Rows for the given names, or nil if the vertices are to stay as they are.
func RowsByID(s *entry.Scanner, names *naming.List) (*Rows, error) {
	if !s.Opts.KeepIDs {
		return nil, nil
	}
	r, fromZero, fromOne := &Rows{ids: make([]uint32, names.Len())}, true, true
	for v := range r.ids {
		name := names.Name(v)
		id, ok := lex.ParseID(name)
		if !ok && !phrase.IsInteger(name) {
			return nil, fault.New("leave out ReadOptions.KeepIDs", "the vertex name %s is not a plain non-negative integer, so it is no row's number", fault.Excerpt([]byte(name)))
		} else if !ok || id >= uint64(s.Opts.MaxVertices) {
			return nil, fault.New("leave out ReadOptions.KeepIDs, or raise ReadOptions.MaxVertices", "the id %s needs more rows than the limit of %d vertices", fault.Excerpt([]byte(name)), s.Opts.MaxVertices)
		}
		r.ids[v], r.n = uint32(id), max(r.n, int(id)+1)
		fromZero, fromOne = fromZero && int(id) == v, fromOne && int(id) == v+1
	}
	if fromZero || fromOne && s.InRows {
		return nil, nil
	}
	return r, cmp.Or(mergerule.Admit(s.Ctx, r.n), new(fault.Budget).Check(0, 8*int64(r.n)))
}

// Apply returns g with its vertices in their rows, and their names.
func (r *Rows) Apply(g *csr.Graph) (*csr.Graph, *naming.List) {
	edges := g.AppendEdges(make([]csr.Edge, 0, g.M()))
	for i, e := range edges {
		edges[i].U, edges[i].V = int32(r.ids[e.U]), int32(r.ids[e.V])
	}
	return csr.FromEdges(r.n, edges), naming.Consecutive(r.n, 0)
}

// finish moves the vertices to their rows if that is asked for, and ties the attributes to the graph.
func finish(s *entry.Scanner, g *csr.Graph, names *naming.List) (*csr.Graph, *naming.List, error) {
	rows, err := RowsByID(s, names)
	if err != nil {
		return nil, nil, err
	} else if rows != nil {
		g, names = rows.Apply(g)
	}
	if before := s.Ground; rows != nil && before != nil {
		s.Ground = make([]float64, rows.n)
		for v, w := range before {
			s.Ground[rows.ids[v]] = w
		}
	}
	if a := s.Attrs; a != nil && !a.NamesOnly {
		if rows != nil {
			relabel([]*packed{{keys: a.Ends}, {keys: a.Owners}}, rows.ids)
		}
		s.Warnings = append(s.Warnings, a.Bind(g, s.Opts.Merge == mergerule.Min)...)
	}
	return g, names, nil
}
