package tree

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.DoFn3x1[context.Context, []byte, func(int, string), error](&leafNodeFn{})
	register.DoFn4x1[context.Context, int, func(*string) bool, func(int, string), error](&innerNodeFn{})
	register.Emitter2[int, string]()
	register.Iter1[string]()
}

// pipeline has one step for each level. Between them go the names of parts, keyed by the index of the node that
// waits for them.
func (j *Job) pipeline() *beam.Pipeline {
	pipeline, s := beam.NewPipelineWithRoot()
	common, leaves := task{j.Build, encode(&j.plan)}, make([][]byte, len(j.leaves))
	for i := range leaves {
		leaves[i] = encode(&j.leaves[i])
	}
	// Without the reshuffle a runner may fuse all leaves into one bundle.
	names := beam.ParDo(s.Scope("leaves"), &leafNodeFn{common}, beam.Reshuffle(s, beam.CreateList(s, leaves)))
	for level := 1; level <= j.plan.top(); level++ {
		s := s.Scope(fmt.Sprint("level ", level))
		names = beam.ParDo(s, &innerNodeFn{common, level}, beam.GroupByKey(s, names))
	}
	return pipeline
}

// task is what a worker gets with each node.
type task struct {
	Build string // that the worker must be of, before it decodes anything
	Plan  []byte
}

type leafNodeFn struct{ Task task }

func (f *leafNodeFn) ProcessElement(ctx context.Context, element []byte, emit func(int, string)) error {
	return f.Task.run(emit, func(p *plan) (place, error) {
		l, err := decode[leaf](element)
		if err != nil {
			return place{}, err
		}
		return place{0, l.Index}, p.makeLeaf(ctx, *l)
	})
}

type innerNodeFn struct {
	Task  task
	Level int
}

// ProcessElement needs the names only as a sign that the children have run. The plan says which they are.
func (f *innerNodeFn) ProcessElement(ctx context.Context, index int, next func(*string) bool, emit func(int, string)) error {
	for name := ""; next(&name); {
	}
	at := place{f.Level, index}
	return f.Task.run(emit, func(p *plan) (place, error) { return at, p.makeInner(ctx, at) })
}

// run has node make its part, and tells the node's parent.
func (t task) run(emit func(int, string), node func(*plan) (place, error)) error {
	if err := checkBuild(t.Build); err != nil {
		return mark(err)
	}
	p, err := decode[plan](t.Plan)
	if err != nil {
		return err
	}
	at, err := node(p)
	if err == nil && at.Level < p.top() {
		emit(p.parent(at).Index, p.path(at))
	}
	return mark(err)
}

// A runner returns a node's error as text, wrapped in its own and escaped in its own way. A copy in
// hexadecimal comes through that unchanged.
var marked = regexp.MustCompile(`\[specsparse:([0-9a-f]+)\]`)

func mark(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w [specsparse:%x]", err, err.Error())
}

// A release that checks no build fails with this.
var unknownStep = regexp.MustCompile(`not found[^\n]*tree\.(leaf|inner)NodeFn|tree\.(leaf|inner)NodeFn[^\n]*not found`)

// explainJob returns the error of the node that failed a job, if one did.
func explainJob(err error) error {
	if m := marked.FindStringSubmatch(err.Error()); m != nil {
		if text, err := hex.DecodeString(m[1]); err == nil {
			return errors.New(string(text))
		}
	}
	if unknownStep.MatchString(err.Error()) {
		return errors.New("a worker does not know this job's steps, so it is of an older build: " + sameBuild)
	}
	return fmt.Errorf("the job failed, and nothing was written: check that the runner and its workers are up and have enough memory, and run it again. The runner said: %w", err)
}
