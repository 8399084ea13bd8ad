package graphio

import (
	"context"
	"io"

	"github.com/specsparse/specsparse/wgraph"
)

// readEdgeList reads a table of edges, or a dense matrix if that is what the table is. It works out
// the layout from the first rows.
func (s *scanner) readEdgeList(ctx context.Context) error {
	sh := openSheet(s.text, s.opts)
	if len(sh.rows) == 0 {
		s.warn("the file has no edges")
		return s.readTable(ctx, plainTable(sh.sep, 2))
	}
	s.skipTitles(sh)
	g := findGrid(sh, s.opts)
	if dense, err := s.isDense(sh, g); err != nil {
		return err
	} else if dense {
		return s.readDense(sh, g)
	}
	switch sh.sep {
	case blanks:
		s.format = EdgeList
	case '\t':
		s.format = TSV
	default:
		s.format = CSV
	}
	if first := sh.rows[0]; first.width() < 2 {
		t := plainTable(sh.sep, 2)
		t.dialect = sh.dialect
		return s.readTable(ctx, t) // which reports the fault
	}
	t, above, fail := findLayout(sh, s.opts, s.warn)
	if fail != nil {
		return fail
	}
	if t.bipartite {
		s.warn("the network is bipartite, with its sides numbered apart; names on the second side now start with %q", secondSide)
	}
	s.skipTo(above)
	if err := s.readTable(ctx, t); err != nil {
		return err
	}
	return s.checkAttribute(t.attribute)
}

// checkAttribute reports on the edges whose dictionaries had no weight.
func (s *scanner) checkAttribute(name string) error {
	switch n := s.tally.unstated; {
	case n == 0:
	case n < s.tally.entries:
		s.warn("gave weight 1 to %s without the attribute %q", count(n, "edge", "edges"), name)
	case s.opts.Weight != "":
		return fault("spell --weight as the file does", "no edge has the attribute %q", name)
	case s.tally.otherAttributes > 0:
		s.warn("no edge has the attribute %q, so every edge has weight 1; --weight names another", name)
	}
	return nil
}

// writeEdgeList writes a "u v weight" line for each edge. Only CSV gets a header.
func writeEdgeList(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names, opts *WriteOptions) (warnings []string, err error) {
	style, spell, header := rowStyle{sep: ' ', weights: true, progress: opts.Progress}, quote, ""
	csv := &csvSpeller{noGuard: opts.NoFormulaGuard}
	switch opts.Format {
	case TSV:
		style.sep = '\t'
	case CSV:
		style.sep, spell, header = ',', csv.spell, csvHeader+"\n"
	}
	if style.label, err = labeler(names, spell); err != nil {
		return nil, err
	}
	if header != "" {
		if _, err := io.WriteString(w, header); err != nil {
			return nil, err
		}
	}
	if csv.guarded > 0 {
		warnings = append(warnings, "put an apostrophe before "+count(csv.guarded, "name", "names")+
			" that a spreadsheet would run as a formula; reading the file here takes it off, and --no-formula-guard leaves it out")
	}
	if n := isolatedVertices(g); n > 0 {
		warnings = append(warnings, "an edge list cannot hold "+count(n, "isolated vertex", "isolated vertices")+"; Matrix Market (.mtx) can")
	}
	return warnings, writeRows(ctx, w, g, style)
}
