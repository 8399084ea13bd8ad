package graphio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/specsparse/specsparse/wgraph"
)

// A scanner is one pass over an input. The reader of a format fills in what it learns, and passes
// every block to emit.
//
// A format that lists each edge at both ends by definition, as METIS does, emits it once. A sink
// that cannot merge repeats therefore need not know the format.
type scanner struct {
	*text // nil for a binary format
	opts  *ReadOptions
	sink  func(*scanner, *block) error

	format   Format
	declared *Names // the vertices, by the end of the scan, if the format declares them; keys are then vertex numbers
	lower    bool   // the file declares a symmetric matrix, and so holds its lower triangle
	matrix   bool   // a format that usually lists its edges has a matrix
	keys     keyTable
	tally    tally
	warnings []string
}

// scan passes the arcs of r to sink, in file order and one block at a time. The sink may keep the
// blocks, unless opts.transient is set.
func scan(ctx context.Context, r io.Reader, name string, opts *ReadOptions, sink func(*scanner, *block) error) (*scanner, error) {
	src := newSource(ctx, r, opts.Progress)
	r, head, err := decompress(src)
	if err != nil {
		return nil, err
	}
	s := &scanner{opts: opts, sink: sink, format: cmp.Or(opts.Format, binaryFormat(head))}
	switch s.format {
	case NPY:
		err = s.readNPY(ctx, r)
	case NPZ:
		err = s.readNPZ(ctx, r, src)
	default:
		err = s.readText(ctx, r, head, name)
	}
	unnamed := []Format{MatrixMarket, METIS, NPZ, NPY, DIMACS, Pajek}
	if opts.Weight != "" && opts.Weight != noWeights && slices.Contains(unnamed, s.format) {
		s.warn("ignored --weight %s, as an edge has only one value in the format %s", opts.Weight, s.format)
	}
	s.warnings = slices.Concat(s.warnings, s.keys.warnings(), s.tally.warnings(opts))
	return s, err
}

// readText reads the uncompressed r, which starts with head.
func (s *scanner) readText(ctx context.Context, r io.Reader, head []byte, name string) (err error) {
	encoding := cmp.Or(s.opts.Encoding, declaredEncoding(head))
	if s.text, err = newText(r, name, encoding); err != nil {
		if encoding != s.opts.Encoding && errors.As(err, new(*wgraph.ArgumentError)) {
			return s.errorAt(1, "name the right one with --encoding", "the declared encoding %s is not known", excerpt([]byte(encoding)))
		}
		return err
	}
	if s.format == "" {
		if s.format, err = detect(s.text); err != nil {
			return err
		}
	}
	s.opts.expect(s.format)
	switch s.format {
	case MatrixMarket:
		err = s.readMatrixMarket(ctx)
	case METIS:
		err = s.readMETIS()
	case GraphML:
		err = s.readGraphML()
	case DIMACS:
		err = s.readDIMACS()
	case GML:
		err = s.readGML()
	case Pajek:
		err = s.readPajek()
	default:
		err = s.readEdgeList(ctx)
	}
	s.warnings = append(s.decodingWarnings(), s.warnings...)
	return err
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
	return s.sink(s, b)
}

func (s *scanner) warn(format string, args ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf(format, args...))
}

// atLine gives err the line, if it is a *ParseError that has none.
func atLine(err error, line int) error {
	if e, ok := errors.AsType[*ParseError](err); ok && e.Line == 0 {
		e.Line = line
	}
	return err
}

// asFault narrows an error that is nil or a *ParseError.
func asFault(err error) *ParseError {
	e, _ := err.(*ParseError)
	return e
}
