//go:build unix

package atomicfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBatch(t *testing.T) {
	for _, unnamed := range []func(string) *os.File{openUnnamed, func(string) *os.File { return nil }} {
		dir := t.TempDir()
		older, fresh := filepath.Join(dir, "older"), filepath.Join(dir, "fresh")
		require.NoError(t, Write(t.Context(), older, put("old")))
		begin := func() *Batch {
			ctx, b := Begin(t.Context())
			require.NoError(t, write(ctx, older, put("new"), unnamed))
			require.NoError(t, write(ctx, fresh, put("new too"), unnamed))
			return b
		}

		begin().End(false)
		check(t, older, "old", 1)

		b := begin()
		require.NoError(t, b.Commit())
		require.FileExists(t, fresh)
		b.End(false)
		check(t, older, "old", 1)

		// The second file cannot take its name, after the first has.
		b = begin()
		require.NoError(t, os.Mkdir(fresh, 0o777))
		require.ErrorContains(t, b.Commit(), fresh)
		b.End(false)
		require.NoError(t, os.Remove(fresh))
		check(t, older, "old", 1)

		b = begin()
		require.NoError(t, b.Commit())
		b.End(true)
		check(t, older, "new", 2)
		check(t, fresh, "new too", 2)
	}
}
