package graphio

import (
	"context"
	"io"
	"iter"
	"slices"

	"github.com/specsparse/specsparse/wgraph"
)

// ReadPairs reads pairs of vertex names, one to a line as in an edge list, and returns their
// vertices. Order and repeats are kept, and further columns are ignored. A name that is not among
// names gives a *ParseError. The name of the input is for messages.
func ReadPairs(ctx context.Context, r io.Reader, name string, names *Names) (pairs [][2]int, err error) {
	t, err := openText(ctx, r, name, nil)
	if err == nil {
		pairs, err = readPairs(t, names)
	}
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	return pairs, nil
}

func readPairs(t *text, names *Names) (pairs [][2]int, _ error) {
	sh := openSheet(t, &ReadOptions{})
	layout := &table{dialect: sh.dialect, tail: 0, head: 1, weight: noColumn, maxFields: maxFields}
	isVertex := func(field []byte) bool {
		_, ok := names.Index(string(field))
		return ok
	}
	// A row that starts with a vertex is no title, and no header.
	if len(sh.rows) > 0 && !slices.ContainsFunc(sh.titles, func(r row) bool { return isVertex(r.field(0)) }) {
		first := sh.rows[0]
		t.skipTo(first.number - 1)
		if tail, head, ok := findEnds(titles(first.fields), slices.Concat(endTitles, weakEndTitles)); ok && !isVertex(first.fields[tail]) {
			layout.tail, layout.head, layout.guarded = tail, head, string(trim(first.raw)) == csvHeader
			t.skipTo(first.last)
		}
	}
	layout.minFields = max(layout.tail, layout.head) + 1
	var fields [][]byte
	err := t.eachRow(layout.dialect, func(raw []byte, _ int) error {
		var err *ParseError
		if fields, err = layout.row(fields, raw); err != nil {
			return err
		} else if len(fields) == 0 {
			return nil
		}
		var pair [2]int
		for i, field := range [2][]byte{fields[layout.tail], fields[layout.head]} {
			var ok bool
			if pair[i], ok = names.Index(string(field)); !ok {
				return fault("spell names as the graph's file does", "the graph has no vertex %s", excerpt(field))
			}
		}
		pairs = append(pairs, pair)
		return nil
	})
	return pairs, err
}

// WriteValues writes a "u v value" line for each pair of vertices in rows. Names and numbers are
// spelled as in an edge list, and positive infinity is "inf".
func WriteValues(ctx context.Context, w io.Writer, names *Names, rows iter.Seq2[[2]int, float64]) error {
	label, err := labeler(names, quote)
	if err != nil {
		return err
	}
	var buf []byte
	flush := func() error {
		if err := ctx.Err(); err != nil || len(buf) == 0 {
			return err
		}
		_, err := w.Write(buf)
		buf = buf[:0]
		return err
	}
	for pair, value := range rows {
		for _, v := range pair {
			if v < 0 || names != nil && v >= names.n {
				return &wgraph.ArgumentError{Name: "vertex", Value: v, Want: "one that has a name"}
			}
			buf = append(label(buf, v), ' ')
		}
		if buf = append(appendWeight(buf, value), '\n'); len(buf) >= chunkSize {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}

// WriteValuesFile writes rows to the file at path, as [WriteValues] does. A name that ends in .gz
// or .zst has it compressed. The file appears whole or not at all.
func WriteValuesFile(ctx context.Context, path string, names *Names, rows iter.Seq2[[2]int, float64]) error {
	return writeCompressed(ctx, path, func(w io.Writer) error { return WriteValues(ctx, w, names, rows) })
}
