package markup

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// exactNameKey is the attribute of a node whose name XML cannot hold. Its value is a Go string.
const exactNameKey = "specsparse.name"

// IsGraphML takes any XML, so that the reader can say what else it is.
func IsGraphML(s *lex.Sample, named bool) bool {
	return xmlStart.Match(s.Raw[:min(len(s.Raw), textio.SniffSize)]) || named && bytes.HasPrefix(s.First, []byte("<"))
}

type graphMLReader struct {
	*xmlWalker
	edges    edgeAttributes
	nodes    *nodeTable
	keys     map[string]string    // the names of attributes, by the ids of their keys
	defaults map[string][]byte    // by the names of edges' attributes
	exact    map[entry.Key]string // names that differ from ids
	graphs   int
	buf      []byte
}

func ReadGraphML(s *entry.Scanner) (err error) {
	r := &graphMLReader{xmlWalker: newXMLWalker(s.Rest()), nodes: newNodeTable(s.Opts.MaxVertices),
		keys: map[string]string{}, defaults: map[string][]byte{}, exact: map[entry.Key]string{}}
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
	if len(r.exact) == 0 {
		s.Declared = naming.FromText(r.nodes.ids)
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
			return r.walk(e, nil, r.readMember)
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
	if _, taken := r.keys[id]; ofEdges || !taken {
		r.keys[id] = name
	}
	if err := r.nodes.room.Take(id + name); err != nil || !ofEdges {
		return err
	}
	if r.graphs > 0 {
		return fault.New("move the keys before the graph", "the key %s comes after the edges that it describes", fault.Excerpt([]byte(id)))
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
		return fault.New("replace it by edges", "the graph has a hyperedge")
	case "locator":
		return fault.New("read the file that it points to", "the graph is kept elsewhere, and is not fetched")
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
				err = r.nodes.room.Take(r.exact[v])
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
		if err := r.edges.set("weight", textio.Trim([]byte(weight)), line); err != nil {
			return err
		}
	}
	err = r.walk(e, nil, func(child *element) (err error) {
		switch child.Name.Local {
		case "graph":
			return fault.New("move it into a node", "a graph within an edge is not supported")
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

// fitsXML reports whether XML 1.0 can hold s, escaped or not.
func fitsXML(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
	})
}

// escapeXML escapes markup, and whatever is invisible and so might be normalized away.
func escapeXML(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch i := strings.IndexRune(`&<>"`, r); {
		case i >= 0:
			b.WriteString([]string{"&amp;", "&lt;", "&gt;", "&quot;"}[i])
		case !unicode.IsPrint(r):
			fmt.Fprintf(&b, "&#%d;", r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// graphMLID returns the escaped id of the vertex with the given name. If XML cannot hold the name,
// the id is the name as a Go string, lengthened until it is no other vertex's name.
func graphMLID(name string, names *naming.List) string {
	if fitsXML(name) {
		return escapeXML(name)
	}
	for id := strconv.Quote(name); ; id += "_" {
		if _, taken := names.Index(id); !taken {
			return escapeXML(id)
		}
	}
}

func WriteGraphML(j output.Job) (warnings []string, err error) {
	g, unfit := j.Graph, 0
	for _, name := range j.Names.Text() {
		if !fitsXML(name) {
			unfit++
		}
	}
	header := `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n"
	if g.Weighted() {
		header += `  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>` + "\n"
	}
	if unfit > 0 {
		header += `  <key id="name" for="node" attr.name="` + exactNameKey + `" attr.type="string"/>` + "\n"
		warnings = append(warnings, "XML cannot hold the characters of "+fault.Count(unfit, "name", "names")+"; specsparse reads them back, but other tools see them with backslash escapes")
	}
	id := naming.Spelled(j.Names, func(name string) string { return graphMLID(name, j.Names) })
	return warnings, j.Document(output.Document{
		Header: header + `  <graph edgedefault="undirected">` + "\n",
		Vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, `    <node id="`...), v)
			if unfit > 0 && !fitsXML(j.Names.Name(v)) {
				return fmt.Appendf(dst, `"><data key="name">%s</data></node>`+"\n", escapeXML(strconv.Quote(j.Names.Name(v))))
			}
			return append(dst, "\"/>\n"...)
		},
		Edge: func(dst []byte, u, v int, weight float64) []byte {
			dst = id(append(id(append(dst, `    <edge source="`...), u), `" target="`...), v)
			if !g.Weighted() {
				return append(dst, "\"/>\n"...)
			}
			return append(lex.AppendWeight(append(dst, `"><data key="weight">`...), weight), "</data></edge>\n"...)
		},
		Footer: "  </graph>\n</graphml>\n",
	})
}
