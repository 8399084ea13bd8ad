package graphio

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/wgraph"
)

// readEdgeList works out the separator and the columns from the first rows, and reads the rest.
func (s *scanner) readEdgeList(ctx context.Context) error {
	lines := s.sample(isRow)
	if len(lines) == 0 {
		s.warn("the file has no edges")
		return s.readTable(ctx, plainTable(blanks, 3))
	}
	s.skipTo(lines[0].number - 1)
	sep := findSeparator(lines, s.opts.Format)
	switch sep {
	case '\t':
		s.format = TSV
	case ',', ';':
		s.format = CSV
	}
	rows := splitSample(lines, sep)
	if len(rows) == 0 || len(rows[0]) < 2 {
		return s.readTable(ctx, plainTable(sep, 2)) // which reports the fault
	}

	first, number := rows[0], lines[0].number
	if t := s.headerTable(rows, sep, number); t != nil {
		s.skipTo(number)
		return s.readTable(ctx, t)
	}
	if len(first) > 3 {
		if s.opts.Format == "" && isDenseMatrix(rows) {
			return s.errorAt(number, "convert it to an edge list or Matrix Market, or pass --from "+string(s.format)+" if it is an edge list",
				"with %d numbers to a line this looks like a dense matrix, which is not supported", len(first))
		}
		s.warn("read the first 3 of %d columns as source, target and weight; a header line can name others", len(first))
	}
	if len(first) == 2 && sep != blanks && mayBeHeader(rows) {
		s.warn("read line %d, %s, as an edge; if it is a header, start it with #", number, excerpt(trim(lines[0].text)))
	}
	return s.readTable(ctx, plainTable(sep, len(first)))
}

// findSeparator returns the separator of a file that starts with the given rows.
func findSeparator(lines []line, format Format) byte {
	candidates, fallback := []byte("\t;,"), byte(blanks)
	switch format {
	case EdgeList:
		return blanks
	case TSV:
		return '\t'
	case CSV:
		candidates, fallback = []byte(";,"), ','
	}
	best, most := fallback, len(lines)/2
	for _, sep := range candidates {
		hits := 0
		for _, l := range lines {
			if separates(sep, trim(l.text)) {
				hits++
			}
		}
		if hits > most {
			best, most = sep, hits
		}
	}
	return best
}

// separates reports whether sep separates the fields of a trimmed line.
func separates(sep byte, s []byte) bool {
	at, quoted := 0, false
	for ; at < len(s) && (quoted || s[at] != sep); at++ {
		quoted = quoted != (s[at] == '"')
	}
	if at == len(s) {
		return false
	}
	// In `1 2 0,5`, `a b 0,5` and `a b # c, d` the edge is over before the comma.
	before, _ := split(nil, s[:at], blanks)
	switch {
	case len(before) < 2:
		return true
	case isInteger(before[0]) && isInteger(before[1]) || bytes.Contains(s[:at], []byte(" # ")):
		return false
	}
	return len(before) != 3 || sep != ',' || !isInteger(before[2]) || !isInteger(s[at+1:])
}

// splitSample returns the fields of the lines, up to the first that is malformed.
func splitSample(lines []line, sep byte) (rows [][][]byte) {
	for _, l := range lines {
		fields, err := split(nil, l.text, sep)
		if err != nil {
			break
		}
		rows = append(rows, fields)
	}
	return rows
}

func isDenseMatrix(rows [][][]byte) bool {
	const widestEdgeList = 8
	for _, field := range rows[0] {
		if !isValue(field) {
			return false
		}
	}
	return len(rows[0]) > widestEdgeList || len(rows[0]) == len(rows)
}

// writeEdgeList writes a "u v weight" line for each edge. Only CSV gets a header.
func writeEdgeList(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names, format Format) (warnings []string, err error) {
	label, err := labeler(names)
	if err != nil {
		return nil, err
	}
	style := rowStyle{sep: ' ', label: label, weights: true}
	switch format {
	case TSV:
		style.sep = '\t'
	case CSV:
		style.sep = ','
		if _, err := io.WriteString(w, "source,target,weight\n"); err != nil {
			return nil, err
		}
	}
	if n := isolatedVertices(g); n > 0 {
		warnings = append(warnings, "an edge list cannot hold "+count(n, "isolated vertex", "isolated vertices")+"; Matrix Market (.mtx) can")
	}
	return warnings, writeRows(ctx, w, g, style)
}

// labeler returns a function that appends a vertex's name as a field.
func labeler(names *Names) (func(dst []byte, v int) []byte, error) {
	if names == nil || names.text == nil {
		return names.appendID, nil
	}
	labels := slices.Clone(names.text)
	for v, name := range labels {
		if strings.ContainsAny(name, "\n\r\x00") {
			return nil, &wgraph.ArgumentError{Name: "vertex name", Value: excerpt([]byte(name)),
				Want: "free of line breaks and zero bytes, unless the format is Matrix Market"}
		}
		labels[v] = quote(name)
	}
	return func(dst []byte, v int) []byte { return append(dst, labels[v]...) }, nil
}
