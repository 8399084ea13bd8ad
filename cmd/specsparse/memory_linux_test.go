//go:build !race

// The race detector's shadow memory fits under no limit.

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// isolated returns a Matrix Market file of one edge among n vertices.
func isolated(n int64) string {
	return fmt.Sprintf("%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %d 1\n2 1\n", n, n)
}

// folderWith returns a folder that holds the graph g, and files of pairs and terminals.
func folderWith(t testing.TB, graph string) string {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "g"), []byte(graph), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "pairs"), []byte("1 2\n"), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "terminals"), []byte("1\n"), 0o666))
	return dir
}

// underLimit runs a line of shell under a ulimit.
func underLimit(dir, limit, line string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	cmd := exec.Command("sh", "-c", "ulimit "+limit+"; "+line)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.Env = dir, &out, &errs, append(os.Environ(), "GOMAXPROCS=2")
	_ = cmd.Run()
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

func TestTooLittleMemoryIsOneSentence(t *testing.T) {
	refused := func(dir, limit, line, want string) {
		t.Helper()
		status, _, stderr := underLimit(dir, limit, line)
		assert.Equal(t, statusFailed, status, line)
		assert.Regexp(t, `\Aspecsparse: .*`+want+`.*raise ulimit `+limit[:2]+`.*\n\z`, stderr, line)
	}
	const data = "-d 250000"
	huge, large := folderWith(t, isolated(200_000_000)), folderWith(t, isolated(3_000_000))
	for _, args := range []string{
		"info g", "convert g", "spectral g", "cut g", "spanner g --stretch 3", "distance g --stretch 3 --pairs pairs",
		"scores g --kind ni", "verify g g", "certificate g -k 2",
	} {
		refused(huge, "-v 2000000", "specsparse "+args, "g has 200,000,000 vertices: not enough memory")
	}
	for _, args := range []string{"stream g", "stream g --method merge", "certificate g -k 2 --stream", "verify g pairs --memory 100MiB"} {
		refused(huge, data, "specsparse "+args, "memory")
	}
	refused(large, data, "specsparse spectral - <g", "standard input has 3,000,000 vertices: not enough memory: it takes at least")
	refused(large, data, "specsparse gen complete -n 20000", "at least 76[23] MiB")
	refused(large, data, "specsparse gen grid --rows 10000 --cols 10000", "not enough memory")
	refused(large, data, "yes 1 2 3 2>/dev/null | specsparse info -", "memory")

	// No estimate knows of the pairs, so an allocation fails.
	small := folderWith(t, isolated(2))
	refused(small, data, "yes 1 2 2>/dev/null | specsparse distance g --stretch 1 --pairs - -o pairs", "out of memory")
	older, err := os.ReadFile(filepath.Join(small, "pairs"))
	require.NoError(t, err)
	assert.Equal(t, "1 2\n", string(older))
}

func TestALimitThatSufficesChangesNothing(t *testing.T) {
	dir := folderWith(t, "1 2 1\n2 3 1\n")
	for _, line := range []string{
		"specsparse gen complete -n 60 -q | specsparse spectral -",
		"specsparse stream g",
		"specsparse convert /dev/fd/3 -q -o /dev/stderr 3<g",
		"specsparse verify g pairs --eps 0.1",
		"specsparse info missing",
	} {
		status, stdout, stderr := underLimit(dir, "-c 0", line)
		for _, limit := range []string{"-v 2000000", "-d 250000"} {
			limitedStatus, limitedOut, limitedErr := underLimit(dir, limit, line)
			assert.Equal(t, []any{status, stdout, stderr}, []any{limitedStatus, limitedOut, limitedErr}, line)
		}
	}
}
