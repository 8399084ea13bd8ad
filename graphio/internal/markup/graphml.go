package markup

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// exactNameKey is the attribute of a node whose name XML cannot hold. Its value is a Go string.
const exactNameKey = "specsparse.name"

// weightKeyID is the id of the key under which we write weights that have a name of their own.
const weightKeyID = "specsparse.weight"

// IsGraphML takes any XML, so that the reader can say what else it is.
func IsGraphML(s *lex.Sample, named bool) bool {
	return xmlStart.Match(s.Raw[:min(len(s.Raw), textio.SniffSize)]) || named && bytes.HasPrefix(s.First, []byte("<"))
}

type graphMLReader struct {
	*xmlWalker
	edges    edgeAttributes
	nodes    *nodeTable
	keys     map[[2]string]graphMLKey // by domain and id; the domain "" has the last key of any
	defaults map[string][]byte        // by the names of edges' attributes
	exact    map[entry.Key]string     // names that differ from ids
	graphs   int
	buf      []byte

	undirected  bool // the edges of the current graph, unless they say otherwise
	idsAreNames bool
	labels      [len(namingAttributes)]map[entry.Key]string
	ofGraph     []attrs.Cell
	fallbacks   []keyDefault
}

// A keyDefault is the value of an attribute for the elements of a domain that have none.
type keyDefault struct {
	domain string
	attrs.Cell
}

func ReadGraphML(s *entry.Scanner) (err error) {
	r := &graphMLReader{xmlWalker: newXMLWalker(s.Rest()), nodes: newNodeTable(s.Opts.MaxVertices),
		keys: map[[2]string]graphMLKey{}, defaults: map[string][]byte{}, exact: map[entry.Key]string{}}
	r.edges.Scan = s
	err = r.walk(nil, nil, func(root *element) error {
		if root.Name.Local != "graphml" {
			return fault.New("export the graph as GraphML", "this is XML with the root %s, which is not supported", fault.Excerpt([]byte(root.Name.Local)))
		}
		return r.walk(root, nil, r.readTop)
	})
	if err := r.edges.Finish(fault.AtLine(err, r.line())); err != nil {
		return err
	}
	if r.graphs == 0 {
		return fault.New("put the nodes and edges in a <graph> within <graphml>", "the file has no GraphML graph")
	}
	if n := len(r.nodes.pending); n > 0 {
		id, line := r.nodes.firstUndeclared()
		s.Warn("added %s that only edges name, such as %s on line %d", fault.Count(n, "vertex", "vertices"), id, line)
	}
	for v, name := range r.exact {
		r.nodes.ids[v] = name
	}
	if s.Attrs != nil {
		r.keepGraphAttributes(s.Attrs)
	}
	if len(r.exact) == 0 {
		if s.Declared = r.namesFromAttribute(); s.Declared == nil {
			s.Declared = naming.FromText(r.nodes.ids)
		}
	} else if s.Declared, err = naming.New(r.nodes.ids); err != nil {
		return fault.New("remove them to name the vertices by their ids", "the %s attributes do not give each vertex a name of its own", exactNameKey)
	}
	return r.edges.conclude()
}

func (r *graphMLReader) readTop(e *element) error {
	switch e.Name.Local {
	case "key":
		return r.readKey(e)
	case "graph":
		if r.graphs++; r.graphs == 1 {
			return r.readGraph(e, &r.ofGraph)
		} else if r.graphs == 2 {
			r.edges.Scan.Warn(entry.SeveralGraphs)
		}
	case "node", "edge":
		return fault.New("put the nodes and edges in a <graph>", "this <%s> is outside any graph", e.Name.Local)
	}
	return nil
}

// readKey allows several keys to have one name, as networkx writes a key for each type of value.
func (r *graphMLReader) readKey(e *element) error {
	id, domain := e.attr("id"), cmp.Or(e.attr("for"), "all")
	name := cmp.Or(e.attr("attr.name"), id)
	ofEdges := domain == "edge" || domain == "all"
	key := graphMLKey{name, attrs.KindNamed(e.attr("attr.type")), e.attr("yfiles.type") != "" && e.attr("attr.name") == ""}
	r.keys[[2]string{domain, id}], r.keys[[2]string{"", id}] = key, key
	r.idsAreNames = r.idsAreNames || name == exactNameKey
	if err := r.nodes.room.Take(id + name); err != nil {
		return err
	}
	if ofEdges && r.graphs > 0 {
		return fault.New("move the keys before the graph", "the key %s comes after the edges that it describes", fault.Excerpt([]byte(id)))
	}
	if ofEdges && id == weightKeyID && r.edges.Scan.Opts.Weight == "" {
		r.edges.chosen, r.edges.declared = name, true
	} else if ofEdges {
		if err := r.edges.consider(name); err != nil {
			return err
		}
	}
	return r.walk(e, nil, func(child *element) (err error) {
		if child.Name.Local != "default" {
			return nil
		}
		value, err := r.text(child, nil)
		if ofEdges && name == r.edges.chosen {
			r.defaults[name] = value
		}
		if len(value) > 0 && r.edges.Scan.Attrs != nil {
			r.fallbacks = append(r.fallbacks, keyDefault{domain, attrs.Cell{Name: name, Value: value, Kind: key.kind}})
		}
		return err
	})
}

