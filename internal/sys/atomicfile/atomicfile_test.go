//go:build unix

package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func put(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func check(t *testing.T, path, want string, files int) {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(content))
	entries, _ := os.ReadDir(filepath.Dir(path))
	assert.Len(t, entries, files)
}

func TestWholeOrNotAtAll(t *testing.T) {
	for _, unnamed := range []func(string) *os.File{openUnnamed, func(string) *os.File { return nil }} {
		dir := t.TempDir()
		path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
		require.NoError(t, os.Symlink("file", link))
		require.NoError(t, write(t.Context(), link, put("old"), unnamed))
		require.NoError(t, os.Chmod(path, 0o640))

		broken := errors.New("broken")
		assert.Equal(t, broken, write(t.Context(), link, func(w io.Writer) error {
			put("half")(w)
			if f := unnamed(dir); f != nil { // what a kill would leave
				f.Close()
				check(t, path, "old", 2)
			}
			return broken
		}, unnamed))
		ctx, cancel := context.WithCancel(t.Context())
		assert.Equal(t, context.Canceled, write(ctx, link, func(w io.Writer) error {
			defer cancel()
			return put("half")(w)
		}, unnamed))
		check(t, path, "old", 2)

		require.NoError(t, write(t.Context(), link, put("new"), unnamed))
		check(t, path, "new", 2)
		info, _ := os.Stat(path)
		assert.Equal(t, os.FileMode(0o640), info.Mode())

		for _, bad := range []string{dir, filepath.Join(dir, "no", "file")} {
			assert.ErrorContains(t, write(t.Context(), bad, put(""), unnamed), "write "+bad+": ")
		}
	}
}

func TestDescriptorsAreWrittenDirectly(t *testing.T) {
	f, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer f.Close()
	require.NoError(t, put("one ")(f))
	require.NoError(t, Write(t.Context(), fmt.Sprint("/dev/fd/", f.Fd()), put("two")))
	check(t, f.Name(), "one two", 1)

	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer r.Close()
	require.NoError(t, Write(t.Context(), fmt.Sprint("/dev/fd/", w.Fd()), put("piped")))
	w.Close()
	got, _ := io.ReadAll(r)
	assert.Equal(t, "piped", string(got))
}
