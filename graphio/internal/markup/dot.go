package markup

import (
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
)

// WriteDOT quotes names as Go does. That keeps them apart, and Graphviz draws \", \\ and \n as the
// characters that they stand for.
func WriteDOT(j output.Job) ([]string, error) {
	g, id := j.Graph, naming.Spelled(j.Names, strconv.QuoteToGraphic)
	return nil, j.Document(output.Document{
		Header: "graph {\n",
		Vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, "  "...), v)
			// Graphviz would draw "&lt;" as "<", and replaces a name that starts with % by a number.
			if j.Names.Text() != nil && strings.ContainsAny(j.Names.Name(v), "&%") {
				label := strings.ReplaceAll(j.Names.Name(v), "&", "&amp;")
				dst = append(strconv.AppendQuoteToGraphic(append(dst, " [label="...), label), ']')
			}
			return append(dst, ";\n"...)
		},
		Edge: func(dst []byte, u, v int, weight float64) []byte {
			if dst = id(append(id(append(dst, "  "...), u), " -- "...), v); g.Weighted() {
				// In quotes, as a numeral of DOT has no exponent.
				dst = append(lex.AppendWeight(append(dst, ` [weight="`...), weight), `"]`...)
			}
			return append(dst, ";\n"...)
		},
		Footer: "}\n",
	})
}
