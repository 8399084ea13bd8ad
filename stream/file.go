package stream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/stream/internal/spool"
	"github.com/specsparse/specsparse/wgraph"
)

var (
	// ErrOnePass is returned by a second scan of a pipe or a reader.
	ErrOnePass = errors.New("it can be read only once, and a second pass is needed: save it to a file first")
	// ErrChanged is returned by a scan of a file that is not as it was at the start of the first.
	ErrChanged = errors.New("the file changed while it was being read: run again on a copy that nothing writes to")
)

// FileSource is a [Source] that parses any format of package graphio, by [graphio.Scan]. It is not
// safe for concurrent use.
type FileSource struct {
	name   string
	reader io.Reader // nil if name is a path
	opts   graphio.ReadOptions

	matrix   bool        // known from the first entry on
	spent    bool        // a pipe has been read from
	first    fs.FileInfo // as the first scan found the file
	checksum uint32      // of the last complete scan
	scanned  *graphio.Scanned
}

// File returns the graph in the file at path as a source. Each scan opens the file anew.
func File(path string, opts *graphio.ReadOptions) *FileSource {
	f := &FileSource{name: path, opts: *cmp.Or(opts, &graphio.ReadOptions{})}
	tell := f.opts.Layout
	f.opts.Layout = func(layout graphio.Layout) {
		if f.matrix = layout != graphio.LayoutList; tell != nil {
			tell(layout)
		}
	}
	return f
}

// Reader returns the graph in r as a source that can be scanned once. The name is for messages, and
// is a hint to the format.
func Reader(r io.Reader, name string, opts *graphio.ReadOptions) *FileSource {
	f := File(name, opts)
	f.reader = r
	return f
}

// Scan makes one pass. Besides the errors of [graphio.Scan], it may wrap [ErrOnePass] or [ErrChanged].
func (f *FileSource) Scan(ctx context.Context, fn func([]wgraph.Edge) error) error {
	if f.spent {
		return fmt.Errorf("%s: %w", f.name, ErrOnePass)
	}
	if f.reader != nil {
		return f.scanOnce(ctx, f.reader, fn)
	}
	file, err := os.Open(f.name)
	if err != nil {
		return err
	}
	defer file.Close()
	// Closing ends a read that waits on a named pipe.
	defer context.AfterFunc(ctx, func() { file.Close() })()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return f.scanOnce(ctx, file, fn)
	}
	if f.first == nil {
		f.first = info
	}
	changed := fmt.Errorf("%s: %w", f.name, ErrChanged)
	if f.differs(file) {
		return changed
	}
	summed := &summedFile{File: file}
	scanned, err := graphio.Scan(ctx, summed, f.name, &f.opts, fn)
	if f.differs(file) || err == nil && f.scanned != nil && summed.checksum != f.checksum {
		return changed
	}
	if err == nil {
		f.scanned, f.checksum = scanned, summed.checksum
	}
	return err
}

func (f *FileSource) scanOnce(ctx context.Context, r io.Reader, fn func([]wgraph.Edge) error) (err error) {
	f.spent = true
	f.scanned, err = graphio.Scan(ctx, r, f.name, &f.opts, fn)
	return err
}

func (f *FileSource) differs(file *os.File) bool {
	now, err := file.Stat()
	return err == nil && (now.Size() != f.first.Size() || !now.ModTime().Equal(f.first.ModTime()))
}

// unweighted reports whether a complete scan has found no weights.
func (f *FileSource) unweighted() bool { return f.scanned != nil && !f.scanned.Weighted }

// rereadable reports whether a second scan can work.
func (f *FileSource) rereadable() bool {
	if f.reader != nil {
		return false
	}
	info, err := os.Stat(f.name)
	return err != nil || info.Mode().IsRegular()
}

// summedFile keeps a checksum of what is read in sequence, which shows a change that left the
// file's size and time as they were.
type summedFile struct {
	*os.File
	checksum uint32
}

func (f *summedFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	f.checksum = crc32.Update(f.checksum, crc32.IEEETable, p[:n])
	return n, err
}

// Names returns the names of the vertices, once a scan is complete.
func (f *FileSource) Names() *graphio.Names { return cmp.Or(f.scanned, &graphio.Scanned{}).Names }

// Warnings returns what the reader dropped or assumed, once a scan is complete.
func (f *FileSource) Warnings() []string { return cmp.Or(f.scanned, &graphio.Scanned{}).Warnings }

// ReadAs says which parts of the file became the graph, once a scan is complete.
func (f *FileSource) ReadAs() graphio.ReadAs { return cmp.Or(f.scanned, &graphio.Scanned{}).ReadAs }

// Arrange returns a graph on the source's vertices and their names, in the order that
// [graphio.Read] gives. A scan must be complete.
func (f *FileSource) Arrange(g *wgraph.Graph) (*wgraph.Graph, *graphio.Names, error) {
	return cmp.Or(f.scanned, &graphio.Scanned{}).Arrange(g)
}

// withPasses runs a method that may make several passes. It gives it a temporary copy of a pipe.
func withPasses(ctx context.Context, src Source, opts *Options, run method) (*Result, error) {
	if f, ok := src.(*FileSource); !ok || f.rereadable() || opts.Method == OnePass && opts.Check == None {
		return run(ctx, src, opts)
	}
	log, err := spool.NewLog(opts.TempDir)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	return run(ctx, &replay{pipe: src, log: log}, opts)
}

// replay copies a source to disk during its first scan, and reads the copy from then on.
type replay struct {
	pipe     Source
	log      *spool.Log
	complete bool
}

func (r *replay) Scan(ctx context.Context, fn func([]wgraph.Edge) error) error {
	if !r.complete {
		err := r.pipe.Scan(ctx, func(batch []wgraph.Edge) error {
			for _, e := range batch {
				if err := r.log.Add(spool.Arc{U: uint32(e.U), V: uint32(e.V)}, e.Weight); err != nil {
					return err
				}
			}
			return fn(batch)
		})
		r.complete = err == nil
		return err
	}
	var batch []wgraph.Edge
	return r.log.Each(ctx, func(arcs []spool.Arc, weights []float64) error {
		batch = batch[:0]
		for i, a := range arcs {
			batch = append(batch, wgraph.Edge{U: int(a.U), V: int(a.V), Weight: weights[i]})
		}
		return fn(batch)
	})
}
