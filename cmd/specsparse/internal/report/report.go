// Package report writes one self-contained HTML page that compares a graph G with a graph H, or one that
// draws a partition.
//
// The page certifies nothing itself. It words the caller's certificate, and sets beside it evidence
// that it computes, labelled as evidence.
package report

import (
	"context"
	"embed"
	"html/template"
	"io"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Input is what a page tells of.
type Input struct {
	Title string // the name of G's file
	FileH string // that of H's, if it has one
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
	Verdict string
	// Witnesses is the outcome of laplacian.Verify, if the caller has it. Otherwise Write searches.
	Witnesses *laplacian.Report
	Cut       *Cut // nil if cuts were not searched
	Warnings  []string
	Seed      uint64
}

// Cut is the worst cut that was found. It is evidence and no proof, unless Exact.
type Cut struct {
	Error    float64 // |weight in H / weight in G − 1|
	Exact    bool    // every cut was tried
	Vertices []int   // one side
}

//go:embed *.html style.css
var files embed.FS

// Write writes the page. The same build and input give the same bytes at any thread count. Nothing is
// written until everything has been computed.
func Write(ctx context.Context, w io.Writer, in *Input) error {
	if in == nil || in.H == nil {
		return &wgraph.ArgumentError{Name: "graph", Value: nil, Want: "a graph"}
	}
	if in.G != nil && in.G.NumVertices() != in.H.NumVertices() {
		return &wgraph.ArgumentError{Name: "vertex count of h", Value: in.H.NumVertices(), Want: "that of g"}
	}
	p, err := newPage(ctx, in)
	if err != nil {
		return err
	}
	return fill(w, "page.html", p)
}

func fill(w io.Writer, name string, page any) error {
	t, err := template.ParseFS(files, name, "common.html", "style.css")
	if err != nil {
		return err
	}
	return t.Execute(w, page)
}
