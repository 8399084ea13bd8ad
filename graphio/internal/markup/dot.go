package markup

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// WriteDOT quotes names as Go does. That keeps them apart, and Graphviz draws \", \\ and \n as the
// characters that they stand for.
func WriteDOT(ctx context.Context, w io.Writer, graph *wgraph.Graph, names *naming.List, opts *output.Options) ([]string, error) {
	g, id := (*csr.Graph)(graph), naming.Spelled(names, strconv.QuoteToGraphic)
	return nil, output.WriteDocument(ctx, w, g, opts.Progress, output.Document{
		Header: "graph {\n",
		Vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, "  "...), v)
			// Graphviz would draw "&lt;" as "<", and replaces a name that starts with % by a number.
			if names.Text() != nil && strings.ContainsAny(names.Name(v), "&%") {
				label := strings.ReplaceAll(names.Name(v), "&", "&amp;")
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
