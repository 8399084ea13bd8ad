package graphio

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// writeDOT quotes names as Go does. That keeps them apart, and Graphviz draws \", \\ and \n as the
// characters that they stand for.
func writeDOT(ctx context.Context, w io.Writer, graph *wgraph.Graph, names *Names, opts *WriteOptions) error {
	g, id := (*csr.Graph)(graph), spelled(names, strconv.QuoteToGraphic)
	return writeDocument(ctx, w, g, opts.Progress, document{
		header: "graph {\n",
		vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, "  "...), v)
			// Graphviz would draw "&lt;" as "<", and replaces a name that starts with % by a number.
			if names.text != nil && strings.ContainsAny(names.text[v], "&%") {
				label := strings.ReplaceAll(names.text[v], "&", "&amp;")
				dst = append(strconv.AppendQuoteToGraphic(append(dst, " [label="...), label), ']')
			}
			return append(dst, ";\n"...)
		},
		edge: func(dst []byte, u, v int, weight float64) []byte {
			if dst = id(append(id(append(dst, "  "...), u), " -- "...), v); g.Weighted() {
				// In quotes, as a numeral of DOT has no exponent.
				dst = append(appendWeight(append(dst, ` [weight="`...), weight), `"]`...)
			}
			return append(dst, ";\n"...)
		},
		footer: "}\n",
	})
}
