// Package attrs holds what a file says about its graph, vertices and edges besides names and weights,
// from the reader that finds it to the writer that puts it back.
package attrs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// A Set is the attributes of one file. Readers add to it in the order of the file; after Bind it
// does not change.
type Set struct {
	Graph, Vertices, Edges Table
	Weight                 string        // the weight's own name, if it has one
	Unread                 []string      // what the file has that is not kept, in words
	NamesOnly              bool          // the columns are noted, and no rows
	Copies                 *unpack.Layer // counts the cells, which may share one name or value in the file

	// Ends has the tail and the head of each row of Edges, and Owners the vertex of each row of
	// Vertices. They must be vertices of the graph by the time of Bind.
	Ends, Owners []uint32
	weights      []float64
	memory       fault.Budget

	bound            *csr.Graph
	ofVertex, ofEdge []int32 // rows, counted from 1
}

// add reports whether the cells have become a row of t.
func (s *Set) add(t *Table, cells []Cell) bool {
	if s.NamesOnly {
		for _, cell := range cells {
			t.Column(cell.Name)
		}
	} else if len(cells) > 0 {
		t.add(cells)
		return true
	}
	return false
}

// AddGraph takes the attributes of the graph as a whole.
func (s *Set) AddGraph(cells []Cell) { s.add(&s.Graph, cells) }

// AddVertex takes the attributes of a vertex.
func (s *Set) AddVertex(v uint32, cells []Cell) error {
	if err := s.count(cells); err != nil {
		return err
	} else if s.add(&s.Vertices, cells) {
		s.Owners = append(s.Owners, v)
	}
	return s.checkMemory()
}

// AddEdge takes the attributes of an entry, with its ends as written.
func (s *Set) AddEdge(u, v uint32, weight float64, cells []Cell) error {
	if err := s.count(cells); err != nil {
		return err
	} else if s.add(&s.Edges, cells) {
		s.Ends, s.weights = append(s.Ends, u, v), append(s.weights, weight)
	}
	return s.checkMemory()
}

func (s *Set) count(cells []Cell) error {
	var size int64
	for _, cell := range cells {
		size += int64(len(cell.Name) + len(cell.Value))
	}
	return s.Copies.Add(size)
}

// CountDefaults counts what an output may spell out for each vertex and edge, though the file does
// not: a field for every column, with its default.
func (s *Set) CountDefaults(vertices, edges int) error {
	if s.NamesOnly {
		return nil
	}
	return s.Copies.Add(int64(vertices)*s.Vertices.emptyRowSize() + int64(edges)*s.Edges.emptyRowSize())
}

func (s *Set) checkMemory() error {
	const growth, perRow, perColumn = 2, 28, 160
	size := func(t *Table) int64 { return growth * int64(len(t.data)+perRow*len(t.ends)+perColumn*len(t.Columns)) }
	return s.memory.Check(size(&s.Edges), size(&s.Vertices))
}

// NamedBy notes that the vertices have their names from an attribute. The set may be nil.
func (s *Set) NamedBy(attribute string) {
	if s != nil {
		c := s.Vertices.Column(attribute)
		s.Vertices.Columns[c].Naming = true
	}
}

// Skip notes something that the file has and that is not kept.
func (s *Set) Skip(what string) {
	if len(s.Unread) < mostListed && !slices.Contains(s.Unread, what) {
		s.Unread = append(s.Unread, what)
	}
}

// Bind gives each edge of g the row of its heaviest entry, or of its lightest; of equals, the first.
func (s *Set) Bind(g *csr.Graph, lightest bool) (warnings []string) {
	if s.bound = g; len(s.Owners) > 0 {
		s.ofVertex = make([]int32, g.N())
	}
	for i, v := range s.Owners {
		s.ofVertex[v] = int32(i + 1)
	}
	if len(s.weights) > 0 {
		s.ofEdge = make([]int32, g.M())
	}
	passedOver, which := 0, "heaviest"
	for i, w := range s.weights {
		id, _ := g.Find(int32(s.Ends[2*i]), int32(s.Ends[2*i+1]))
		best, next := s.ofEdge[id], int32(i+1)
		if best > 0 && !s.Edges.row(best).agrees(s.Edges.row(next)) {
			passedOver++
		}
		if best == 0 || lightest && w < s.weights[best-1] || !lightest && w > s.weights[best-1] {
			s.ofEdge[id] = next
		}
	}
	if s.Owners, s.weights = nil, nil; passedOver == 0 {
		return nil
	} else if lightest {
		which = "lightest"
	}
	return []string{fmt.Sprintf("left out the attributes of %s: a pair keeps those of its %s entry, or of the first among equals",
		fault.Count(passedOver, "repeated entry", "repeated entries"), which)}
}

