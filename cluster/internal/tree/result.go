package tree

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

// Result is a certified sparsifier of all the input.
type Result struct {
	Graph    *wgraph.Graph
	Names    *graphio.Names
	Bounds   *laplacian.Bounds
	EdgesIn  int64
	Reading  repeats.Reading
	ReadAs   graphio.ReadAs // of the first file
	Warnings []string
}

// Run has execute run the pipeline to its end. Beam returns no data from a job, so the root leaves
// its part in the folder scratch, which both it and the caller must reach.
func (j *Job) Run(ctx context.Context, scratch string, execute func(context.Context, *beam.Pipeline) error) (_ *Result, err error) {
	j.plan.Result = strings.TrimSuffix(scratch, "/") + "/.specsparse-beam-" + rand.Text()
	if isLocal(scratch) {
		if j.plan.Result, err = filepath.Abs(j.plan.Result); err != nil {
			return nil, err
		}
		if err := atomicfile.Check(ctx, j.plan.Result); err != nil {
			return nil, fmt.Errorf("cannot write in %s (%w): name another folder with --scratch", scratch, errors.Unwrap(err))
		}
	}
	fs, err := filesystem.New(context.WithoutCancel(ctx), scratch)
	if err != nil {
		return nil, fmt.Errorf("%s is on an unknown file system: give --scratch a path, or a gs:// address", scratch)
	}
	defer fs.Close()
	if remover, ok := fs.(filesystem.Remover); ok {
		defer remover.Remove(context.WithoutCancel(ctx), j.plan.Result)
	}
	if err := execute(ctx, j.pipeline()); err != nil {
		return nil, explainJob(err)
	}
	data, err := filesystem.Read(ctx, fs, j.plan.Result)
	if err != nil {
		return nil, fmt.Errorf("the job ended without a result (%w): it was cancelled, or its workers do not share the folder that --scratch names", err)
	}
	root, err := decodePart(data)
	if err != nil {
		return nil, fmt.Errorf("the job's result is damaged (%w): run it again", err)
	}
	return j.result(root)
}

// handOver writes the root's part, whole or not at all.
func (p *plan) handOver(ctx context.Context, root *part) error {
	if root.Leaves != p.Widths[0] {
		return fmt.Errorf("%d of %d leaves reached the root: run the job again", root.Leaves, p.Widths[0])
	}
	if isLocal(p.Result) {
		return atomicfile.Write(ctx, p.Result, func(w io.Writer) error {
			_, err := w.Write(encodePart(root))
			return err
		})
	}
	fs, err := filesystem.New(ctx, p.Result)
	if err != nil {
		return err
	}
	defer fs.Close()
	return filesystem.Write(ctx, fs, p.Result, encodePart(root)) // an object appears when it is closed
}

func (j *Job) result(root *part) (_ *Result, err error) {
	if root.Needed > 0 {
		return nil, fmt.Errorf("in a leaf, %w; --memory sets that, and a smaller --split may need less", &stream.MemoryError{Allowed: j.plan.Memory, Needed: root.Needed})
	}
	r := &Result{Bounds: (*laplacian.Bounds)(root.Bounds.Public()), EdgesIn: root.EdgesIn, ReadAs: root.ReadAs, Warnings: slices.Clone(root.Warnings)}
	if root.Unshown > 0 {
		r.Warnings = append(r.Warnings, "reading gave "+phrase.Count(root.Unshown, "more warning", "more warnings"))
	}
	if r.Reading = root.Reading; r.Reading == "" {
		var warnings []string
		if r.Reading, warnings, err = root.Repeats.Judge(j.plan.policy(), j.plan.summed(), instead); err != nil {
			return nil, err
		}
		r.Warnings = append(r.Warnings, warnings...)
	}
	if r.Bounds.Epsilon == 0 {
		r.Warnings = append(r.Warnings, fit.WhyWhole(j.plan.Epsilon, false))
	}
	if r.Names, err = graphio.NewNames(root.Names); err != nil {
		return nil, err
	}
	r.Graph, err = wgraph.New(len(root.Names), root.Edges)
	return r, err
}
