// Package report writes one self-contained HTML page that compares a graph G with a graph H.
package report

import (
	"context"
	"io"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Input is what a page tells of.
type Input struct {
	Title string // such as the name of the input file
	// G and H have the same vertices. H need not be a subgraph, and their components may differ.
	// G is nil if it was streamed and is not in memory.
	G, H    *wgraph.Graph
	EdgesIn int64          // the edges of G, used when G is nil
	Names   *graphio.Names // nil means 0, 1, 2…
	Method  string         // empty if H was given, not made
	Asked   float64        // the ε asked for, or 0
	// Bounds is nil if nothing was certified. It may hold +Inf.
	Bounds *laplacian.Bounds
	// Verdict says whether the error is within Asked: "holds", "fails", "undecided", or empty to
	// go by Bounds.
	Verdict  string
	Cut      *Cut // nil if cuts were not searched
	Warnings []string
	Seed     uint64
}

// Cut is the worst cut that was found. It is evidence and no proof, unless Exact.
type Cut struct {
	Error    float64 // |weight in H / weight in G − 1|
	Exact    bool    // every cut was tried
	Vertices []int   // one side
}

// Write writes the page.
func Write(ctx context.Context, w io.Writer, in *Input) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	_, err := io.WriteString(w, "<!doctype html>\n<title>specsparse</title>\n")
	return err
}
