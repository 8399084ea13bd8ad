package graphio

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/specsparse/specsparse/wgraph"
)

// Data is a graph as read from a file.
//
// A matrix's vertices are in the order of its rows. An edge list's are in ascending order if all
// names are plain non-negative integers, and otherwise in the order in which they first appear.
type Data struct {
	Graph  *wgraph.Graph
	Names  *Names
	Format Format // the format that the file was read as

	SelfLoops  int      // entries dropped because they join a vertex to itself
	Duplicates int      // entries merged into an earlier one for the same pair, in either direction
	Warnings   []string // what was dropped, merged or assumed, for a person to read
}

// ReadFile reads the graph in the file at path. See [Read].
func ReadFile(ctx context.Context, path string, opts *ReadOptions) (*Data, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	// Closing ends a read that waits on a named pipe.
	defer context.AfterFunc(ctx, func() { f.Close() })()
	return Read(ctx, f, path, opts)
}

// Read reads a graph from r, in time linear in its size. The name is for messages, and is a hint
// to the format.
//
// Bad input gives a *ParseError and a bad option a *wgraph.ArgumentError. Other errors are those
// of r or ctx.
func Read(ctx context.Context, r io.Reader, name string, opts *ReadOptions) (*Data, error) {
	opts, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	b := &builder{opts: opts}
	s, err := scan(ctx, r, name, opts, b.add)
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	d, err := b.build(ctx, s)
	return d, finishError(ctx, name, err)
}

// finishError returns the error that a caller should see when reading the named input ends in err.
func finishError(ctx context.Context, name string, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	if e, ok := errors.AsType[*ParseError](err); ok {
		e.File = name
	}
	return err
}
