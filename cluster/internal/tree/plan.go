// Package tree lays out the tree of the method merge as a Beam pipeline.
//
// A leaf reads a share of the input by the method [stream.Merge]. An inner node adds up its children, by
// vertex name, and sparsifies the sum. The shape of the tree, each node's seed and its share of ε
// are settled before the job starts, so a node's result depends on neither the runner nor on how
// often it is tried.
package tree

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// leastRisk is the smallest failure probability that package stream takes. It limits the nodes.
const leastRisk = 1e-10

// Options say what is wanted. They have no defaults, and the caller has checked them.
type Options struct {
	Epsilon        float64
	Seed           uint64
	Memory         int64 // bytes for one node
	Split          int64 // bytes of input for one leaf, or 0 for a leaf to each file
	FanIn          int   // the most children of a node, at least 2
	BothDirections bool
	Read           graphio.ReadOptions
}

// Job is a planned tree.
type Job struct {
	plan   plan
	files  []piece
	leaves []leaf
	// Build is that which every worker must be of. The caller sets it.
	Build string
	// Warnings are about the way in which the input was shared out.
	Warnings []string
}

// plan is what every node knows.
type plan struct {
	Options
	Widths []int  // the nodes on each level, from the leaves to the root
	Folder string // in which the nodes leave their parts
}

// place is where a node is in the tree. Leaves have level 0.
type place struct{ Level, Index int }

// Plan shares out the files that the patterns name. It fails if one of them names none.
func Plan(ctx context.Context, patterns []string, opts Options) (*Job, error) {
	files, err := list(ctx, patterns)
	if err != nil {
		return nil, err
	}
	j := &Job{plan: plan{Options: opts}, files: files}
	var filled int64
	for _, file := range files {
		pieces, err := cut(ctx, file, &opts)
		if err != nil {
			return nil, err
		}
		if len(pieces) == 1 && opts.Split > 0 && file.Size/2 > max(opts.Split, headSize) {
			j.Warnings = append(j.Warnings, file.Path+" is read whole by one worker, as only a plain edge list on a mounted file system can be split: give many smaller files")
		}
		for _, p := range pieces {
			if filled += p.End - p.Start; len(j.leaves) == 0 || filled > opts.Split {
				j.leaves, filled = append(j.leaves, leaf{Index: len(j.leaves)}), p.End-p.Start
			}
			last := &j.leaves[len(j.leaves)-1]
			last.Pieces = append(last.Pieces, p)
		}
	}
	j.plan.Widths = widths(len(j.leaves), opts.FanIn)
	if j.plan.risk() < leastRisk {
		return nil, fmt.Errorf("%s leaves are too many to share one failure probability: raise --split or --fan-in, until the tree has under 10,000 nodes", phrase.Grouped(len(j.leaves)))
	}
	return j, nil
}

func widths(leaves, fanIn int) []int {
	list := []int{leaves}
	for n := leaves; n > 1; list = append(list, n) {
		n = (n + fanIn - 1) / fanIn
	}
	return list
}

// Leaves counts them.
func (j *Job) Leaves() int { return len(j.leaves) }

// Describe gives the shape of the tree.
func (j *Job) Describe() string {
	return phrase.Count(len(j.leaves), "leaf", "leaves") + " in a tree of " + phrase.Count(len(j.plan.Widths), "level", "levels")
}

func (p *plan) top() int { return len(p.Widths) - 1 }

// parent spreads a level evenly over the one above.
func (p *plan) parent(at place) place {
	return place{at.Level + 1, at.Index * p.Widths[at.Level+1] / p.Widths[at.Level]}
}

func (p *plan) children(at place) (list []int) {
	for i := range p.Widths[at.Level-1] {
		if p.parent(place{at.Level - 1, i}) == at {
			list = append(list, i)
		}
	}
	return list
}

// allowance returns the spread that a path may have used once it has passed a level. The root's
// share is twice that of the others, as it alone decides the size of the output.
func (p *plan) allowance(level int) float64 {
	if level == p.top() {
		return bounds.Budget(p.Epsilon)
	}
	return bounds.Budget(p.Epsilon) * float64(level+1) / float64(p.top()+2)
}

// risk returns each node's share of the failure probability.
func (p *plan) risk() float64 {
	nodes := 0
	for _, width := range p.Widths {
		nodes += width
	}
	return bounds.RiskOfEach(nodes)
}

func (p *plan) seed(at place) uint64 {
	return rng.New(p.Seed, "cluster").Sub(uint64(at.Level)).Bits(uint64(at.Index))
}
