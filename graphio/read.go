package graphio

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/build"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/markup"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/advice"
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
	ReadAs ReadAs

	Attributes *Attributes // nil without [AttributesKeep]
	Ground     []float64   // each vertex's conductance to ground; nil without [ReadOptions.Ground], or if none has any

	SelfLoops  int      // entries dropped because they join a vertex to itself
	Duplicates int      // entries merged into an earlier one for the same pair, in either direction
	Warnings   []string // what was dropped, merged or assumed, for a person to read
}

// ReadFile reads the graph in the file at path. See [Read].
func ReadFile(ctx context.Context, path string, opts *ReadOptions) (*Data, error) {
	return fromFile(ctx, path, opts, Read)
}

func fromFile[T any](ctx context.Context, path string, opts *ReadOptions, read func(context.Context, io.Reader, string, *ReadOptions) (*T, error)) (*T, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	// Closing ends a read that waits on a named pipe.
	defer context.AfterFunc(ctx, func() { f.Close() })()
	return read(ctx, f, path, opts)
}

// Read reads a graph from r, in time linear in its size. The name is for messages, and is a hint
// to the format.
//
// Bad input gives a *ParseError and a bad option a *wgraph.ArgumentError. Other errors are those
// of r or ctx.
func Read(ctx context.Context, r io.Reader, name string, opts *ReadOptions) (*Data, error) {
	var b build.Builder
	s, err := scan(&entry.Scanner{Ctx: ctx, Sink: b.Add}, r, name, opts, true)
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	g, names, duplicates, err := b.Build(s)
	if err != nil {
		return nil, finishError(ctx, name, err)
	}
	warnOfDistances(s, g)
	warnOfDirection(s, &b)
	return &Data{Graph: (*wgraph.Graph)(g), Names: (*Names)(names), Format: Format(s.Format), ReadAs: readAs(s),
		Attributes: attributesOf(s.Attrs), Ground: s.Ground, SelfLoops: s.Tally.Loops, Duplicates: duplicates, Warnings: s.Warnings}, nil
}

// scan takes r through the layers, and passes its arcs to s.Sink in file order, a block at a time.
// Unless it can keep attributes, it only warns of them.
func scan(s *entry.Scanner, r io.Reader, name string, opts *ReadOptions, canKeep bool) (_ *entry.Scanner, err error) {
	opts = cmp.Or(opts, &ReadOptions{})
	if s.Opts, err = opts.resolve(); err != nil {
		return nil, err
	}
	s.Opts.Capacities = s.Opts.Capacities && s.Frame == nil
	src := textio.NewSource(s.Ctx, r, opts.MaxUnpacked, opts.Progress)
	if opts.Attributes != "" {
		s.Attrs = &attrs.Set{Copies: src.Limit.Copies, NamesOnly: !canKeep || opts.Attributes == AttributesWarn}
	}
	open, fits := archive.Open, namesGraph
	if s.Frame != nil && !opts.Bipartite {
		open, fits = archive.OpenTable, namesMatrix
	}
	if s.Content, err = open(src, opts.Member, fits); err == nil {
		err = readContent(s, name, opts)
	}
	if err = s.Close(err); err != nil {
		return nil, err
	}
	s.Warnings = slices.Concat(s.Content.Warnings, s.Warnings)
	return s, nil
}

// readContent reads what is left of an input without its compression and archives.
func readContent(s *entry.Scanner, name string, opts *ReadOptions) (err error) {
	f := cmp.Or(opts.Format, binaryFormat(s.Content)).row()
	if err := s.Unwanted(); err != nil && s.Zip == nil {
		return err
	} else if len(s.Path) > 0 {
		name = s.Path[len(s.Path)-1]
	}
	if s.Workbook && slices.Contains([]Format{EdgeList, TSV, CSV, Dense}, f.name) { // which say how to read the sheet
		f.magic, f.read = textio.ZipMagic, readWorkbook
	}
	if f.magic == "" {
		if s.Text, err = openText(s.Data, s.Start, opts.Encoding); err == nil && f.name == "" {
			f, err = detect(s.Text, name, s.Frame == nil)
		}
		if err != nil {
			return err
		}
	}
	s.Format = string(f.name)
	s.Opts.Expect(f.layout == LayoutMatrix)
	if s.Frame != nil && !f.holdsRows(opts.Bipartite) {
		return fault.New(advice.AsGraph+`, or pass ReadOptions{Format: "dense"} if it is a table`, "the format %s holds a graph, and not a table of rows", f.name)
	} else if opts.Bipartite && f.signature != nil && !slices.Contains([]Format{MatrixMarket, AdjacencyList, SIF}, f.name) {
		return fault.New("leave out ReadOptions.Bipartite, which is for tables and matrices", "the format %s says itself which vertices there are", f.name)
	}
	if err = f.read(s); s.Frame == nil {
		s.NameSecondSide()
	}
	if err == nil && s.Attrs != nil {
		err = s.Attrs.CountDefaults(s.Declared.Len(), s.Tally.Entries)
	}
	warnOfLengths(s)
	if f.oneValue && s.Frame == nil && s.Taken.Weight == "" && opts.Weight != "" && opts.Weight != entry.NoWeights {
		s.Warn("ignored ReadOptions{Weight: %q}, as an edge has only one value in the format %s", opts.Weight, f.name)
	}
	if s.Attrs != nil && s.Attrs.NamesOnly {
		if name := s.Attrs.Weight; opts.Attributes == AttributesKeep && name != "" && name != "weight" {
			s.Attrs.Skip("the weight's name " + fault.Excerpt([]byte(name)))
		}
		s.Warnings, s.Attrs = append(s.Warnings, s.Attrs.AllLeftOut()...), nil
	}
	s.InRows = !s.Named && slices.Contains([]Format{MatrixMarket, Dense, METIS}, Format(s.Format))
	s.Warnings = slices.Concat(s.DecodingWarnings(), s.Warnings, s.Keys.Warnings(), s.Tally.Warnings(s.Opts))
	return err
}

// openText decodes r, which starts with head, by the given encoding or else one that it declares.
func openText(r io.Reader, head []byte, given string) (*textio.Text, error) {
	encoding := cmp.Or(given, markup.DeclaredEncoding(head))
	t, err := textio.NewText(r, encoding)
	if encoding != given && errors.As(err, new(*wgraph.ArgumentError)) {
		return nil, fault.At(1, "name the right one with ReadOptions.Encoding", "the declared encoding %s is not known", fault.Excerpt([]byte(encoding)))
	}
	return t, err
}

// ParseError reports input that cannot be read as a graph.
type ParseError struct {
	File   string // the input's name
	Line   int    // counted from 1; 0 if no one line is at fault
	Cause  string // what is wrong
	WayOut string // what to do about it; options are named by their fields, as in ReadOptions.Weight
}

func (e *ParseError) Error() string { return (*fault.Error)(e).Error() }

// finishError returns the error that a caller should see when reading the named input ends in err.
func finishError(ctx context.Context, name string, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	if e, ok := errors.AsType[*fault.Error](err); ok {
		err = (*ParseError)(e)
	}
	if e, ok := errors.AsType[*ParseError](err); ok {
		e.File = name
	}
	return err
}
