package graphio

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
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
func graphMLID(name string, names *Names) string {
	if fitsXML(name) {
		return escapeXML(name)
	}
	for id := strconv.Quote(name); ; id += "_" {
		if _, taken := names.Index(id); !taken {
			return escapeXML(id)
		}
	}
}

func writeGraphML(ctx context.Context, w io.Writer, graph *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	g, unfit := (*csr.Graph)(graph), 0
	for _, name := range names.text {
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
		warnings = append(warnings, "XML cannot hold the characters of "+count(unfit, "name", "names")+"; specsparse reads them back, but other tools see them with backslash escapes")
	}
	id := spelled(names, func(name string) string { return graphMLID(name, names) })
	return warnings, writeDocument(ctx, w, g, opts.Progress, document{
		header: header + `  <graph edgedefault="undirected">` + "\n",
		vertex: func(dst []byte, v int) []byte {
			dst = id(append(dst, `    <node id="`...), v)
			if unfit > 0 && !fitsXML(names.text[v]) {
				return fmt.Appendf(dst, `"><data key="name">%s</data></node>`+"\n", escapeXML(strconv.Quote(names.text[v])))
			}
			return append(dst, "\"/>\n"...)
		},
		edge: func(dst []byte, u, v int, weight float64) []byte {
			dst = id(append(id(append(dst, `    <edge source="`...), u), `" target="`...), v)
			if !g.Weighted() {
				return append(dst, "\"/>\n"...)
			}
			return append(appendWeight(append(dst, `"><data key="weight">`...), weight), "</data></edge>\n"...)
		},
		footer: "  </graph>\n</graphml>\n",
	})
}
