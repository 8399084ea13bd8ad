package graphio

import (
	"context"
	"errors"
	"io"
	"iter"
	"strconv"

	"github.com/specsparse/specsparse/wgraph"
)

// Data is a graph as read from a file.
type Data struct {
	Graph                 *wgraph.Graph
	Names                 *Names
	Format                Format
	SelfLoops, Duplicates int
	Warnings              []string
}

func ReadFile(ctx context.Context, path string, opts *ReadOptions) (*Data, error) {
	return nil, errors.ErrUnsupported
}
func Read(ctx context.Context, r io.Reader, name string, opts *ReadOptions) (*Data, error) {
	return nil, errors.ErrUnsupported
}
func WriteFile(ctx context.Context, path string, g *wgraph.Graph, names *Names, opts *WriteOptions) ([]string, error) {
	return nil, errors.ErrUnsupported
}
func Write(ctx context.Context, w io.Writer, g *wgraph.Graph, names *Names, opts *WriteOptions) ([]string, error) {
	return nil, errors.ErrUnsupported
}
func ReadPairs(ctx context.Context, r io.Reader, name string, names *Names) ([][2]int, error) {
	return nil, errors.ErrUnsupported
}
func WriteValues(ctx context.Context, w io.Writer, names *Names, rows iter.Seq2[[2]int, float64]) error {
	return errors.ErrUnsupported
}
func parseID(s string) (uint64, bool) { id, err := strconv.ParseUint(s, 10, 64); return id, err == nil }
