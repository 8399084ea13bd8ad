package summary

import (
	"fmt"
	"strconv"

	"github.com/specsparse/specsparse/graphio"
)

// Input says which parts of a file became the graph. What the file lacks is null.
type Input struct {
	Format   graphio.Format `json:"format"`
	Member   *string        `json:"member"`
	Source   *string        `json:"source"`
	Target   *string        `json:"target"`
	Weight   *string        `json:"weight"`
	Weighted bool           `json:"weighted"`
}

// InputOf returns the keys for what a reader took.
func InputOf(r graphio.ReadAs) *Input {
	named := func(column string) *string {
		if column == "" {
			return nil
		}
		return &column
	}
	return &Input{r.Format, named(r.Member), named(r.Source), named(r.Target), named(r.Weight), r.Weighted}
}

// Describe names the format, the ends and the weight.
func (in *Input) Describe() string {
	spell := func(column *string) string {
		if _, err := strconv.Atoi(*column); err == nil {
			return "column " + *column
		}
		return strconv.Quote(*column)
	}
	text := string(in.Format)
	if in.Member != nil {
		text += fmt.Sprintf(" from %q", *in.Member)
	}
	if in.Source != nil && in.Target != nil {
		text += fmt.Sprintf(", ends %s and %s", spell(in.Source), spell(in.Target))
	}
	switch {
	case in.Weight != nil:
		return text + ", weight " + spell(in.Weight)
	case in.Weighted:
		return text + ", with its values as weights"
	}
	return text + ", no weights"
}

// Inputs holds the keys of a command that reads a graph, or compares an H with it.
type Inputs struct {
	ReadAs *Input `json:"read_as,omitempty"`
	H      *Input `json:"read_as_h,omitempty"`
}

// Lines returns one line for each graph that was read.
func (in Inputs) Lines() []string {
	switch {
	case in.ReadAs == nil:
		return nil
	case in.H == nil:
		return []string{"read as " + in.ReadAs.Describe()}
	}
	return []string{"read G as " + in.ReadAs.Describe(), "read H as " + in.H.Describe()}
}
