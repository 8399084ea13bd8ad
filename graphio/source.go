package graphio

import (
	"bytes"
	"context"
	"io"
	"io/fs"
)

// sniffSize is how much of a stream is looked at to tell how it is encoded.
const sniffSize = 4096

// source is the caller's reader. It reports progress, and stops when its context ends.
type source struct {
	ctx         context.Context
	r           io.Reader
	progress    func(stage string, done, total int64)
	done, total int64
}

// sourceError marks a failure of the caller's reader, to tell it from a fault in the data.
type sourceError struct{ error }

func (e sourceError) Unwrap() error { return e.error }

func newSource(ctx context.Context, r io.Reader, progress func(string, int64, int64)) *source {
	s := &source{ctx: ctx, r: r, progress: progress}
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.total = info.Size()
		}
	}
	return s
}

func (s *source) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, sourceError{err}
	}
	n, err := s.r.Read(p)
	if s.done += int64(n); s.progress != nil && n > 0 {
		s.progress("reading", s.done, s.total)
	}
	if err != nil && err != io.EOF {
		err = sourceError{err}
	}
	return n, err
}

// peek returns the start of r, and a reader that yields all that r would, its error included.
func peek(r io.Reader) (whole io.Reader, head []byte) {
	head, err := readInto(make([]byte, 0, sniffSize), r, sniffSize)
	if err != nil {
		r = errorReader{err}
	}
	return io.MultiReader(bytes.NewReader(head), r), head
}

type errorReader struct{ err error }

func (r errorReader) Read([]byte) (int, error) { return 0, r.err }
