package graphio

import (
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
)

// ReadAs says which parts of a file became the graph.
type ReadAs struct {
	Format Format
	Member string // the file, sheet or array within the input, if any, as [ReadOptions.Member] would name it

	// Source, Target and Weight are the columns that were taken, by title or else by number from 1.
	// Weight may also be an attribute. Each is empty if the file has none, or leaves no choice.
	Source, Target, Weight string

	Weighted bool // the weights are the file's, and not 1 for want of any
}

func readAs(s *entry.Scanner) ReadAs {
	r := ReadAs{Format: Format(s.Format), Member: strings.Join(s.Path, "/"), Source: s.Taken.Source, Target: s.Taken.Target, Weighted: s.HasWeights && !s.Tally.NoneStated()}
	if r.Weighted {
		r.Weight = s.Taken.Weight
	}
	return r
}
