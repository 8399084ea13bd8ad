package graphio

import (
	"context"
	"fmt"
	"io"
	"slices"
)

// A scanner is one pass over an input. The reader of a format fills in what it learns, and passes
// every block to emit.
type scanner struct {
	*text
	opts *ReadOptions
	sink func(*block) error

	format   Format
	declared *Names // the vertices, if the format declares them; keys are then vertex numbers
	keys     keyTable
	tally    tally
	warnings []string
}

// scan passes the arcs of r to sink, in file order and one block at a time. The sink may keep the
// blocks.
func scan(ctx context.Context, r io.Reader, name string, opts *ReadOptions, sink func(*block) error) (*scanner, error) {
	t, err := openText(ctx, r, name, opts.Progress)
	if err != nil {
		return nil, err
	}
	s := &scanner{text: t, opts: opts, sink: sink, format: opts.Format}
	if s.format == "" {
		if s.format, err = detect(t); err != nil {
			return nil, err
		}
	}
	if s.format == MatrixMarket {
		err = s.readMatrixMarket(ctx)
	} else {
		err = s.readEdgeList(ctx)
	}
	s.warnings = slices.Concat(s.warnings, s.keys.warnings(), s.tally.warnings(opts))
	return s, err
}

// emit passes on a block whose line numbers count from the one after line base.
func (s *scanner) emit(b *block, base int) error {
	if err := b.firstError(); err != nil {
		err.Line += base
		return err
	}
	if err := s.keys.resolve(b, s.opts.MaxVertices); err != nil {
		return err
	}
	s.tally.add(b.tally)
	return s.sink(b)
}

func (s *scanner) warn(format string, args ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf(format, args...))
}
