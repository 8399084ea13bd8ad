package markup

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
)

// dotActive matches the attributes by which Graphviz opens a file or makes a link, or that it copies
// into a drawing's markup unescaped.
var dotActive = regexp.MustCompile(`^((edge|head|tail|label)?(URL|href|target)|image|shapefile|(label)?fontname)$`)

// undrawable reports whether text has a character that Graphviz rejects, or would copy into a drawing
// that cannot hold it.
func undrawable(text string) bool {
	return !fitsXML(text) || strings.ContainsFunc(text, func(r rune) bool { return r > '~' && unicode.IsControl(r) })
}

// quoteDOT returns a string of DOT. Graphviz knows the escapes \", \\, \n and \r, and drops the backslash
// of others, so characters stand for themselves. One that is undrawable gets Go's escape, led by backslash.
func quoteDOT(text, backslash string) string {
	quoted := append(make([]byte, 0, len(text)+len(`""`)), '"')
	for len(text) > 0 {
		_, size := utf8.DecodeRuneInString(text)
		c := text[:size]
		if text = text[size:]; strings.ContainsAny(c, "\"\\\n\r") {
			escape := strconv.Quote(c)
			c = escape[1 : len(escape)-1]
		} else if undrawable(c) {
			c = backslash + strings.Trim(strconv.Quote(c), `"\`)
		}
		quoted = append(quoted, c...)
	}
	return string(append(quoted, '"'))
}

// dotID keeps all names apart, as a backslash of their own is doubled.
func dotID(name string) string { return quoteDOT(name, `\`) }

// needsLabel reports whether Graphviz would draw a name as another. It reads entities, and replaces a
// name that starts with % by a number.
func needsLabel(name string) bool { return strings.ContainsAny(name, "&%") || undrawable(name) }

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
		dst = append(dst, dotID(name)...)
	}
	if strings.HasSuffix(name, "label") || strings.HasSuffix(name, "tooltip") {
		value = strings.ReplaceAll(value, "&", "&amp;") // Graphviz would draw "&lt;" as "<"
	}
	return append(append(dst, '='), quoteDOT(value, `\\`)...)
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

// WriteDOT writes an undirected graph for Graphviz.
func WriteDOT(j output.Job) ([]string, error) {
	a, id := j.Attrs, naming.Spelled(j.Names, dotID)
	ofVertices, warnings := a.Vertices.Titles(dotActive.MatchString)
	ofEdges, renamed := a.Edges.Titles(func(name string) bool { return name == "weight" || name == a.Weight || dotActive.MatchString(name) })
	ownName := a.Weight != "" && a.Weight != "weight"
	return append(append(warnings, renamed...), a.LeftOut(&a.Graph)...), j.Document(output.Document{
		Header: "graph {\n",
		Vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, "  "...), v)
			list := len(dst)
			// A label of the input's comes later, and wins.
			if j.Names.Text() != nil && needsLabel(j.Names.Name(v)) {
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
