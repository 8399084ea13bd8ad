package tree

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/wgraph"
)

func options() Options {
	return Options{Epsilon: 0.5, Seed: 1, Memory: 256 << 20, Split: 300 << 10, FanIn: 2}
}

func write(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// clique spells each edge of a complete graph by a format that takes its two ends.
func clique(n int, format string) string {
	var b strings.Builder
	for u := range n {
		for v := range u {
			fmt.Fprintf(&b, format, u, v)
		}
	}
	return b.String()
}

func entries(t *testing.T, p piece) (list []string, err error) {
	var edges []wgraph.Edge
	scanned, _, err := p.scan(t.Context(), graphio.ReadOptions{}, func(batch []wgraph.Edge) error {
		edges = append(edges, batch...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, e := range edges {
		if e.U != e.V {
			list = append(list, fmt.Sprint(scanned.Names.Name(e.U), "|", scanned.Names.Name(e.V), "|", e.Weight))
		}
	}
	return list, nil
}

func pieces(t *testing.T, path string) (list []piece) {
	job, err := Plan(t.Context(), []string{path}, options())
	require.NoError(t, err)
	for _, l := range job.leaves {
		list = append(list, l.Pieces...)
	}
	return list
}

func TestRangesReadAsTheWholeFile(t *testing.T) {
	for name, text := range map[string]string{
		"no last line feed": strings.TrimSpace(clique(700, "%d %d\n")),
		"columns by title":  "\ufeffweight;target;note;source\r\n" + clique(400, "1,5;n %d;x;\"n %d\"\r\n"),
		"loops and zeros":   "# a comment\n" + clique(400, "%d %d 2\n%[1]d %[1]d 1\n%[2]d x 0\n"),
	} {
		t.Run(name, func(t *testing.T) {
			path, size := write(t, "g.txt", text), int64(len(text))
			want, err := entries(t, piece{Path: path, Size: size, End: size})
			require.NoError(t, err)
			var got []string
			ranges := pieces(t, path)
			require.Greater(t, len(ranges), 2)
			for _, p := range ranges {
				more, err := entries(t, p)
				require.NoError(t, err)
				got = append(got, more...)
			}
			require.True(t, slices.Equal(want, got))
		})
	}
}

func TestOtherFilesStayWhole(t *testing.T) {
	var stored bytes.Buffer
	z, _ := gzip.NewWriterLevel(&stored, gzip.NoCompression)
	fmt.Fprint(z, clique(700, "%d %d\n"))
	require.NoError(t, z.Close())
	for name, text := range map[string]string{
		"g.gz":      stored.String(),
		"g.mtx":     "%%MatrixMarket matrix coordinate pattern symmetric\n6990 6990 244650\n" + clique(700, "1%d 1%d\n"),
		"latin.txt": clique(700, "\xe9%d \xe9%d\n"),
	} {
		require.Len(t, pieces(t, write(t, name, text)), 1, name)
	}
}

func TestFaultInARangeNamesItsPlace(t *testing.T) {
	text := clique(700, "%d %d\n") + "1 2 oops\n"
	ranges := pieces(t, write(t, "g.txt", text))
	last := ranges[len(ranges)-1]
	_, err := entries(t, last)
	require.ErrorContains(t, err, fmt.Sprintf("g.txt, after byte %d: line %d: ", last.Start, strings.Count(text[last.Start:], "\n")))

	require.NoError(t, os.Truncate(last.Path, last.Start))
	_, err = entries(t, last)
	require.ErrorContains(t, err, "when the job began")
}

func TestEveryNodeHasItsPlace(t *testing.T) {
	for leaves := 1; leaves < 70; leaves++ {
		p := &plan{Options: Options{Epsilon: 0.5}, Widths: widths(leaves, 4)}
		require.Equal(t, bounds.Budget(0.5), p.allowance(p.top()))
		for level := 1; level <= p.top(); level++ {
			require.Greater(t, p.allowance(level), p.allowance(level-1))
			count := 0
			for i := range p.Widths[level] {
				n := len(p.children(place{level, i}))
				require.True(t, n >= 1 && n <= 4)
				count += n
			}
			require.Equal(t, p.Widths[level-1], count)
		}
	}
}

// The two directions are in different leaves, which meet the names in different orders.
func TestDirectionsAcrossLeavesAndRetries(t *testing.T) {
	paths := []string{write(t, "a.txt", clique(150, "v%d v%d\n")), write(t, "b.txt", clique(150, "v%[2]d v%[1]d\n"))}
	run := func(both bool) *Result {
		opts := options()
		opts.Split, opts.BothDirections = 0, both
		r, err := runWithoutBeam(t, paths, opts)
		require.NoError(t, err)
		return r
	}
	twice, once := run(false), run(true)
	require.EqualValues(t, 150*149, twice.EdgesIn)
	require.Contains(t, strings.Join(twice.Warnings, "\n"), "listed in both directions")
	require.EqualValues(t, 150*149/2, once.EdgesIn)
	require.NotContains(t, strings.Join(once.Warnings, "\n"), "direction")
	require.Equal(t, once, run(true))
}

func TestNodeErrorComesThroughTheRunner(t *testing.T) {
	cause := errors.New("g.txt: found \"é\"\nhere")
	require.EqualError(t, explainJob(fmt.Errorf("bundle failed: %q", mark(cause))), cause.Error())
}

func TestAttributesAreLeftOutWithAWarning(t *testing.T) {
	path := write(t, "a.csv", "source,target,weight,kind\n"+clique(30, "v%d,v%d,2,road\n"))
	for _, split := range []bool{false, true} {
		opts := options()
		if opts.Split = 0; split {
			opts.Split = 1 << 10
		}
		r, err := runWithoutBeam(t, []string{path}, opts)
		require.NoError(t, err)
		require.Equal(t, 1, strings.Count(strings.Join(r.Warnings, "\n"), `attribute "kind"`))
	}
}
