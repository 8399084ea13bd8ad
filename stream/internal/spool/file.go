// Package spool keeps a graph in temporary files.
//
// A [Writer] appends arcs to a [Log] as they come, and counts them by lower end. From the counts it
// cuts the vertices into bands whose arcs fit in memory, deals the arcs out to the bands, and merges
// one band at a time into a [Graph]. The order of the input makes no difference to the work.
package spool

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"unsafe"
)

// Error reports a temporary file that could not be made, written or read.
type Error struct {
	Dir string
	Err error
}

func (e *Error) Error() string {
	return fmt.Sprintf(`cannot keep a temporary file in %s: %v; pass stream.Options.TempDir with a folder that has room, or use stream.Options{Method: "merge"}, which needs no disk`, e.Dir, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// file is a temporary file that only grows. Numbers are in the machine's own byte order, as no other
// process reads them.
type file struct {
	os      *os.File
	dir     string
	named   bool // the system would not remove it while it is open
	size    int64
	pending []byte // the last bytes, not yet written
}

// newFile removes the file's name at once, so that not even a kill leaves it behind.
func newFile(dir string) (*file, error) {
	f := &file{dir: cmp.Or(dir, os.TempDir())}
	var err error
	if f.os, err = os.CreateTemp(f.dir, "specsparse-*.spool"); err != nil {
		return nil, f.explain(err)
	}
	f.named = os.Remove(f.os.Name()) != nil
	return f, nil
}

func (f *file) explain(err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return &Error{f.dir, err}
}

// put adds to the record that the next call of commit writes.
func put[T any](f *file, list []T) { f.pending = append(f.pending, bytesOf(list)...) }

// commit writes a record, and returns where it starts.
func (f *file) commit() (offset int64, err error) {
	_, err = f.os.Write(f.pending)
	offset, f.size, f.pending = f.size, f.size+int64(len(f.pending)), f.pending[:0]
	return offset, f.explain(err)
}

// cursor reads a record. After a failure it reads no more.
type cursor struct {
	file   *file
	offset int64
	err    error
}

// get returns the next n items, in buffer's array if that has room.
func get[T any](c *cursor, buffer []T, n int) []T {
	list := sized(buffer, n)
	if c.err == nil {
		read, err := c.file.os.ReadAt(bytesOf(list), c.offset)
		c.offset, c.err = c.offset+int64(read), c.file.explain(err)
	}
	return list
}

// close frees the space. Nothing in the file is wanted any more, so no failure matters.
func (f *file) close() {
	if f.os.Close(); f.named {
		os.Remove(f.os.Name())
	}
}

func bytesOf[T any](list []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*int(unsafe.Sizeof(list[0])))
}

// sized returns n items of any value, in buffer's array if that has room.
func sized[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n)
	}
	return buffer[:n]
}
