//go:build !race

// The race detector's shadow memory fits under no limit, and counts in every peak.

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// isolated returns a Matrix Market file of one edge among n vertices.
func isolated(n int64) string {
	return fmt.Sprintf("%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %d 1\n2 1\n", n, n)
}

// folderWith returns a folder that holds the graph g, and a file of pairs.
func folderWith(t *testing.T, graph string) string {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "g"), []byte(graph), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "pairs"), []byte("1 2\n"), 0o666))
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

// peakVariable makes TestCostsAreFloors run the command line in it, and print what memory that took.
const peakVariable = "SPECSPARSE_TEST_PEAK"

func highWater(t *testing.T) int64 {
	status, err := os.ReadFile("/proc/self/status")
	require.NoError(t, err)
	kB, err := strconv.ParseInt(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 10, 64)
	require.NoError(t, err)
	return kB << 10
}

func TestCostsAreFloors(t *testing.T) {
	if line := os.Getenv(peakVariable); line != "" {
		before := highWater(t)
		require.NoError(t, execute(context.Background(), &app{stdout: io.Discard, console: console{out: io.Discard}}, strings.Fields(line)))
		fmt.Println(highWater(t) - before)
		return
	}
	// The leanest way to meet each row.
	lines := map[string]string{
		"gen": "gen gnp -p 0 -n N", "info": "info g", "convert": "convert g", "certificate": "certificate g -k 1",
		"spectral": "spectral g --method resistance --raw --check none", "cut": "cut g --method msf --check none",
		"mincut": "mincut g", "solve": "solve g --rhs pairs",
		"spanner": "spanner g --stretch 1", "distance": "distance g --stretch 1 --pairs pairs",
		"scores": "scores g --kind msf", "scores kind=robust": "scores g --kind robust --repetitions 1",
		"scores kind=resistance": "scores g --kind resistance --pairs pairs",
		"embed":                  "embed g -k 1", "partition": "partition g -k 1",
		"verify": "verify g g", "verify stretch": "verify g g --stretch 3",
	}
	self, err := os.Executable()
	require.NoError(t, err)
	for _, c := range costs {
		row := strings.TrimSpace(c.command + " " + c.flag)
		require.Contains(t, lines, row)
		n := 16 << 20 / c.vertex
		cmd := exec.Command(self, "-test.run=^TestCostsAreFloors$")
		cmd.Dir = folderWith(t, isolated(n))
		cmd.Env = append(os.Environ(), "GOGC=10", peakVariable+"="+strings.Replace(lines[row], "N", fmt.Sprint(n), 1))
		out, err := cmd.Output()
		require.NoError(t, err, "%s: %s", row, out)
		var peak int64
		_, err = fmt.Sscan(string(out), &peak)
		require.NoError(t, err)
		t.Logf("%s: %d bytes a vertex, where the table has %d", row, peak/n, c.vertex)
		assert.LessOrEqual(t, c.vertex, peak/n, row)
	}
}
