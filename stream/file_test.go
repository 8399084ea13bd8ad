package stream

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func scanned(ctx context.Context, src Source) (list []wgraph.Edge, err error) {
	err = src.Scan(ctx, func(batch []wgraph.Edge) error {
		list = append(list, batch...)
		return nil
	})
	return list, err
}

func TestFileNoticesAChange(t *testing.T) {
	for _, changed := range []string{"a b\nb c\nc d\n", "a b\na c\n"} {
		path := filepath.Join(t.TempDir(), "g.txt")
		require.NoError(t, os.WriteFile(path, []byte("a b\nb c\n"), 0o600))
		written, src := testkit.Must(os.Stat(path)).ModTime(), File(path, nil)
		require.Equal(t, testkit.Must(scanned(t.Context(), src)), testkit.Must(scanned(t.Context(), src)))
		require.Equal(t, "c", src.Names().Name(2))

		require.NoError(t, os.WriteFile(path, []byte(changed), 0o600))
		require.NoError(t, os.Chtimes(path, written, written))
		_, err := scanned(t.Context(), src)
		require.ErrorIs(t, err, ErrChanged)
	}
}

func TestReaderScansOnce(t *testing.T) {
	src := Reader(strings.NewReader("a b\nc c\n"), "pipe", nil)
	require.Len(t, testkit.Must(scanned(t.Context(), src)), 2)
	require.Equal(t, []string{"dropped 1 self-loop"}, src.Warnings())
	_, err := scanned(t.Context(), src)
	require.ErrorIs(t, err, ErrOnePass)
}

func TestFurtherPassesOverAPipeReadACopy(t *testing.T) {
	src := Reader(strings.NewReader("a b 1\nc b 2.5\nd d 1\n"), "pipe", nil)
	_, err := withPasses(t.Context(), src, &Options{Method: TwoPass}, func(ctx context.Context, src Source, _ *Options) (*Result, error) {
		first := testkit.Must(scanned(ctx, src))
		for range 2 {
			require.Equal(t, first, testkit.Must(scanned(ctx, src)))
		}
		return nil, nil
	})
	require.NoError(t, err)
}
