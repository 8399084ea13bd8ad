package textio

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"io/fs"
	"slices"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
)

// SniffSize is how much of a stream is looked at to tell how it is encoded.
const SniffSize = 4096

// Source is the caller's reader. It reports progress, and stops when its context ends.
type Source struct {
	Limit *unpack.Limit // on all that is unpacked from the caller's reader

	ctx         context.Context
	r           io.Reader
	progress    func(stage string, done, total int64)
	done, total int64

	nested    bool // it is a member of an archive
	recording bool
	recorded  []byte
	memory    *fault.Budget
}

// maxNested is the most that is held in memory of an archive within an archive.
const maxNested = 256 << 20

// SourceError marks a failure of the caller's reader, to tell it from a fault in the data.
type SourceError struct{ error }

func (e SourceError) Unwrap() error { return e.error }

// NewSource takes the allowance of its limit, or 0 for the default.
func NewSource(ctx context.Context, r io.Reader, allowance int64, progress func(string, int64, int64)) *Source {
	s := &Source{ctx: ctx, r: r, progress: progress, memory: new(fault.Budget)}
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.total = info.Size()
		}
	}
	s.Limit = unpack.NewLimit(cmp.Or(allowance, unpack.DefaultAllowance), s.total)
	return s
}

func (s *Source) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, SourceError{err}
	}
	n, err := s.r.Read(p)
	if !s.nested {
		s.Limit.Read(n)
	}
	if s.done += int64(n); s.progress != nil && n > 0 {
		s.progress("reading", s.done, s.total)
	}
	if err != nil && err != io.EOF {
		return n, SourceError{err}
	} else if s.recording {
		s.recorded = append(s.recorded, p[:n]...)
		err = cmp.Or(s.checkHeld(len(s.recorded)), err)
	}
	return n, err
}

// Member returns a source for a file in the archive that s holds.
func (s *Source) Member(r io.Reader) *Source {
	return &Source{Limit: s.Limit, ctx: s.ctx, r: s.Limit.Layer().Reader(r), nested: true, memory: s.memory}
}

// checkHeld makes sure that so many bytes of s may be held, in an array that grows.
func (s *Source) checkHeld(size int) error {
	if s.nested && size > maxNested {
		return fault.New("unpack the outer one", "an archive within an archive is larger than the limit of %d MiB", maxNested>>20)
	}
	return s.memory.Check(4*int64(size), 0)
}

// Record prepares for Rewind. Unless s is a plain file, it then holds all that is read, until Forget.
func (s *Source) Record() {
	_, seeks := s.r.(io.Seeker)
	s.recording = !seeks || s.total == 0
}

func (s *Source) Forget() { s.recording, s.recorded = false, nil }

// Rewind goes back to the start.
func (s *Source) Rewind() error {
	if s.recording {
		s.r = io.MultiReader(bytes.NewReader(s.recorded), s.r)
	} else if _, err := s.r.(io.Seeker).Seek(-s.done, io.SeekCurrent); err != nil {
		return SourceError{err}
	}
	s.done = 0
	s.Forget()
	return nil
}

// peek returns the start of r, and a reader that yields all that r would, its error included.
func peek(r io.Reader) (whole io.Reader, head []byte) {
	head, err := ReadInto(make([]byte, 0, SniffSize), r, SniffSize)
	if err != nil {
		r = ErrorReader(err)
	}
	return io.MultiReader(bytes.NewReader(head), r), head
}

// ErrorReader returns a reader that only gives err.
func ErrorReader(err error) io.Reader { return readerFunc(func([]byte) (int, error) { return 0, err }) }

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// Interruptible stops r when ctx ends, which highly compressed data would be slow to notice.
func Interruptible(ctx context.Context, r io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, SourceError{err}
		}
		return r.Read(p)
	})
}

// ReadInto appends n bytes from r to buf, or fewer if there is an error.
func ReadInto(buf []byte, r io.Reader, n int) (_ []byte, err error) {
	buf = slices.Grow(buf, n)
	for full := len(buf) + n; len(buf) < full && err == nil; {
		n, err = r.Read(buf[len(buf):full])
		buf = buf[:len(buf)+n]
	}
	return buf, err
}

const ZipMagic = "PK\x03\x04"

// fileAt reads an archive where it lies, through a source that counts the bytes.
type fileAt struct {
	file   io.ReaderAt
	source Source
}

func (f *fileAt) ReadAt(p []byte, offset int64) (int, error) {
	f.source.r, f.source.done = io.NewSectionReader(f.file, offset, int64(len(p))), min(f.source.done, max(0, f.source.total-int64(len(p))))
	n, err := io.ReadFull(&f.source, p)
	if err == io.ErrUnexpectedEOF {
		err = io.EOF
	}
	return n, err
}

// OpenArchive opens the zip archive that r, the uncompressed content of src, holds. As the index is
// at the end, an archive that is not a plain file is first read into memory.
func OpenArchive(r io.Reader, src *Source) (z *zip.Reader, err error) {
	if file, ok := src.r.(io.ReaderAt); ok && src.total > 0 {
		magic := make([]byte, len(ZipMagic))
		if _, err := file.ReadAt(magic, 0); err == nil && string(magic) == ZipMagic {
			return zip.NewReader(&fileAt{file, *src}, src.total)
		}
	}
	var content []byte
	for err == nil {
		if err := src.checkHeld(len(content)); err != nil {
			return nil, err
		}
		content, err = ReadInto(content, r, max(SniffSize, len(content)/2))
	}
	if err == io.EOF {
		return zip.NewReader(bytes.NewReader(content), int64(len(content)))
	}
	return nil, err
}
