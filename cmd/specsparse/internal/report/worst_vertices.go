package report

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

// The search for witnesses usually ends after one or two hundred passes over G. It is given up
// after minPasses, or after reading edgeBudget edges if that takes longer.
const (
	minPasses  = 500
	edgeBudget = 1 << 30
)

// witnesses returns the worst vectors, or nil if G is absent or the search did not end.
func witnesses(ctx context.Context, in *Input) (*laplacian.Report, error) {
	if in.Witnesses != nil || in.G == nil {
		return in.Witnesses, nil
	}
	search, stop := context.WithCancel(ctx)
	defer stop()
	limit := max(minPasses, edgeBudget/int64(1+in.G.NumEdges()+in.H.NumEdges()+16*in.G.NumVertices()))
	found, err := laplacian.Verify(search, in.G, in.H, &laplacian.VerifyOptions{Seed: in.Seed, Progress: func(_ string, passes, _ int64) {
		if passes > limit {
			stop()
		}
	}})
	if search.Err() != nil {
		return nil, ctx.Err()
	}
	return found, err
}

// suspects are the vertices that add most to the error on one side.
type suspects struct {
	Side             string // low or high
	Heading, Summary string
	Vertices         []suspect
}

type suspect struct {
	vertex                         int
	Name, EdgesG, EdgesH, Strength string
}

const suspectsShown = 6

func listSuspects(in *Input, found *laplacian.Report, graphs *pair, g, h *profile) (lists []suspects, note string) {
	switch {
	case g == nil:
		return nil, "G was streamed and is not in memory, so the worst vertices are not known."
	case found == nil:
		return nil, "The search for the hardest tests did not settle, so the worst vertices are not known."
	}
	add := func(side, heading string, w laplacian.Witness, excess float64) {
		if phrase.Within(excess, 0) || len(w.Vertices) == 0 || w.Vector == nil {
			return
		}
		s := suspects{Side: side, Heading: heading}
		switch s.Summary = fmt.Sprintf("In this test, H as a whole is about %s times as strong as G.", brief(w.Ratio)); {
		case side == "low" && w.Ratio == 0:
			s.Summary = "H has no strength in this test: these vertices have lost their ties across a cut."
		case side == "high" && brief(w.Ratio) == "∞":
			s.Summary = "G has no strength in this test: these vertices have gained ties across a cut."
		}
		inG, inH := energies(graphs.g, w.Vector), energies(graphs.h, w.Vector)
		for _, v := range w.Vertices[:min(suspectsShown, len(w.Vertices))] {
			// The search knows the side even where the vector's digits are too few to show it.
			ratio := inH[v] / inG[v]
			strength := brief(ratio)
			if side == "low" && (!(ratio < 1) || strength == "1") {
				strength = "< 1"
			} else if side == "high" && (!(ratio > 1) || strength == "1") {
				strength = "> 1"
			}
			s.Vertices = append(s.Vertices, suspect{v, in.Names.Name(v), brief(g.neighbors[v]), brief(h.neighbors[v]), strength})
		}
		lists = append(lists, s)
	}
	add("low", "H is too weak", found.Low, 1-found.Low.Ratio)
	add("high", "H is too strong", found.High, found.High.Ratio-1)
	if lists == nil {
		return nil, "No vertex stands out: the search found no error."
	}
	return lists, "A search looked for the tests in which H is weakest and strongest beside G. These vertices’ edges add most to the error in each, the worst first. The last column is the strength of those edges in that test."
}

// energies returns, for each vertex, the sum of w·(x_u − x_v)² over its edges.
func energies(g *csr.Graph, x []float64) []float64 {
	sums := make([]float64, g.N())
	g.Each(func(_, u, v int32, w float64) {
		energy := w * (x[u] - x[v]) * (x[u] - x[v])
		sums[u] += energy
		sums[v] += energy
	})
	return sums
}

// cutSide names some vertices on one side of the worst cut.
type cutSide struct {
	Size  string
	Names []string
	More  string // how many are not named, if any
}

const cutNamesShown = 30

func describeCut(in *Input) *cutSide {
	if in.Cut == nil || len(in.Cut.Vertices) == 0 {
		return nil
	}
	side := in.Cut.Vertices
	c := &cutSide{Size: phrase.Grouped(len(side))}
	if len(side) > cutNamesShown {
		side, c.More = side[:cutNamesShown], phrase.Grouped(len(side)-cutNamesShown)
	}
	for _, v := range side {
		c.Names = append(c.Names, in.Names.Name(v))
	}
	return c
}
