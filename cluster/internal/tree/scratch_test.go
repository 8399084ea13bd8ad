package tree

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/wgraph"
)

func TestAPartReadsBackOrIsRefused(t *testing.T) {
	want := &part{Edges: slices.Repeat([]wgraph.Edge{{U: 1<<31 - 1, V: 2, Weight: 0.1}, {V: 1, Weight: 1e-300}}, runEdges+1), Leaves: 3}
	var file bytes.Buffer
	require.NoError(t, want.write(&file))
	read := func(data []byte) (edges []wgraph.Edge, err error) {
		_, err = readPart(t.Context(), bytes.NewReader(data), func(e wgraph.Edge) { edges = append(edges, e) })
		return edges, err
	}
	got, err := read(file.Bytes())
	require.NoError(t, err)
	require.True(t, slices.Equal(want.Edges, got))
	for _, at := range []int{0, 300, file.Len() / 2, file.Len() - 20} {
		_, err = read(file.Bytes()[:at])
		require.Error(t, err, "cut at %d", at)
		changed := slices.Clone(file.Bytes())
		changed[at] ^= 4
		_, err = read(changed)
		require.Error(t, err, "changed at %d", at)
	}
}

// The input is gone when the nodes are tried again, so any that ran anew would fail.
func TestASecondTryFindsTheParts(t *testing.T) {
	local := t.TempDir()
	for _, scratch := range []string{local, "memfs://scratch"} {
		paths, opts := []string{write(t, "a.txt", clique(20, "%d %d\n")), write(t, "b.txt", "0 99\n")}, options()
		opts.Split = 0
		job, err := Plan(t.Context(), paths, opts)
		require.NoError(t, err)
		r, err := job.Run(t.Context(), scratch, func(ctx context.Context, _ *beam.Pipeline) error {
			require.NoError(t, runNodes(ctx, job))
			require.NoError(t, os.Remove(paths[0]))
			return runNodes(ctx, job)
		})
		require.NoError(t, err)
		require.EqualValues(t, 191, r.EdgesIn)
		fs, err := filesystem.New(t.Context(), scratch)
		require.NoError(t, err)
		left, _ := fs.List(t.Context(), job.plan.Folder+"/*")
		require.Empty(t, left)
	}
	left, _ := filepath.Glob(local + "/*")
	require.Empty(t, left)
}

func TestBadInputEndsAJobWithoutFailingANode(t *testing.T) {
	opts := options()
	opts.Split = 0
	job, err := Plan(t.Context(), []string{write(t, "a.txt", "1 2 -1\n"), write(t, "b.txt", "1 2\n")}, opts)
	require.NoError(t, err)
	_, err = job.Run(t.Context(), t.TempDir(), func(ctx context.Context, _ *beam.Pipeline) error {
		require.NoError(t, runNodes(ctx, job))
		require.NoFileExists(t, job.plan.path(place{0, 1}))
		return nil
	})
	require.ErrorContains(t, err, "a.txt: line 1: the weight -1 is negative")
}

func TestANodeSaysWhatItLacks(t *testing.T) {
	p := &plan{Widths: []int{2, 1}, Folder: t.TempDir()}
	require.NoError(t, p.store(t.Context(), place{0, 0}, &part{}))
	require.ErrorContains(t, p.makeInner(t.Context(), place{1, 0}), "do not share the folder")
	p.Folder += "/elsewhere"
	require.ErrorContains(t, p.makeLeaf(t.Context(), leaf{}), "all machines have at the same path")
	require.ErrorContains(t, task{Build: "other"}.run(nil, nil), "the job is for other")
}

func TestANodeKeepsWithinMemory(t *testing.T) {
	limit, free := room()
	if limit.Check(1<<62) == nil {
		t.Skip("this system tells no limit")
	}
	p, work := &plan{Folder: t.TempDir()}, func(context.Context) (*part, error) { return &part{}, nil }
	require.ErrorContains(t, p.produce(t.Context(), place{1, 0}, need{least: 1 << 62}, work), "lower --fan-in")
	require.NoError(t, p.produce(t.Context(), place{}, need{likely: 1 << 62}, func(ctx context.Context) (*part, error) {
		require.False(t, free.TryAcquire(1), "another node must wait")
		return work(ctx)
	}))
	require.True(t, free.TryAcquire(1))
	free.Release(1)
}
