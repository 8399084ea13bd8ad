package graphio

import (
	"cmp"
	"context"
	"io"
	"iter"

	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/table"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

// ReadPairs reads pairs of vertex names, one to a line as in an edge list, and returns their
// vertices. Order and repeats are kept, and further columns are ignored. A name that is not among
// names gives a *ParseError. The name of the input is for messages.
func ReadPairs(ctx context.Context, r io.Reader, name string, names *Names) (pairs [][2]int, err error) {
	return ReadPairsWith(ctx, r, name, names, nil)
}

// ReadPairsWith is [ReadPairs] with options, of which only MaxUnpacked and Comments apply.
func ReadPairsWith(ctx context.Context, r io.Reader, name string, names *Names, opts *ReadOptions) (pairs [][2]int, err error) {
	return readNames(ctx, r, name, names, opts, func(t *textio.Text, names *naming.List) ([][2]int, error) {
		return table.ReadPairs(t, names, opts != nil && opts.Comments != "")
	})
}

// ReadVertices reads a list of vertices, with one name on each line, perhaps under a title such as "node" or "site". A
// name that is repeated, or is not among names, gives a *ParseError. Of the options only MaxUnpacked applies.
func ReadVertices(ctx context.Context, r io.Reader, name string, names *Names, opts *ReadOptions) ([]int, error) {
	return readNames(ctx, r, name, names, opts, table.ReadVertices)
}

func readNames[T any](ctx context.Context, r io.Reader, name string, names *Names, opts *ReadOptions, read func(*textio.Text, *naming.List) ([]T, error)) (list []T, err error) {
	opts = cmp.Or(opts, &ReadOptions{})
	if _, err := opts.resolve(); err != nil {
		return nil, err
	}
	var t *textio.Text
	if r, _, err = textio.Decompress(textio.NewSource(ctx, r, opts.MaxUnpacked, nil)); err == nil {
		t, err = textio.NewText(r, "")
	}
	if err == nil {
		list, err = read(t, names.list())
	}
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	return list, nil
}

// WriteValues writes a "u v value" line for each pair of vertices in rows. Names and numbers are
// spelled as in an edge list, and positive infinity is "inf".
func WriteValues(ctx context.Context, w io.Writer, names *Names, rows iter.Seq2[[2]int, float64]) error {
	return writeValues(ctx, w, EdgeList, names, rows)
}

func writeValues(ctx context.Context, w io.Writer, format Format, names *Names, rows iter.Seq2[[2]int, float64]) error {
	header, style, err := table.ValueStyle(string(format), names.list())
	if err != nil {
		return err
	}
	buf := []byte(header)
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
			if v < 0 || names != nil && v >= names.Len() {
				return &wgraph.ArgumentError{Name: "vertex", Value: v, Want: "one that has a name"}
			}
			buf = append(style.Label(buf, v), style.Sep)
		}
		if buf = append(lex.AppendWeight(buf, value), '\n'); len(buf) >= textio.ChunkSize {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}

// WriteValuesFile writes rows to the file at path, as [WriteValues] does, or as TSV or CSV if the
// name says so. CSV has the header "source,target,value", and TSV a like one if a name is guarded
// against formulas. The name of any other format gives a
// *wgraph.ArgumentError, and a further .gz or .zst compresses. The file appears whole or not at all.
func WriteValuesFile(ctx context.Context, path string, names *Names, rows iter.Seq2[[2]int, float64]) error {
	return writeTableFile(ctx, path, func(w io.Writer, format Format) error { return writeValues(ctx, w, format, names, rows) })
}

func writeTableFile(ctx context.Context, path string, write func(io.Writer, Format) error) error {
	format, err := FormatOfName(path)
	if err != nil || format != EdgeList && format != TSV && format != CSV {
		return &wgraph.ArgumentError{Name: "output name", Value: path, Want: "that of a table: .txt, .tsv or .csv, with or without .gz or .zst"}
	}
	return textio.WriteCompressed(ctx, path, func(w io.Writer) error { return write(w, format) })
}
