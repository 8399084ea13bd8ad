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
	register.DoFn3x1[context.Context, []byte, func(int, []byte), error](&leafFn{})
	register.DoFn4x1[context.Context, int, func(*[]byte) bool, func(int, []byte), error](&innerFn{})
	register.Emitter2[int, []byte]()
	register.Iter1[[]byte]()
}

// pipeline has one step for each level. Blocks are keyed by the index of the node that they go to.
func (j *Job) pipeline() *beam.Pipeline {
	pipeline, s := beam.NewPipelineWithRoot()
	plan, leaves := encode(&j.plan), make([][]byte, len(j.leaves))
	for i := range leaves {
		leaves[i] = encode(&j.leaves[i])
	}
	// Without the reshuffle a runner may fuse all leaves into one bundle.
	blocks := beam.ParDo(s.Scope("leaves"), &leafFn{plan}, beam.Reshuffle(s, beam.CreateList(s, leaves)))
	for level := 1; level <= j.plan.top(); level++ {
		s := s.Scope(fmt.Sprint("level ", level))
		blocks = beam.ParDo(s, &innerFn{plan, level}, beam.GroupByKey(s, blocks))
	}
	return pipeline
}

type leafFn struct{ Plan []byte }

func (f *leafFn) ProcessElement(ctx context.Context, element []byte, emit func(int, []byte)) error {
	l, err := decode[leaf](element)
	if err != nil {
		return err
	}
	return runNode(ctx, f.Plan, place{0, l.Index}, emit, func(p *plan) (*part, error) { return p.runLeaf(ctx, *l) })
}

type innerFn struct {
	Plan  []byte
	Level int
}

func (f *innerFn) ProcessElement(ctx context.Context, index int, next func(*[]byte) bool, emit func(int, []byte)) error {
	at := place{f.Level, index}
	return runNode(ctx, f.Plan, at, emit, func(p *plan) (*part, error) {
		var blocks []block
		for element := []byte(nil); next(&element); {
			b, err := decode[block](element)
			if err != nil {
				return nil, err
			}
			blocks = append(blocks, *b)
		}
		children, err := unpack(blocks, p.children(at))
		if err != nil {
			return nil, err
		}
		return p.runInner(ctx, at, children)
	})
}

// runNode sends what run makes to the node's parent, or from the root to the launcher.
func runNode(ctx context.Context, encodedPlan []byte, at place, emit func(int, []byte), run func(*plan) (*part, error)) error {
	p, err := decode[plan](encodedPlan)
	if err != nil {
		return err
	}
	out, err := run(p)
	switch {
	case err != nil:
		return mark(err)
	case at.Level == p.top():
		return mark(p.handOver(ctx, out))
	}
	for _, b := range pack(at.Index, out) {
		emit(p.parent(at).Index, encode(&b))
	}
	return nil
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

// explainJob returns the error of the node that failed a job, if one did.
func explainJob(err error) error {
	if m := marked.FindStringSubmatch(err.Error()); m != nil {
		if text, err := hex.DecodeString(m[1]); err == nil {
			return errors.New(string(text))
		}
	}
	return fmt.Errorf("the job failed, and nothing was written: check that the runner and its workers are up and have enough memory, and run it again. The runner said: %w", err)
}
