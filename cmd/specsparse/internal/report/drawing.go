package report

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// The layout takes a bit for each pair of vertices, and the page about 9 bytes an edge.
const maxDrawnVertices, maxDrawnEdges = 10_000, 300_000

// A drawing is canvas units wide, with a margin all round.
const canvas, margin, inner = 1000, 30, 940

// A drawing shows one graph.
type drawing struct {
	Class, Name, Edges string
	Height             int
	Strokes            []stroke
	Dots               string
	DotSize            int
	Marks              []mark
}

// A stroke is the edges of one width, dealt into several paths: only separate paths darken where
// they cross.
type stroke struct {
	Width, Opacity string
	Paths          []string
}

// A mark rings a suspect.
type mark struct {
	X, Y       int
	Side, Name string
}

type pixel struct{ x, y int }

func draw(ctx context.Context, in *Input, graphs *pair, lists []suspects, key rng.Key) (drawings []*drawing, note string, err error) {
	g, h := graphs.g, graphs.h
	note = "Both graphs are drawn in one layout, which follows who is linked to whom and ignores weights."
	switch {
	case h.N() == 0:
		return nil, "There are no vertices to draw.", nil
	case h.N() > maxDrawnVertices || h.M() > maxDrawnEdges:
		return nil, fmt.Sprintf("The graphs are too large to draw. The limits are %s vertices and %s edges.", phrase.Grouped(maxDrawnVertices), phrase.Grouped(maxDrawnEdges)), nil
	case g == nil:
		note = "G was streamed and is not in memory, so only H is drawn."
	case g.M()+h.M() > maxDrawnEdges:
		g, note = nil, fmt.Sprintf("Only H is drawn: together the graphs have over %s edges.", phrase.Grouped(maxDrawnEdges))
	}
	union := h
	if g != nil {
		union = csr.FromEdges(h.N(), h.AppendEdges(g.AppendEdges(nil)))
	}
	pixels, height, err := place(ctx, union, key)
	if err != nil {
		return nil, "", err
	}
	add := func(class, name string, graph *csr.Graph) *drawing {
		d := &drawing{
			Class: class, Name: name, Edges: phrase.Grouped(graph.M()), Height: height,
			Strokes: strokes(graph, pixels), DotSize: int(min(20, max(4, 160/math.Sqrt(float64(len(pixels)))))),
		}
		var dots []byte
		for _, p := range pixels {
			dots = fmt.Appendf(dots, "M%d %dh0", p.x, p.y)
		}
		d.Dots, drawings = string(dots), append(drawings, d)
		return d
	}
	if g != nil {
		add("g", "G", g)
	}
	d := add("h", "H", h)
	for _, list := range lists {
		for _, s := range list.Vertices {
			d.Marks = append(d.Marks, mark{pixels[s.vertex].x, pixels[s.vertex].y, list.Side, s.Name})
		}
	}
	note += " Within a drawing, heavier edges are wider."
	if d.Marks != nil {
		note += " Rings mark the vertices where the error is worst."
	}
	return drawings, note, nil
}

// place lays a graph out on the canvas, and returns the height that it takes.
func place(ctx context.Context, g *csr.Graph, key rng.Key) (pixels []pixel, canvasHeight int, err error) {
	at, size, err := layout(ctx, g, key)
	height := max(size.y, 0.2)
	for _, p := range at {
		pixels = append(pixels, pixel{margin + int(inner*(p.x+(1-size.x)/2)), margin + int(inner*(p.y+(height-size.y)/2))})
	}
	return pixels, 2*margin + int(inner*height), err
}

// strokes sorts the edges into widths by their weight beside the median.
func strokes(g *csr.Graph, at []pixel) (out []stroke) {
	const sheets = 48
	widths := [...]float64{0.5, 0.7, 1, 1.5, 2.2} // from a quarter of the median to four times it
	median := 1.0
	if _, _, weights := g.Rows(); len(weights) > 0 {
		median = slices.Sorted(slices.Values(weights))[len(weights)/2]
	}
	var paths [len(widths)][sheets][]byte
	var tails [len(widths)]int32 // one more than the last vertex that edges of a width started at
	ink := 1.0
	g.Each(func(_, u, v int32, w float64) {
		class := 2 + int(min(2, max(-2, math.Round(math.Log2(w/median)))))
		path := &paths[class][u%sheets]
		if tails[class] != u+1 {
			*path, tails[class] = fmt.Appendf(*path, "M%d %d", at[u].x, at[u].y), u+1
		}
		dx, dy := at[v].x-at[u].x, at[v].y-at[u].y
		*path = fmt.Appendf(*path, "l%d %dz", dx, dy) // closing the path leads back to u
		ink += math.Hypot(float64(dx), float64(dy))
	})
	// The more line there is to a canvas, the thinner and fainter it is drawn.
	cover := ink / (canvas * canvas)
	width, opacity := min(4, max(1, 0.5/math.Sqrt(cover))), min(0.8, 0.26/math.Pow(cover, 0.75))
	const faintest = 0.1  // below this, blending in eight bits shifts the colour
	const thinnest = 0.33 // and below this, a browser without a GPU rounds such a line away
	if opacity < faintest {
		width, opacity = max(thinnest, width*opacity/faintest), faintest
	}
	for class := range paths {
		s := stroke{Width: fmt.Sprintf("%.3f", width*widths[class]), Opacity: fmt.Sprintf("%.2f", opacity)}
		for _, path := range paths[class] {
			if path != nil {
				s.Paths = append(s.Paths, string(path))
			}
		}
		if s.Paths != nil {
			out = append(out, s)
		}
	}
	return out
}
