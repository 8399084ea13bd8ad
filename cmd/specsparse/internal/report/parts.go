package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/partition"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Parts is what the page of a partition tells of.
type Parts struct {
	Title      string
	Lines      []string       // that describe the graph
	Graph      *wgraph.Graph  // that was split
	Points     *graphio.Table // if set, the rows behind it, with columns that pass CanPlot
	Names      *graphio.Names
	Clustering *laplacian.Clustering
	Warnings   []string
	Seed       uint64
}

const (
	// Of a part with more than its share of these dots, a random sample is drawn.
	maxScatterDots = 20_000
	maxScatters    = 4
	namesShown     = 4
	// A spot with over this share of a part's dots gets a disc, or the part could hardly be seen.
	pileShare = 0.25
)

// CanPlot reports whether points of so many columns are best drawn as they lie.
func CanPlot(columns int) bool { return columns == 2 || columns == 3 }

type partsPage struct {
	*Parts
	Note     string
	Rows     []partRow
	Scatters []scatter
	DotSize  int
	HasPiles bool
}

type partRow struct {
	Colour, Size, Conductance string
	Names                     []string
}

// A scatter shows the layout or two coordinates, with a path of dots for each part.
type scatter struct {
	Title   string
	Height  int
	Strokes []stroke
	Dots    []dots
}

type dots struct{ Colour, Path, Piles string }

// WriteParts writes a page that draws the graph, coloured by part, and lists the parts.
func WriteParts(ctx context.Context, w io.Writer, in *Parts) error {
	n, k := len(in.Clustering.Parts), len(in.Clustering.Conductances)
	page := &partsPage{Parts: in, DotSize: int(min(18, max(4, 400/math.Sqrt(float64(n)))))}
	members := make([][]int, k)
	for v, part := range in.Clustering.Parts {
		members[part] = append(members[part], v)
	}
	key := rng.New(in.Seed, "dots")
	for part, vertices := range members {
		row := partRow{Colour: colour(part), Size: phrase.Grouped(len(vertices)), Conductance: brief(in.Clustering.Conductances[part])}
		for _, v := range vertices[:min(len(vertices), namesShown)] {
			row.Names = append(row.Names, in.Names.Name(v))
		}
		page.Rows = append(page.Rows, row)
		if share := maxScatterDots / float64(k*len(vertices)); n > maxScatterDots {
			members[part] = slices.DeleteFunc(vertices, func(v int) bool { return key.Float(uint64(v)) > share })
		}
	}
	show := page.layOut
	if n > maxDrawnVertices || in.Points != nil {
		show = page.plot
	}
	if err := show(ctx, members); err != nil {
		return err
	}
	return fill(w, "parts.html", page)
}

func (p *partsPage) add(s scatter, members [][]int, at func(v int) pixel) {
	for part, vertices := range members {
		var path, piles strings.Builder
		counts, pile := map[pixel]int{}, int(pileShare*float64(len(vertices)))+2 // one dot is no pile
		for _, v := range vertices {
			spot := at(v)
			if counts[spot]++; counts[spot] == 1 {
				fmt.Fprintf(&path, "M%d %dh0", spot.x, spot.y)
			} else if counts[spot] == pile {
				fmt.Fprintf(&piles, "M%d %dh0", spot.x, spot.y)
				p.HasPiles = true
			}
		}
		s.Dots = append(s.Dots, dots{colour(part), path.String(), piles.String()})
	}
	p.Scatters = append(p.Scatters, s)
}

// layOut draws the graph as the other page does.
func (p *partsPage) layOut(ctx context.Context, members [][]int) error {
	graphs, _, err := edges.Conductances(p.Graph)
	if err != nil {
		return err
	}
	pixels, height, err := place(ctx, graphs[0], rng.New(p.Seed, "report").Sub(1))
	if err != nil {
		return err
	}
	s := scatter{Title: "The layout", Height: height}
	if graphs[0].M() <= maxDrawnEdges {
		s.Strokes = strokes(graphs[0], pixels)
	}
	p.Note = "Each dot is a vertex. The layout follows who is linked to whom, and knows neither the weights nor the parts."
	p.add(s, members, func(v int) pixel { return pixels[v] })
	return nil
}

