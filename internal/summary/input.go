package summary

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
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

func spell(column *string) string {
	if _, err := strconv.Atoi(*column); err == nil {
		return "column " + *column
	}
	return strconv.Quote(*column)
}

// describe names the format, and the ends and the weight or what was made of the rows, if that is not nil.
func (in *Input) describe(rows *Implied) string {
	text := string(in.Format)
	if in.Member != nil {
		text += fmt.Sprintf(" from %q", *in.Member)
	}
	if in.Source != nil && in.Target != nil {
		text += fmt.Sprintf(", ends %s and %s", spell(in.Source), spell(in.Target))
	}
	switch {
	case rows != nil && in.Weight != nil:
		return text + ", weight " + spell(in.Weight) + ", " + rows.text
	case rows != nil:
		return text + ", " + rows.text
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
	*Implied
	*Prepared
}

// Implied holds the keys of a graph that a table's rows imply.
type Implied struct {
	Kernel    string   `json:"kernel"`
	Sigma     *float64 `json:"sigma"`
	Neighbors *int     `json:"neighbors,omitempty"`
	Metric    string   `json:"metric,omitempty"`
	Recall    *float64 `json:"recall,omitempty"`

	text string
}

// ImpliedBy returns the keys for a kernel over so many columns. Names is the column that names the rows, if any.
func ImpliedBy(kernel string, columns int, names string) *Implied {
	k := &Implied{Kernel: kernel, text: "rows of " + phrase.Count(columns, "column", "columns")}
	if names != "" {
		k.text += ", named by " + spell(&names)
	}
	k.text += "; kernel " + kernel
	return k
}

// SetSigma takes 0 for a kernel that has none.
func (k *Implied) SetSigma(sigma float64, chosen bool) {
	if sigma > 0 {
		k.Sigma, k.text = &sigma, fmt.Sprintf("%s with σ = %g", k.text, sigma)
	}
	if sigma > 0 && chosen {
		k.text += ", the typical distance to a tenth neighbour (--sigma sets it)"
	}
}

// SetNeighbors adds the keys of that kernel.
func (k *Implied) SetNeighbors(count int, metric string, approximate bool, recall float64) {
	k.Neighbors, k.Metric, k.text = &count, metric, fmt.Sprintf("%s, the %d nearest by the metric %s", k.text, count, metric)
	if approximate {
		k.Recall = &recall
	}
}

// Lines returns one line for each graph that was read, and one for a table that was prepared.
func (in Inputs) Lines() []string {
	switch {
	case in.ReadAs == nil:
		return nil
	case in.H == nil:
		return append([]string{"read as " + in.ReadAs.describe(in.Implied)}, in.Steps()...)
	}
	return slices.Concat([]string{"read G as " + in.ReadAs.describe(in.Implied)}, in.Steps(), []string{"read H as " + in.H.describe(nil)})
}
