package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMaxUnpackedReachesEveryInput(t *testing.T) {
	const rows = "1 2\n2 3\n"
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	z.Write([]byte(rows + strings.Repeat("\n", 2<<20)))
	require.NoError(t, z.Close())
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "g.txt"), []byte(rows), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "z"), packed.Bytes(), 0o600))
	for _, line := range []string{
		"info z", "stream z --eps 0.5", "spectral z --kernel gaussian --names none --eps 0.5", "verify g.txt z",
		"solve g.txt --rhs z", "distance g.txt --stretch 1 --pairs z",
	} {
		cmd := exec.Command("specsparse", strings.Fields(line+" --max-unpacked 1MiB")...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		assert.EqualError(t, err, "exit status 2", line)
		assert.Regexp(t, `z: .*limit of 1 MiB.*--max-unpacked`, string(output), line)
	}
}
