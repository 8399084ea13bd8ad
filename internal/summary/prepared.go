package summary

import (
	"strings"

	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// Prepared holds the keys that say what was done to a table before a kernel saw it.
type Prepared struct {
	RowsDropped  int  `json:"rows_dropped"`
	Transposed   bool `json:"transposed"`
	Standardized bool `json:"standardized"`
}

// Steps returns one line, or none if the table is the file's.
func (p *Prepared) Steps() []string {
	if p == nil || *p == (Prepared{}) {
		return nil
	}
	var steps []string
	if p.RowsDropped > 0 {
		steps = append(steps, "left out "+phrase.Count(p.RowsDropped, "row", "rows")+" with missing values")
	}
	if p.Transposed {
		steps = append(steps, "transposed, so the file's columns are the vertices")
	}
	if p.Standardized {
		steps = append(steps, "standardised, so weights and bounds are those of the standardised table")
	}
	return []string{strings.Join(steps, "; ")}
}
