package tree

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/repeats"
)

// runWithoutBeam runs each node in turn.
func runWithoutBeam(t *testing.T, paths []string, opts Options) (*Result, error) {
	job, err := Plan(t.Context(), paths, opts)
	require.NoError(t, err)
	return job.Run(t.Context(), t.TempDir(), func(ctx context.Context, _ *beam.Pipeline) error { return mark(runNodes(ctx, job)) })
}

func runNodes(ctx context.Context, job *Job) (err error) {
	for level, width := range job.plan.Widths {
		for i := 0; i < width && err == nil; i++ {
			if level == 0 {
				err = job.plan.makeLeaf(ctx, job.leaves[i])
			} else {
				err = job.plan.makeInner(ctx, place{level, i})
			}
		}
	}
	return err
}

func TestWhichEntriesCount(t *testing.T) {
	matrix := func(kind string, entries ...string) string {
		return fmt.Sprintf("%%%%MatrixMarket matrix coordinate real %s\n3 3 %d\n%s\n", kind, len(entries), strings.Join(entries, "\n"))
	}
	symmetric, uneven := matrix("general", "2 1 2", "1 2 2"), matrix("general", "1 2 2", "2 1 3")
	rows := []string{matrix("general", "1 2 2", "2 1 2", "2 3 5"), matrix("general", "3 2 5")}
	for name, c := range map[string]struct {
		files   []string
		both    bool
		rule    graphio.Merge
		weight  float64
		reading repeats.Reading
		refusal string
	}{
		"a list":              {files: []string{"a b 2\n", "b a 2\n"}, weight: 4, reading: repeats.Parallel},
		"both directions":     {files: []string{"a b 2\n", "b a 2\n"}, both: true, weight: 2, reading: repeats.Merged},
		"a bridge one way":    {files: []string{"a b\nc b\n", "b a\n"}, both: true, refusal: "1 entry has no reverse"},
		"unequal directions":  {files: []string{"a b 2\n", "b a 3\n"}, both: true, refusal: "the same weight"},
		"a repeat":            {files: []string{"a b\nb a\n", "a b\nb a\n"}, both: true, refusal: "more than once"},
		"a matrix":            {files: []string{symmetric}, weight: 2, reading: repeats.Merged},
		"a matrix, flag":      {files: []string{symmetric}, both: true, weight: 2, reading: repeats.Merged},
		"one triangle, flag":  {files: []string{matrix("general", "2 1 2")}, both: true, weight: 2, reading: repeats.Merged},
		"scattered":           {files: []string{matrix("general", "2 1 2", "2 3 5")}, weight: 7, reading: repeats.Merged},
		"asymmetric":          {files: []string{uneven}, refusal: "not symmetric"},
		"asymmetric, sum":     {files: []string{uneven}, rule: graphio.MergeSum, weight: 5, reading: repeats.Parallel},
		"two matrices":        {files: []string{symmetric, matrix("general", "2 3 5", "3 2 5")}, weight: 7, reading: repeats.Merged},
		"rows":                {files: rows, refusal: "pass --both-directions"},
		"rows, flag":          {files: rows, both: true, weight: 7, reading: repeats.Merged},
		"declared and a list": {files: []string{matrix("symmetric", "2 1 2"), "2 3 5\n3 2 5\n"}, both: true, weight: 7, reading: repeats.Merged},
	} {
		var paths []string
		for i, content := range c.files {
			paths = append(paths, write(t, fmt.Sprint("part", i), content))
		}
		for _, split := range []int64{0, 1 << 20} {
			opts := options()
			opts.Split, opts.BothDirections, opts.Read.Merge = split, c.both, c.rule
			r, err := runWithoutBeam(t, paths, opts)
			if c.refusal != "" {
				require.ErrorContains(t, err, c.refusal, name)
				continue
			}
			require.NoError(t, err, name)
			require.Equal(t, c.weight, r.Graph.TotalWeight(), name)
			require.Equal(t, c.reading, r.Reading, name)
		}
	}
}