// plot draws pairs of the points' columns, or of coordinates for a graph that is too large to lay out.
func (p *partsPage) plot(ctx context.Context, members [][]int) (err error) {
	var axes [][]float64
	var titles []string
	if p.Points != nil {
		axes, titles = columnsOf(p.Points)
		p.Note = "Each dot is a row of the table. Each column has a scale of its own, and far outliers are drawn at the border."
	} else if axes, titles, err = p.axes(ctx); err != nil {
		return err
	} else {
		p.Note = fmt.Sprintf("Above %s vertices there is no layout. Each dot is a vertex, placed by the lowest eigenvectors, with far ones pulled towards the centre.", phrase.Grouped(maxDrawnVertices))
	}
	if len(p.Clustering.Parts) > maxScatterDots {
		p.Note += " Of large parts, a random sample is drawn."
	}
	for first := 0; first < min(len(axes), 2*maxScatters); first += 2 {
		i := min(first, len(axes)-2)
		across, up := scaleOf(axes[i]), scaleOf(axes[i+1])
		p.add(scatter{Title: "Across: " + titles[i] + ". Up: " + titles[i+1] + ".", Height: canvas}, members, func(v int) pixel {
			return pixel{margin + int(inner*across.share(axes[i][v])), canvas - margin - int(inner*up.share(axes[i+1][v]))}
		})
	}
	return nil
}

func columnsOf(t *graphio.Table) (axes [][]float64, titles []string) {
	_, count := t.Rows.Dims()
	for j := range count {
		axes, titles = append(axes, mat.Col(nil, j, t.Rows)), append(titles, fmt.Sprint("value ", j+1))
	}
	copy(titles, t.Columns)
	return axes, titles
}

// drawIn scales each vertex's coordinates to a length under 1, and a typical one to 0.7. As they are, a few
// vertices would make spikes, and the rest one spot.
func drawIn(axes [][]float64, n int) {
	lengths := make([]float64, n)
	for _, x := range axes {
		for v, at := range x {
			lengths[v] = math.Hypot(lengths[v], at)
		}
	}
	typical := max(slices.Sorted(slices.Values(lengths))[n/2], math.SmallestNonzeroFloat64)
	for i, x := range axes {
		axes[i] = make([]float64, n)
		for v, at := range x {
			axes[i][v] = at / math.Hypot(lengths[v], typical)
		}
	}
}

// axes returns at least two values for each vertex: the coordinates that were clustered, and what can
// stand in for missing ones.
func (in *Parts) axes(ctx context.Context) (axes [][]float64, titles []string, err error) {
	axes = slices.Clone(in.Clustering.Vectors)
	n := in.Graph.NumVertices()
	_, components := in.Graph.Components()
	if count := min(2, n-components); len(axes) < count {
		const enoughToDraw = 0.01
		e, err := laplacian.Embed(ctx, in.Graph, count, &laplacian.EmbedOptions{Regularized: in.Clustering.Rule == partition.ByRegularized, Tolerance: enoughToDraw, Seed: in.Seed})
		if err != nil {
			return nil, nil, err
		}
		axes = append(axes, e.Vectors[len(axes):]...)
	}
	drawIn(axes, n)
	for i := range axes {
		titles = append(titles, fmt.Sprint("coordinate ", i+1))
	}
	parts, numbers := make([]float64, n), make([]float64, n)
	for v, part := range in.Clustering.Parts {
		parts[v], numbers[v] = float64(part), float64(v)
	}
	if components > 1 && in.Clustering.Rule != partition.ByRegularized || len(axes) < 2 { // components lie on top of each other
		axes, titles = slices.Insert(axes, 0, parts), slices.Insert(titles, 0, "part")
	}
	if len(axes) < 2 {
		axes, titles = append(axes, numbers), append(titles, "vertex")
	}
	return axes, titles, nil
}

// scaleOf returns an axis for the values, but for a few that lie far from the rest.
func scaleOf(values []float64) axis {
	sorted := slices.Sorted(slices.Values(values))
	last, few := len(sorted)-1, len(sorted)/200
	reach := (sorted[last-few] - sorted[few]) / 2
	a := axis{lo: max(sorted[0], sorted[few]-reach), hi: min(sorted[last], sorted[last-few]+reach)}
	if !(a.lo < a.hi) {
		room := max(1, math.Abs(sorted[0])) // 1 would be lost beside a large constant
		return axis{lo: sorted[0] - room, hi: sorted[last] + room}
	}
	return a
}

// colour returns one that shows on light and dark pages. The first twelve are far apart.
func colour(part int) string {
	palette := [...]string{"#2f7ed8", "#f07c19", "#2ca25f", "#d93644", "#9467d0", "#17b5c4", "#e879c0", "#9a6a3a", "#b5b818", "#7d8794", "#0f766e", "#a21c6b"}
	if part < len(palette) {
		return palette[part]
	}
	bits := rng.Key(0).Bits(uint64(part))
	return fmt.Sprintf("#%06x", bits&0x7f7f7f+0x404040)
}
