package stream

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

func matrixMarket(kind string, entries ...string) string {
	return fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s\n4 4 %d\n%s\n", kind, len(entries), strings.Join(entries, "\n"))
}

// Every input is a forest, which each method must return whole, as graphio reads it by the stated rule.
func TestResultIsOfTheGraphThatItSays(t *testing.T) {
	const refused Repeats = ""
	var npz bytes.Buffer
	path := testkit.Must(wgraph.New(4, []wgraph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 3}}))
	testkit.Must(graphio.Write(t.Context(), &npz, path, nil, &graphio.WriteOptions{Format: graphio.NPZ}))
	const header = "{'descr': '|u1', 'fortran_order': False, 'shape': (2, 2), }\n"
	npy := "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header

	for name, c := range map[string]struct {
		content        string
		plain, flagged Repeats
	}{
		"simple.txt":    {"a b 2\nc b 3\n", RepeatsMerged, refused},
		"both.txt":      {"a b 2\nc b 3\nb c 3\nb a 2\n", RepeatsParallel, RepeatsMerged},
		"once.txt":      {"a b\nb a\nc d\nd c\nd a\n", RepeatsParallel, refused},
		"uneven.txt":    {"a b 1\nb a 3\n", RepeatsParallel, refused},
		"added.txt":     {"a b 1\na b 2\n", RepeatsMerged, refused},
		"again.txt":     {"a b\nb c\na b\n", RepeatsParallel, refused},
		"bothagain.txt": {"a b\nb a\na b\nb a\n", RepeatsParallel, refused},
		"bothadded.txt": {"a b 1\nb a 2\na b 2\nb a 1\n", RepeatsParallel, RepeatsMerged},
		"general.mtx":   {matrixMarket("real general", "2 1 2", "2 3 3", "1 2 2", "3 2 3"), RepeatsMerged, RepeatsMerged},
		"pattern.mtx":   {matrixMarket("pattern general", "1 2", "2 1"), RepeatsMerged, RepeatsMerged},
		"lower.mtx":     {matrixMarket("real general", "2 1 2", "3 2 3"), RepeatsMerged, RepeatsMerged},
		"upper.mtx":     {matrixMarket("real general", "1 2 2", "2 3 3"), RepeatsMerged, RepeatsMerged},
		"scattered.mtx": {matrixMarket("real general", "1 2 2", "3 2 3"), RepeatsMerged, refused},
		"uneven.mtx":    {matrixMarket("real general", "1 2 2", "2 1 3"), refused, refused},
		"bridge.mtx":    {matrixMarket("pattern general", "1 2", "2 1", "3 2"), refused, refused},
		"symmetric.mtx": {matrixMarket("real symmetric", "2 1 2", "3 2 3"), RepeatsMerged, RepeatsMerged},
		"full.mtx":      {matrixMarket("real symmetric", "2 1 2", "1 2 2"), RepeatsMerged, RepeatsMerged},
		"again.mtx":     {matrixMarket("pattern symmetric", "2 1", "2 1"), RepeatsParallel, RepeatsParallel},
		"array.mtx":     {"%%MatrixMarket matrix array real general\n2 2\n0\n5\n5\n0\n", RepeatsMerged, RepeatsMerged},
		"g.npz":         {npz.String(), RepeatsMerged, RepeatsMerged},
		"g.npy":         {npy + "\x00\x05\x05\x00", RepeatsMerged, RepeatsMerged},
		"uneven.npy":    {npy + "\x00\x05\x06\x00", refused, refused},
		"dense.csv":     {",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n", RepeatsMerged, RepeatsMerged},
		"g.metis":       {"3 2\n2\n1 3\n2\n", RepeatsMerged, RepeatsMerged},
		"roads.gr":      {"p sp 2 2\na 1 2 5\na 2 1 5\n", RepeatsParallel, RepeatsMerged},
		"matrix.net":    {"*Vertices 2\n*Matrix\n0 5\n5 0\n", RepeatsMerged, RepeatsMerged},
		"g.gml":         {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] ]", RepeatsMerged, refused},
	} {
		file := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(file, []byte(c.content), 0o600))
		for both, want := range map[bool]Repeats{false: c.plain, true: c.flagged} {
			for _, method := range []Method{Merge, OnePass, TwoPass, MultiPass, "certificate"} {
				for _, piped := range []bool{false, true} {
					where := fmt.Sprintf("%s by %s, flag %v, piped %v", name, method, both, piped)
					src, opts := File(file, nil), &Options{Method: method, Check: Certify, BothDirections: both}
					if piped {
						src = Reader(strings.NewReader(c.content), file, nil)
					}
					var r *Result
					var err error
					if method == "certificate" {
						r, err = Certificate(t.Context(), src, 100, opts)
					} else {
						r, err = Sparsify(t.Context(), src, opts)
					}
					if want == refused || piped && name == "scattered.mtx" {
						require.ErrorAs(t, err, new(*graphio.ParseError), where)
						require.ErrorContains(t, err, name, where)
						continue
					}
					require.NoError(t, err, where)
					require.Equal(t, want, r.Repeats, where)
					read := &graphio.ReadOptions{}
					if want == RepeatsParallel {
						read.Merge = graphio.MergeSum
					}
					h, _, err := src.Arrange(r.Graph)
					require.NoError(t, err)
					require.Equal(t, testkit.Edges(testkit.Must(graphio.ReadFile(t.Context(), file, read)).Graph), testkit.Edges(h), where)
					if r.Bounds != nil {
						require.Zero(t, r.Bounds.Epsilon, where)
					}
				}
			}
		}
	}
}
