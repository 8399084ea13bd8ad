package tree

import (
	"context"
	"errors"
	"fmt"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// instead is the way to a method that merges repeats.
const instead = "use specsparse stream"

func (p *plan) summed() bool { return p.Read.Merge == graphio.MergeSum }

// policy is for the entries of all pieces together, less the triangles that their surveys leave out.
func (p *plan) policy() repeats.Policy { return repeats.Choose(false, p.BothDirections, p.summed()) }

// survey is what a first reading of a piece shows.
type survey struct {
	names      []string
	warnings   []string
	unweighted bool
	moves      bool // as in part
	readAs     graphio.ReadAs

	// Of a matrix of which one triangle counts.
	triangle, lower bool
	reading         repeats.Reading
}

// leavesOut takes an entry as the piece numbers it.
func (s *survey) leavesOut(e wgraph.Edge) bool { return s.triangle && s.lower != (e.U > e.V) }

// survey reads a piece for the first time. Alone says that it is all the input.
func (p *plan) survey(ctx context.Context, piece piece, alone bool) (*survey, error) {
	s, tally, opts := &survey{}, repeats.New(p.Memory), p.Read
	opts.Attributes = graphio.AttributesWarn
	opts.Layout = func(layout graphio.Layout) {
		// Under the flag, a matrix may be some rows of a larger one, with their mirror image in other files.
		whole := layout == graphio.LayoutTriangle || layout == graphio.LayoutMatrix && (alone || !p.BothDirections)
		s.triangle = repeats.Choose(whole, p.BothDirections, p.summed()) == repeats.Triangle
	}
	scanned, warnings, err := piece.scan(ctx, opts, func(batch []wgraph.Edge) error {
		for _, e := range batch {
			if s.triangle && e.U != e.V && e.Weight != 0 {
				tally.Add(e, rng.Pair(int32(min(e.U, e.V)), int32(max(e.U, e.V))), repeats.Triangle)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s.readAs = scanned.ReadAs
	if opts.KeepIDs && scanned.Names.Len() > 0 {
		_, arranged, err := scanned.Arrange((*wgraph.Graph)(csr.FromEdges(scanned.Names.Len(), nil)))
		if err != nil {
			return nil, err
		}
		s.moves = arranged.Name(0) == "0"
	}
	for v := range scanned.Names.Len() {
		s.names = append(s.names, scanned.Names.Name(v))
	}
	if s.warnings, s.unweighted = warnings, !scanned.Weighted && len(s.names) > 0; !s.triangle {
		return s, nil
	}

	s.lower, tally.Unweighted = tally.First == 1, s.unweighted
	s.reading, warnings, err = tally.Judge(repeats.Triangle, p.summed(), instead)
	switch e, _ := errors.AsType[*repeats.Error](err); {
	case e != nil && e.Disjoint && !p.BothDirections:
		s.triangle = false
	case e != nil && !alone && !p.BothDirections:
		return nil, fmt.Errorf("%s: %w; if the files are parts of one symmetric matrix, pass --both-directions", piece.Path, err)
	case e != nil:
		return nil, fmt.Errorf("%s: %w", piece.Path, err)
	case alone:
		s.warnings = append(s.warnings, warnings...)
	}
	return s, nil
}