// readGraph reads the members of a graph, and appends its own attributes to cells.
func (r *graphMLReader) readGraph(e *element, cells *[]attrs.Cell) error {
	defer func(outer bool) { r.undirected = outer }(r.undirected)
	if declared := e.attr("edgedefault"); declared != "" {
		r.undirected = declared == "undirected"
	}
	return r.walk(e, nil, func(child *element) error {
		if child.Name.Local != "data" {
			return r.readMember(child)
		}
		cell, err := r.readData(r.keyOf("graph", child), child)
		return cmp.Or(err, r.keep(cells, cell))
	})
}

// readMember reads an element of a graph.
func (r *graphMLReader) readMember(e *element) error {
	switch e.Name.Local {
	case "node":
		return r.readNode(e)
	case "edge":
		return r.readEdge(e)
	case "hyperedge":
		return fault.New("replace it by edges", "the graph has a hyperedge")
	case "locator":
		return fault.New("read the file that it points to", "the graph is kept elsewhere, and is not fetched")
	}
	return nil
}

// readNode takes the nodes and edges of a nested graph as those of the whole.
func (r *graphMLReader) readNode(e *element) error {
	id, set := e.attr("id"), r.edges.Scan.Attrs
	v, err := r.nodes.declare(id)
	if err != nil {
		return err
	}
	var cells []attrs.Cell
	if r.idsAreNames = r.idsAreNames || !serialID.MatchString(id); !r.idsAreNames && set != nil {
		cells = append(cells, attrs.Cell{Name: attrs.ID, Value: []byte(id), Kind: attrs.Text})
	}
	err = r.walk(e, nil, func(child *element) error {
		if child.Name.Local == "graph" {
			return r.readGraph(child, &cells)
		} else if child.Name.Local != "data" {
			return nil
		}
		cell, err := r.readData(r.keyOf("node", child), child)
		if err != nil {
			return err
		} else if cell.Name == exactNameKey {
			if name := bytes.TrimSpace(cell.Value); len(name) > 0 {
				r.exact[v], _ = strconv.Unquote(string(name)) // an empty name is refused later
			}
			return r.nodes.room.Take(r.exact[v])
		}
		if err := r.keep(&cells, cell); err != nil || r.idsAreNames {
			return err
		}
		return r.noteName(v, cell)
	})
	if err != nil || set == nil {
		return err
	}
	return set.AddVertex(v, cells)
}

func (r *graphMLReader) readEdge(e *element) error {
	line := r.line()
	u, v, err := r.nodes.ends(e.attr("source"), e.attr("target"), line)
	if err != nil {
		return err
	}
	// The standard has no such XML attribute, but files made by hand do.
	if weight := e.attr("weight"); weight != "" {
		cell := attrs.Cell{Name: "weight", Value: []byte(weight), Kind: attrs.Untyped}
		if err := cmp.Or(r.edges.set(cell.Name, textio.Trim(cell.Value), line), r.keep(&r.edges.Cells, cell)); err != nil {
			return err
		}
	}
	if id := e.attr("id"); id != "" && r.edges.Scan.Attrs != nil {
		r.edges.Cells = append(r.edges.Cells, attrs.Cell{Name: attrs.ID, Value: []byte(id), Kind: attrs.Text})
	}
	directed := e.attr("directed")
	r.edges.Scan.Undirected = directed == "false" || directed == "0" || directed == "" && r.undirected
	err = r.walk(e, nil, func(child *element) error {
		switch child.Name.Local {
		case "graph":
			return fault.New("move it into a node", "a graph within an edge is not supported")
		case "data":
			key := r.keyOf("edge", child)
			cell, err := r.readData(key, child)
			if err == nil && cell.Name != r.edges.chosen {
				err = r.keep(&r.edges.Cells, cell)
			}
			if err != nil {
				return err
			}
			return r.edges.set(key.name, bytes.TrimSpace(r.buf), r.line())
		}
		return nil
	})
	fallback := r.defaults[r.edges.chosen]
	if err := cmp.Or(err, r.edges.Scan.Limit.Copies.Add(int64(len(r.edges.chosen)+len(fallback)))); err != nil {
		return err
	}
	return r.edges.addEdge(u, v, fallback, line)
}
