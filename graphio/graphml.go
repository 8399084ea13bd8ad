package graphio

import (
	"cmp"
	"strconv"
)

// exactNameKey is the attribute of a node whose name XML cannot hold. Its value is a Go string.
const exactNameKey = "specsparse.name"

type graphMLReader struct {
	*xmlWalker
	edges    edgeAttributes
	nodes    *nodeTable
	keys     map[string]string // the names of attributes, by the ids of their keys
	defaults map[string][]byte // by the names of edges' attributes
	exact    map[key]string    // names that differ from ids
	graphs   int
	buf      []byte
}

func (s *scanner) readGraphML() (err error) {
	r := &graphMLReader{xmlWalker: newXMLWalker(s.rest()), nodes: newNodeTable(s.opts.MaxVertices),
		keys: map[string]string{}, defaults: map[string][]byte{}, exact: map[key]string{}}
	r.edges.s = s
	err = r.walk(nil, nil, func(root *element) error {
		if root.Name.Local != "graphml" {
			return fault("export the graph as GraphML", "this is XML with the root %s, which is not supported", excerpt([]byte(root.Name.Local)))
		}
		return r.walk(root, nil, r.readTop)
	})
	if err := r.edges.finish(atLine(err, r.line())); err != nil {
		return err
	}
	if r.graphs == 0 {
		return fault("put the nodes and edges in a <graph> within <graphml>", "the file has no GraphML graph")
	}
	if n := len(r.nodes.pending); n > 0 {
		id, line := r.nodes.firstUndeclared()
		s.warn("added %s that only edges name, such as %s on line %d", count(n, "vertex", "vertices"), id, line)
	}
	for v, name := range r.exact {
		r.nodes.ids[v] = name
	}
	if len(r.exact) == 0 {
		s.declared = textNames(r.nodes.ids)
	} else if s.declared, err = NewNames(r.nodes.ids); err != nil {
		return fault("remove them to name the vertices by their ids", "the %s attributes do not give each vertex a name of its own", exactNameKey)
	}
	return r.edges.conclude()
}

func (r *graphMLReader) readTop(e *element) error {
	switch e.Name.Local {
	case "key":
		return r.readKey(e)
	case "graph":
		if r.graphs++; r.graphs == 1 {
			return r.walk(e, nil, r.readMember)
		} else if r.graphs == 2 {
			r.edges.s.warn(severalGraphs)
		}
	case "node", "edge":
		return fault("put the nodes and edges in a <graph>", "this <%s> is outside any graph", e.Name.Local)
	}
	return nil
}

// readKey allows several keys to have one name, as networkx writes a key for each type of value.
func (r *graphMLReader) readKey(e *element) error {
	id, domain := e.attr("id"), cmp.Or(e.attr("for"), "all")
	name := cmp.Or(e.attr("attr.name"), id)
	ofEdges := domain == "edge" || domain == "all"
	if _, taken := r.keys[id]; ofEdges || !taken {
		r.keys[id] = name
	}
	if err := r.nodes.room.take(id + name); err != nil || !ofEdges {
		return err
	}
	if r.graphs > 0 {
		return fault("move the keys before the graph", "the key %s comes after the edges that it describes", excerpt([]byte(id)))
	}
	if err := r.edges.consider(name); err != nil {
		return err
	}
	return r.walk(e, nil, func(child *element) (err error) {
		if child.Name.Local == "default" && name == r.edges.chosen {
			r.defaults[name], err = r.text(child, nil)
		}
		return err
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
		return fault("replace it by edges", "the graph has a hyperedge")
	case "locator":
		return fault("read the file that it points to", "the graph is kept elsewhere, and is not fetched")
	}
	return nil
}

// attributeOf returns the name of the attribute that a data element holds.
func (r *graphMLReader) attributeOf(data *element) string {
	id := data.attr("key")
	return cmp.Or(r.keys[id], id)
}

// readNode takes the nodes and edges of a nested graph as those of the whole.
func (r *graphMLReader) readNode(e *element) error {
	v, err := r.nodes.declare(e.attr("id"))
	if err != nil {
		return err
	}
	return r.walk(e, nil, func(child *element) (err error) {
		switch {
		case child.Name.Local == "graph":
			return r.walk(child, nil, r.readMember)
		case child.Name.Local == "data" && r.attributeOf(child) == exactNameKey:
			if r.buf, err = r.text(child, r.buf); err == nil && len(r.buf) > 0 {
				r.exact[v], _ = strconv.Unquote(string(r.buf)) // an empty name is refused later
				err = r.nodes.room.take(r.exact[v])
			}
		}
		return err
	})
}

func (r *graphMLReader) readEdge(e *element) error {
	line := r.line()
	u, v, err := r.nodes.ends(e.attr("source"), e.attr("target"), line)
	if err != nil {
		return err
	}
	// The standard has no such XML attribute, but files made by hand do.
	if weight := e.attr("weight"); weight != "" {
		if err := r.edges.set("weight", trim([]byte(weight)), line); err != nil {
			return err
		}
	}
	err = r.walk(e, nil, func(child *element) (err error) {
		switch child.Name.Local {
		case "graph":
			return fault("move it into a node", "a graph within an edge is not supported")
		case "data":
			if r.buf, err = r.text(child, r.buf); err == nil {
				err = r.edges.set(r.attributeOf(child), r.buf, r.line())
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.edges.addEdge(u, v, r.defaults[r.edges.chosen], line)
}
