package tree

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local" // for paths without a scheme

	"github.com/specsparse/specsparse/graphio"
)

// headSize is a little more than the MiB from which graphio tells the layout of a table.
const headSize = 1<<20 + 1<<16

// piece is a file, or a range of its lines.
type piece struct {
	Path       string
	Size       int64 // of the file, when the job was planned
	Start, End int64
	// A range after the first is read behind the first Head bytes of its file, which gives it their
	// header, columns and separator. The entries of those bytes are then skipped.
	Head int64
}

func (p piece) whole() bool { return p.End-p.Start == p.Size }

func isLocal(path string) bool { return !strings.Contains(path, "://") }

// size returns the bytes in a file. Beam's local file system would leave it open.
func size(ctx context.Context, fs filesystem.Interface, path string) (int64, error) {
	if !isLocal(path) {
		return fs.Size(ctx, path)
	}
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// cut returns a plain edge list as ranges of about equal size, and any other file whole.
func cut(ctx context.Context, file piece, opts *Options) ([]piece, error) {
	// Of Beam's file systems, only the local one can start in the middle of a file.
	if opts.Split == 0 || file.Size <= max(opts.Split, headSize) || !isLocal(file.Path) {
		return []piece{file}, nil
	}
	f, err := os.Open(file.Path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	head := make([]byte, headSize)
	if _, err := io.ReadFull(f, head); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	if head = head[:bytes.LastIndexByte(head, '\n')+1]; !startsTable(ctx, head, file.Path, &opts.Read) {
		return []piece{file}, nil
	}
	var pieces []piece
	count := (file.Size-1)/opts.Split + 1
	for p := file; p.Start < file.Size; p.Start, p.Head = p.End, int64(len(head)) {
		if p.End, err = lineEnd(f, max(p.Start+file.Size/count, int64(len(head))-1), file.Size); err != nil {
			return nil, err
		}
		pieces = append(pieces, p)
	}
	return pieces, nil
}

// startsTable reports whether head is enough of an uncompressed edge list to settle its layout, in
// an encoding in which a byte 10 ends a line.
func startsTable(ctx context.Context, head []byte, path string, opts *graphio.ReadOptions) bool {
	const enoughRows = 100
	if len(head) <= 1<<20 || bytes.IndexByte(head, 0) >= 0 || opts.Encoding == "" && !utf8.Valid(head) {
		return false
	}
	d, err := graphio.Read(ctx, bytes.NewReader(head), path, opts)
	return err == nil && slices.Contains([]graphio.Format{graphio.EdgeList, graphio.TSV, graphio.CSV}, d.Format) &&
		d.Graph.NumEdges()+d.Duplicates >= enoughRows
}

// lineEnd returns the offset just past the line that holds the byte at the given one.
func lineEnd(f io.ReaderAt, at, size int64) (int64, error) {
	for r := bufio.NewReader(io.NewSectionReader(f, at, max(0, size-at))); ; {
		line, err := r.ReadSlice('\n')
		switch at += int64(len(line)); {
		case err == nil || err == io.EOF:
			return min(at, size), nil
		case !errors.Is(err, bufio.ErrBufferFull):
			return 0, err
		}
	}
}

// list returns each file that the patterns name once, in an order that does not depend on theirs.
func list(ctx context.Context, patterns []string) (files []piece, err error) {
	for _, pattern := range patterns {
		matches, err := match(ctx, pattern)
		if err != nil {
			return nil, err
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %s: check the name", pattern)
		}
		files = append(files, matches...)
	}
	slices.SortFunc(files, func(a, b piece) int { return strings.Compare(a.Path, b.Path) })
	seen := map[string]bool{}
	return slices.DeleteFunc(files, func(file piece) bool {
		target, err := filepath.EvalSymlinks(file.Path)
		if err != nil { // an object's address
			target = file.Path
		}
		again := seen[target]
		seen[target] = true
		return again
	}), nil
}

func match(ctx context.Context, pattern string) (files []piece, err error) {
	fs, err := filesystem.New(ctx, pattern)
	if err != nil {
		return nil, fmt.Errorf("%s is on an unknown file system: give a path, or a gs:// address", pattern)
	}
	defer fs.Close()
	paths := []string{pattern}
	if _, err := os.Stat(pattern); err != nil { // a file's own name may hold [ or *
		if paths, err = fs.List(ctx, pattern); err != nil {
			return nil, fmt.Errorf("%s: %w", pattern, err)
		}
		paths = slices.DeleteFunc(paths, func(path string) bool { return hidden(path, pattern) })
	}
	for _, path := range paths {
		if isLocal(path) {
			if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
				return nil, fmt.Errorf("%s is not a regular file: name files, as in 'folder/*', or give a pipe to specsparse stream", path)
			}
			if path, err = filepath.Abs(path); err != nil { // workers have other working folders
				return nil, err
			}
		}
		bytes, err := size(ctx, fs, path)
		if err != nil {
			return nil, err
		}
		files = append(files, piece{Path: path, Size: bytes, End: bytes})
	}
	return files, nil
}

// hidden reports whether a wildcard stood for the dot at the start of a name in path, which a
// shell does not allow.
func hidden(path, pattern string) bool {
	dotted := func(s string) int { return strings.Count("/"+filepath.ToSlash(filepath.Clean(s)), "/.") }
	return dotted(path) > dotted(pattern)
}

// CheckOutput refuses to add up other files and the one that the result will replace. That is an
// earlier result, which would count the graph twice, or a part of the input, which would be lost.
func (j *Job) CheckOutput(output os.FileInfo) error {
	if output.Size() == 0 || len(j.files) == 1 {
		return nil
	}
	for _, file := range j.files {
		if info, err := os.Stat(file.Path); err == nil && os.SameFile(info, output) {
			return fmt.Errorf("%s is both the output and one of the inputs: if it is an earlier result, remove it; and write where no pattern matches", file.Path)
		}
	}
	return nil
}