// Only returns the attributes of the graph and of some vertices, for a graph on those with other edges.
func (s *Set) Only(vertices []int) *Set {
	only := &Set{Graph: s.Graph, Vertices: s.Vertices, Unread: slices.Clone(s.Unread), bound: csr.FromEdges(len(vertices), nil)}
	for _, v := range vertices {
		if only.ofVertex = append(only.ofVertex, 0); v >= 0 && v < len(s.ofVertex) {
			only.ofVertex[len(only.ofVertex)-1] = s.ofVertex[v]
		}
	}
	if slices.ContainsFunc(s.Edges.Columns, func(c Column) bool { return c.Name != ID }) {
		only.Skip("the attributes of the input's edges, as the result has others")
	}
	return only
}

// Fits reports whether the attributes could be those of a graph on n vertices.
func (s *Set) Fits(n int) bool { return s.bound == nil || s.bound.N() == n }

// OfGraph returns the attributes of the graph as a whole.
func (s *Set) OfGraph() Row { return s.Graph.row(int32(len(s.Graph.ends))) }

// OfVertex returns the attributes of v.
func (s *Set) OfVertex(v int) Row {
	if v < 0 || v >= len(s.ofVertex) {
		return s.Vertices.row(0)
	}
	return s.Vertices.row(s.ofVertex[v])
}

// OfEdge returns the attributes of the edge between u and v, and its ends in the order of their entry.
func (s *Set) OfEdge(u, v int) (r Row, tail, head int) {
	if s.ofEdge != nil && min(u, v) >= 0 && max(u, v) < s.bound.N() {
		if id, ok := s.bound.Find(int32(u), int32(v)); ok && s.ofEdge[id] > 0 {
			ends := s.Ends[2*int(s.ofEdge[id]-1):]
			return s.Edges.row(s.ofEdge[id]), int(ends[0]), int(ends[1])
		}
	}
	return s.Edges.row(0), u, v
}

// mostListed is how many names a warning spells out.
const mostListed = 20

// LeftOut returns the warning, if one is due, for an output that holds none of the given tables.
func (s *Set) LeftOut(tables ...*Table) []string {
	var parts []string
	for _, t := range tables {
		var names []string
		for _, c := range t.Columns {
			if c.Name != ID && !c.Naming {
				names = append(names, fault.Excerpt([]byte(c.Name)))
			}
		}
		what := "the " + map[*Table]string{&s.Graph: "graph", &s.Vertices: "vertex", &s.Edges: "edge"}[t] + " attribute"
		if n := len(names); n > mostListed {
			names = append(names[:mostListed], "and "+strconv.Itoa(n-mostListed)+" more")
		}
		if len(names) > 1 {
			what += "s"
		}
		if names != nil {
			parts = append(parts, what+" "+strings.Join(names, ", "))
		}
	}
	wayOut := "; a .graphml output holds all attributes, and .csv those of edges, but not from a stream"
	if parts == nil {
		wayOut = ""
	}
	if parts = append(parts, s.Unread...); len(parts) == 0 {
		return nil
	}
	return []string{"left out " + strings.Join(parts, " and ") + wayOut}
}

// AllLeftOut is LeftOut for an output that holds no attributes.
func (s *Set) AllLeftOut() []string { return s.LeftOut(&s.Graph, &s.Vertices, &s.Edges) }

// Titles returns the name under which each column is written, which is ID for that of ids. A name
// that the output needs for something else gets a suffix, and a warning.
func (t *Table) Titles(reserved func(name string) bool) (titles, warnings []string) {
	for _, c := range t.Columns {
		title := c.Name
		if title != ID && reserved(title) {
			for title += "_input"; t.Has(title); {
				title += "_"
			}
			warnings = append(warnings, fmt.Sprintf("wrote the attribute %s as %s, since the name has another meaning in the output", fault.Excerpt([]byte(c.Name)), fault.Excerpt([]byte(title))))
		}
		titles = append(titles, title)
	}
	return titles, warnings
}
