// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Write puts what fill writes into the file at path. If fill or the disk fails, or ctx ends, an
// older file stays as it was and nothing new is left behind. On Linux that holds for a kill too.
//
// An older file's permissions are kept, and symbolic links are followed. Devices, pipes and open
// descriptors such as /dev/stdout cannot be replaced, so they are written directly.
//
// Under a context from [Begin], the file appears only when that batch is committed.
func Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	return write(ctx, path, fill, openUnnamed)
}

// Check returns the error that Write would meet before it wrote anything, and leaves nothing behind.
func Check(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder: name a file", path)
	} else if err == nil && !info.Mode().IsRegular() {
		return nil // opening and closing a named pipe would end its reader
	}
	abandon := errors.New("only a trial")
	if err := Write(ctx, path, func(io.Writer) error { return abandon }); !errors.Is(err, abandon) {
		return err
	}
	return nil
}

func write(ctx context.Context, path string, fill func(io.Writer) error, unnamed func(dir string) *os.File) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	old, err := os.Stat(path)
	if err != nil && (path == "" || !errors.Is(err, fs.ErrNotExist)) {
		return blame(path, err)
	}
	target, descriptor, err := resolve(path)
	if err != nil {
		return blame(path, err)
	}
	if old != nil {
		// Opening also refuses a read-only file, which a rename would replace regardless.
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return blame(path, err)
		}
		defer f.Close()
		if descriptor || !old.Mode().IsRegular() {
			if err := fill(writer{ctx, f, path}); err != nil {
				return err
			}
			return blame(path, f.Close())
		}
		f.Close() // Windows cannot replace an open file.
	}

	d := &draft{file: unnamed(filepath.Dir(target)), path: path, target: target, temp: tempBeside(target), replaces: old != nil}
	if d.named = d.file == nil; d.named {
		if d.file, err = os.OpenFile(d.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return blame(path, err)
		}
	}
	if old != nil {
		// Some file systems have no permissions to set; that is no reason to fail.
		_ = d.file.Chmod(old.Mode().Perm())
	}
	err = d.fill(ctx, fill)
	if batch, ok := ctx.Value(batchKey{}).(*Batch); ok && err == nil {
		return batch.add(d)
	}
	defer d.discard()
	if err != nil {
		return err
	}
	if err := d.seal(); err != nil {
		return err
	}
	return d.rename()
}

// A draft is a new file on its way to the name target, which the caller knows as path.
type draft struct {
	file               *os.File
	path, target, temp string
	named              bool   // the file is called temp
	replaces           bool   // there is an older file
	backup             string // another name that a batch gives the older file, if the file system has hard links
}

func tempBeside(target string) string {
	return filepath.Join(filepath.Dir(target), ".tmp-"+rand.Text())
}

func (d *draft) fill(ctx context.Context, fill func(io.Writer) error) error {
	if err := fill(writer{ctx, d.file, d.path}); err != nil {
		return err
	}
	if err := d.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return blame(d.path, err)
	}
	return ctx.Err()
}

// seal closes the file under its temporary name. Only the rename is then left to fail.
func (d *draft) seal() error {
	if !d.named {
		if err := linkUnnamed(d.file, d.temp); err != nil {
			return blame(d.path, err)
		}
	}
	return blame(d.path, d.file.Close())
}

func (d *draft) rename() error { return blame(d.path, os.Rename(d.temp, d.target)) }

func (d *draft) discard() {
	d.file.Close()
	os.Remove(d.temp)
}

// resolve follows symbolic links to a name that need not exist yet, and reports whether the way
// leads through an open descriptor.
func resolve(path string) (target string, descriptor bool, err error) {
	for range 255 {
		dir, base := filepath.Split(path)
		if dir, err = filepath.EvalSymlinks(dir + "."); err != nil {
			return "", false, err
		}
		path = filepath.Join(dir, base)
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			return path, true, nil
		}
		next, err := os.Readlink(path)
		if err != nil {
			return path, false, nil
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + string(filepath.Separator) + next
		}
	}
	return "", false, errors.New("too many links")
}

// blame makes err name the file that the caller asked for, not the temporary one.
func blame(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// writer is a file that stops taking data when its context ends.
type writer struct {
	ctx  context.Context
	file *os.File
	path string
}

func (w writer) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := w.file.Write(p)
	return n, blame(w.path, err)
}
