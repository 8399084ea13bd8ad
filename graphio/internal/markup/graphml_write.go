package markup

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
)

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

// xmlText escapes an attribute's name or value. If XML cannot hold it, it is written as a Go string.
func xmlText(s string) string {
	if !fitsXML(s) {
		s = strconv.Quote(s)
	}
	return escapeXML(s)
}

// graphMLKeys writes the attributes of one table. Their keys are numbered after the domain's initial.
type graphMLKeys struct {
	*attrs.Table
	domain string
}

func (k graphMLKeys) text(c int, value []byte) string {
	if k.Columns[c].Kind == attrs.Bool {
		return strconv.FormatBool(attrs.IsTrue(value))
	}
	return xmlText(string(value))
}

// declare returns the key elements, for columns that may not have the reserved name.
func (k graphMLKeys) declare(reserved string) (text string, warnings []string) {
	var b strings.Builder
	titles, warnings := k.Titles(func(name string) bool { return name == reserved })
	for c, column := range k.Columns {
		if column.Name == attrs.ID {
			continue
		}
		fmt.Fprintf(&b, `  <key id="%.1s%d" for="%[1]s" attr.name="%[3]s" attr.type="%v"`, k.domain, c, xmlText(titles[c]), column.Kind)
		if column.Default == nil || !column.Kind.IsText() && attrs.IsMissing(column.Default) {
			b.WriteString("/>\n")
		} else {
			fmt.Fprintf(&b, "><default>%s</default></key>\n", k.text(c, column.Default))
		}
	}
	return b.String(), warnings
}

func (k graphMLKeys) appendData(dst []byte, row attrs.Row) []byte {
	for c, value := range row.Stated() {
		if k.Columns[c].Name != attrs.ID {
			dst = fmt.Appendf(dst, `<data key="%.1s%d">%s</data>`, k.domain, c, k.text(c, value))
		}
	}
	return dst
}

// closeElement ends an element whose content began at the given offset.
func closeElement(dst []byte, content int, name string) []byte {
	if len(dst) == content {
		return append(dst[:content-1], "/>\n"...)
	}
	return append(append(append(dst, "</"...), name...), ">\n"...)
}

// graphMLIDs returns a function that appends a vertex's id: that of the input, if its name came
// from an attribute, and otherwise its name.
func graphMLIDs(j output.Job) func(dst []byte, v int) []byte {
	if !keepsIDs(j) {
		return naming.Spelled(j.Names, func(name string) string { return graphMLID(name, j.Names) })
	}
	return func(dst []byte, v int) []byte { return append(dst, j.Attrs.OfVertex(v).ID()...) }
}

// keepsIDs reports whether each vertex has an id, and the name that its attributes give it.
func keepsIDs(j output.Job) bool {
	c := slices.IndexFunc(j.Attrs.Vertices.Columns, func(c attrs.Column) bool { return c.Naming })
	for v := 0; c >= 0 && v < j.Names.Len(); v++ {
		if row := j.Attrs.OfVertex(v); row.ID() == nil || string(row.Values()[c]) != j.Names.Name(v) {
			return false
		}
	}
	return c >= 0
}

func WriteGraphML(j output.Job) (warnings []string, err error) {
	a, unfit := j.Attrs, 0
	for _, name := range j.Names.Text() {
		if !fitsXML(name) {
			unfit++
		}
	}
	header := `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n"
	// Weights of 1 go without saying, unless another attribute would then be read in their place.
	weighted := j.Graph.Weighted() || a.Weight != "" ||
		slices.ContainsFunc(a.Edges.Columns, func(c attrs.Column) bool { return slices.Contains(lex.WeightTitles, lex.Title([]byte(c.Name))) })
	weight, weightID := cmp.Or(a.Weight, "weight"), "weight"
	if weight != "weight" {
		weightID = weightKeyID
	}
	if weighted {
		header += `  <key id="` + weightID + `" for="edge" attr.name="` + xmlText(weight) + `" attr.type="double"/>` + "\n"
	}
	// The key alone keeps names such as n0 from being replaced in reading.
	if unfit > 0 || j.Names.Len() > 0 && serialID.MatchString(j.Names.Name(0)) && slices.ContainsFunc(namingAttributes[:], a.Vertices.Has) && !keepsIDs(j) && namesWouldChange(j) {
		header += `  <key id="name" for="node" attr.name="` + exactNameKey + `" attr.type="string"/>` + "\n"
	}
	if unfit > 0 {
		warnings = append(warnings, "XML cannot hold the characters of "+fault.Count(unfit, "name", "names")+"; specsparse reads them back, but other tools see them with backslash escapes")
	}
	graph, nodes, edges := graphMLKeys{&a.Graph, "graph"}, graphMLKeys{&a.Vertices, "node"}, graphMLKeys{&a.Edges, "edge"}
	for i, keys := range []graphMLKeys{graph, nodes, edges} {
		text, renamed := keys.declare([]string{"", exactNameKey, weight}[i])
		header, warnings = header+text, append(warnings, renamed...)
	}
	id := graphMLIDs(j)
	return append(warnings, a.LeftOut()...), j.Document(output.Document{
		Header: string(graph.appendData([]byte(header+`  <graph edgedefault="undirected">`), a.OfGraph())) + "\n",
		Vertex: func(dst []byte, v int) []byte {
			dst = append(id(append(dst, `    <node id="`...), v), `">`...)
			content := len(dst)
			if unfit > 0 && !fitsXML(j.Names.Name(v)) {
				dst = fmt.Appendf(dst, `<data key="name">%s</data>`, xmlText(j.Names.Name(v)))
			}
			return closeElement(nodes.appendData(dst, a.OfVertex(v)), content, "node")
		},
		Edge: func(dst []byte, u, v int, w float64) []byte {
			row, u, v := a.OfEdge(u, v)
			dst = id(append(id(append(dst, `    <edge source="`...), u), `" target="`...), v)
			if own := row.ID(); own != nil {
				dst = append(append(dst, `" id="`...), xmlText(string(own))...)
			}
			dst = append(dst, `">`...)
			content := len(dst)
			if weighted {
				dst = append(append(append(dst, `<data key="`...), weightID...), `">`...)
				dst = append(lex.AppendWeight(dst, w), "</data>"...)
			}
			return closeElement(edges.appendData(dst, row), content, "edge")
		},
		Footer: "  </graph>\n</graphml>\n",
	})
}

// namesWouldChange reports whether an attribute gives each vertex a name of its own.
func namesWouldChange(j output.Job) bool {
	for c, column := range j.Attrs.Vertices.Columns {
		if !slices.Contains(namingAttributes[:], column.Name) {
			continue
		}
		labels := make([]string, j.Names.Len())
		for v := range labels {
			labels[v] = string(j.Attrs.OfVertex(v).Values()[c])
		}
		if _, err := naming.New(labels); err == nil {
			return true
		}
	}
	return false
}
