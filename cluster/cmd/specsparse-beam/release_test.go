package main

import (
	"archive/zip"
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
)

// TestRelease holds the flags and keys of the releases cf356b7 and 1f1ff26, which must keep working.
// Those that need Prism, such as --serve-workers, are run in TestRunnersAgreeAndWorkerIsKilled.
func TestRelease(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "g.txt", []byte("1 2\n2 3\n"))
	write(t, "both.txt", []byte("1 2\n2 1\n2 3\n3 2\n"))
	write(t, "negative.txt", []byte("1 2 1\n2 3 1\n1 2 -1\n"))
	write(t, "columns.txt", []byte("w;a;b\n1,5;1;2\n2,5;2;3\n"))
	write(t, "l.mtx", []byte("%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 1\n2 2 2\n3 3 1\n2 1 -1\n3 2 -1\n"))
	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for _, name := range []string{"g.txt", "both.txt"} {
		member, err := z.Create(name)
		require.NoError(t, err)
		_, err = member.Write(read(t, name))
		require.NoError(t, err)
	}
	require.NoError(t, z.Close())
	write(t, "two.zip", archive.Bytes())
	keys := map[string]any{
		"vertices": 0.0, "edges_in": 0.0, "edges_out": 0.0, "components": 0.0, "method": "", "seed": 0.0, "check": "",
		"epsilon": 0.0, "lambda_min": 0.0, "lambda_max": 0.0, "failure_probability": 0.0, "cut_error_found": nil,
		"seconds": 0.0, "warnings": []any{},
		"condition_number": 0.0, "repeats": "", "read_as": map[string]any{},
	}
	for _, args := range []string{
		"--input g.txt --output h.txt --eps 0.3 --seed 2 --memory 64MiB --split 1KiB --fan-in 2 --scratch . --quiet",
		"g.txt -o h.txt --from edgelist --header no --decimal . --weight none --max-vertices 3 --verbose",
		"both.txt -o h.txt --both-directions",
		"negative.txt -o h.txt --negative drop",
		"negative.txt -o h.txt --negative abs",
		"columns.txt -o h.txt --source a --target 3 --weight w --header yes --separator ; --decimal , --encoding windows-1250",
		"l.mtx -o h.txt --from mtx --laplacian",
		"two.zip -o h.txt --member g.txt --merge sum",
	} {
		summary := object(t, succeeds(t, "specsparse-beam --runner=direct --json "+args))
		require.EqualValues(t, 2, summary["edges_out"], args)
		for key, kind := range keys {
			require.Contains(t, summary, key, args)
			require.IsType(t, kind, summary[key], key)
		}
		require.Contains(t, summary, "verify_flag", args)
		for _, key := range []string{"format", "member", "source", "target", "weight", "weighted"} {
			require.Contains(t, summary["read_as"], key, args)
		}
	}
	require.Contains(t, succeeds(t, "specsparse-beam -h"), "-serve-workers")
	all := succeeds(t, "specsparse-beam --help-all")
	for _, name := range []string{"runner", "endpoint", "environment_type", "environment_config", "worker_binary", "project", "region", "staging_location"} {
		require.Contains(t, all, "  -"+name+" ")
	}
	fails(t, "specsparse-beam --runner=direct negative.txt", "negative")
}
