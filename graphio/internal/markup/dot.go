package markup

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
)

// dotActive matches the attributes by which Graphviz opens a file or makes a link, or that it copies
// into a drawing's markup unescaped.
var dotActive = regexp.MustCompile(`^((edge|head|tail|label)?(URL|href|target)|image|shapefile|(label)?fontname)$`)

// appendDOTAttribute adds to a list of attributes that starts at the given offset.
func appendDOTAttribute(dst []byte, list int, name, value string) []byte {
	if len(dst) == list {
		dst = append(dst, " ["...)
	} else {
		dst = append(dst, ", "...)
	}
	if name == "label" || name == "weight" {
		dst = append(dst, name...)
	} else {
		dst = strconv.AppendQuoteToGraphic(dst, name)
	}
	if strings.HasSuffix(name, "label") || strings.HasSuffix(name, "tooltip") {
		value = strings.ReplaceAll(value, "&", "&amp;") // Graphviz would draw "&lt;" as "<"
	}
	return strconv.AppendQuoteToGraphic(append(dst, '='), value)
}

// endDOTStatement adds the values under their titles to the list, and closes it.
func endDOTStatement(dst []byte, list int, titles []string, values [][]byte) []byte {
	for c, value := range values {
		if value != nil && titles[c] != attrs.ID {
			dst = appendDOTAttribute(dst, list, titles[c], string(value))
		}
	}
	if len(dst) > list {
		dst = append(dst, ']')
	}
	return append(dst, ";\n"...)
}

// WriteDOT quotes names and values as Go does. That keeps them apart, and Graphviz draws \", \\ and
// \n as the characters that they stand for.
func WriteDOT(j output.Job) ([]string, error) {
	a, id := j.Attrs, naming.Spelled(j.Names, strconv.QuoteToGraphic)
	ofVertices, warnings := a.Vertices.Titles(dotActive.MatchString)
	ofEdges, renamed := a.Edges.Titles(func(name string) bool { return name == "weight" || name == a.Weight || dotActive.MatchString(name) })
	ownName := a.Weight != "" && a.Weight != "weight"
	return append(append(warnings, renamed...), a.LeftOut(&a.Graph)...), j.Document(output.Document{
		Header: "graph {\n",
		Vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, "  "...), v)
			list := len(dst)
			// Graphviz replaces a name that starts with % by a number. A label of the input's comes later, and wins.
			if j.Names.Text() != nil && strings.ContainsAny(j.Names.Name(v), "&%") {
				dst = appendDOTAttribute(dst, list, "label", j.Names.Name(v))
			}
			return endDOTStatement(dst, list, ofVertices, a.OfVertex(v).Values())
		},
		Edge: func(dst []byte, u, v int, weight float64) []byte {
			row, u, v := a.OfEdge(u, v)
			dst = id(append(id(append(dst, "  "...), u), " -- "...), v)
			list := len(dst)
			if j.Graph.Weighted() {
				// In quotes, as a numeral of DOT has no exponent.
				dst = append(lex.AppendWeight(append(dst, ` [weight="`...), weight), '"')
			}
			if ownName {
				dst = appendDOTAttribute(dst, list, a.Weight, string(lex.AppendWeight(nil, weight)))
			}
			return endDOTStatement(dst, list, ofEdges, row.Values())
		},
		Footer: "}\n",
	})
}
