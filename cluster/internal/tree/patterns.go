package tree

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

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
