package graphio

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/wgraph"
)

// fullRows presents both triangles of a graph's adjacency matrix or Laplacian.
type fullRows struct {
	*csr.Adjacency
	g        *csr.Graph
	diagonal []float64 // nil for the adjacency matrix
}

// before returns the number of entries in the rows before u.
func (m fullRows) before(u int) int64 { return int64(m.Start[u]) + int64(min(u, len(m.diagonal))) }

// appendRow calls entry for the entries of row u, from left to right.
func (m fullRows) appendRow(dst []byte, u int, entry func(dst []byte, column int32, value float64) []byte) []byte {
	to, edges := m.To[m.Start[u]:m.Start[u+1]], m.Edge[m.Start[u]:]
	sign, middle := 1.0, -1
	if m.diagonal != nil {
		sign = -1
		middle, _ = slices.BinarySearch(to, int32(u))
	}
	for i := range len(to) + 1 {
		if i == middle {
			dst = entry(dst, int32(u), m.diagonal[u])
		}
		if i < len(to) {
			dst = entry(dst, to[i], sign*m.g.Weight(edges[i]))
		}
	}
	return dst
}

// writeNPZ writes compressed rows of float64, as scipy.sparse.save_npz does.
func writeNPZ(ctx context.Context, w io.Writer, graph *wgraph.Graph, names *Names, opts *WriteOptions) (err error) {
	g, order := (*csr.Graph)(graph), binary.LittleEndian
	m := fullRows{Adjacency: g.Adjacency(), g: g}
	if opts.Laplacian {
		if m.diagonal, err = laplacianDiagonal(graph); err != nil {
			return err
		}
	}
	n, entries := g.N(), m.before(g.N())
	indexType, appendIndex := "<i4", func(dst []byte, i int64) []byte { return order.AppendUint32(dst, uint32(i)) }
	if entries > math.MaxInt32 {
		indexType, appendIndex = "<i8", func(dst []byte, i int64) []byte { return order.AppendUint64(dst, uint64(i)) }
	}

	z := zip.NewWriter(w)
	// A member is its header, its first bytes, and then any bytes for each vertex.
	member := func(name, dtype, shape string, first []byte, progress progressFunc, row func(dst []byte, u int) []byte) {
		var f io.Writer
		if err == nil {
			f, err = z.Create(name + ".npy")
		}
		if err == nil {
			_, err = f.Write(append(npyHeader(dtype, shape), first...))
		}
		if err == nil && row != nil {
			err = writeByVertex(ctx, f, g, progress, row)
		}
	}
	vector := func(length int64) string { return fmt.Sprintf("(%d,)", length) }
	member("format", "|S3", "()", []byte("csr"), nil, nil)
	member("shape", "<i8", vector(2), order.AppendUint64(order.AppendUint64(nil, uint64(n)), uint64(n)), nil, nil)
	member("indptr", indexType, vector(int64(n)+1), appendIndex(nil, 0), nil, func(dst []byte, u int) []byte {
		return appendIndex(dst, m.before(u+1))
	})
	member("indices", indexType, vector(entries), nil, half(opts.Progress, 0), func(dst []byte, u int) []byte {
		return m.appendRow(dst, u, func(dst []byte, column int32, _ float64) []byte { return appendIndex(dst, int64(column)) })
	})
	member("data", "<f8", vector(entries), nil, half(opts.Progress, 1), func(dst []byte, u int) []byte {
		return m.appendRow(dst, u, func(dst []byte, _ int32, value float64) []byte {
			return order.AppendUint64(dst, math.Float64bits(value))
		})
	})
	if needsNotes(names, 0) && err == nil {
		var notes bytes.Buffer
		err = writeNameNotes(&notes, names, 0)
		member(notesMember, "|u1", vector(int64(notes.Len())), notes.Bytes(), nil, nil)
	}
	if err != nil {
		return err
	}
	return z.Close()
}

// half reports the progress of the first or second of two like steps as that of the whole.
func half(progress progressFunc, which int64) progressFunc {
	if progress == nil {
		return nil
	}
	return func(stage string, done, total int64) { progress(stage, which*total+done, 2*total) }
}
