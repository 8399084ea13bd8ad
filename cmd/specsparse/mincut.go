package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/original"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/wgraph"
)

type mincutSummary struct {
	comparison
	CutWeight *float64 `json:"cut_weight"`
	// LowerBound is a weight that the minimum is not below. It equals CutWeight if that is exact.
	LowerBound *float64 `json:"cut_lower_bound"`
	SideSizes  [2]int   `json:"side_sizes"`
	closing
}

func (a *app) mincutCommand() *cobra.Command {
	var between string
	var eps float64
	cmd := &cobra.Command{
		Use:   "mincut IN",
		Short: "Find the lightest cut, of all or between two vertices",
		Long: `Mincut finds the lightest set of edges whose removal splits the graph, and writes
a line "vertex side" for each vertex. Side 1 is the smaller. With --between A,B
the cut parts A, on side 0, from B, on side 1, and its weight is that of a
maximum flow. Weights are capacities, and an edge of capacity inf is never cut.
The graph is undirected: an arc's capacity holds both ways.

The cut is exact. With --eps it is that of a sparsifier: the summary then gives
its true weight in the input, and a weight that the minimum is not below.`,
		Example: `  specsparse mincut graph.txt -o sides.csv
  specsparse mincut roads.csv --between Oslo,Bergen
  specsparse mincut people.csv --between '"Doe, Jane","Roe, Richard"' --eps 0.2`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.mincut(cmd.Context(), args[0], between, eps) },
	}
	hasComma := func(s string) bool { return strings.Contains(s, ",") }
	cmd.Flags().Var(checked[string]{&between, asText[string], hasComma, "two vertex names with a comma between them"},
		"between", "part the two vertices named `A,B`")
	a.addProblemFlags(cmd.Flags(), &eps)
	return cmd
}

func (a *app) mincut(ctx context.Context, path, between string, eps float64) error {
	a.in.Capacities = true
	p, err := a.readProblem(ctx, path, eps)
	if err != nil {
		return err
	}
	if n := p.NumVertices(); n < 2 {
		return fmt.Errorf("the graph has %s, and a cut takes at least two", phrase.Count(n, "vertex", "vertices"))
	}
	var ends *[2]int
	subject := ""
	if between != "" {
		pair, err := findEnds(between, p.names)
		if err != nil {
			return fmt.Errorf("--between: %w", err)
		}
		ends = &[2]int{pair[1], pair[0]} // side 1 is B's
		subject = fmt.Sprintf(" between %q and %q", p.names.Name(pair[0]), p.names.Name(pair[1]))
	}
	c, err := original.MinCut(ctx, p.Graph, p.graph, p.bounds, ends)
	if errors.Is(err, original.ErrNoFiniteCut) {
		joined := "all vertices"
		if ends != nil {
			joined = "the two"
		}
		return fmt.Errorf("there is no finite cut%s, as edges of infinite capacity join %s: give one of those edges a finite capacity", subject, joined)
	} else if err != nil {
		return err
	}
	weight, lower := c.Weight, c.LowerBound
	s := &mincutSummary{comparison: p.sizes, CutWeight: known(weight), LowerBound: known(lower)}
	sides := make([]float64, len(c.Side))
	for v, marked := range c.Side {
		if marked {
			sides[v] = 1
		}
		s.SideSizes[int(sides[v])]++
	}
	if err := a.writeColumns(ctx, p.names, graphio.Column{Title: "side", Values: sides}); err != nil {
		return err
	}
	sizes := fmt.Sprintf("%s on side 0 and %s on side 1", phrase.Count(s.SideSizes[0], "vertex", "vertices"), phrase.Grouped(s.SideSizes[1]))
	line := fmt.Sprintf("the minimum cut%s weighs %.12g, with %s", subject, weight, sizes)
	if weight == 0 {
		line += ": no edge joins the sides"
	} else if lower < weight {
		line = fmt.Sprintf("a cut%s weighs %.12g in the input, with %s; the minimum is at least %s, so this is at most %s times it",
			subject, weight, sizes, phrase.Below(lower), phrase.Rough(weight/lower))
	}
	return a.report(s, append(p.lines, line)...)
}

// checkCapacities refuses to sparsify a graph with an infinite capacity, of which no error can be bounded.
func (a *app) checkCapacities(g *wgraph.Graph) error {
	if a.in.Capacities && a.command.Flags().Changed("eps") && original.HasUncuttable(g) {
		return errors.New("--eps cannot go with an infinite capacity, which a sparsifier cannot hold: leave it out for the exact cut")
	}
	return nil
}

// findEnds reads two names with a comma between them. Where names hold commas, it is the one comma
// that leaves a vertex on both sides. Failing that, the text is a row of CSV.
func findEnds(text string, names *graphio.Names) ([2]int, error) {
	var readings [][]string
	for at := range len(text) {
		if text[at] == ',' {
			readings = append(readings, []string{text[:at], text[at+1:]})
		}
	}
	unknown := func(name string) bool { _, ok := names.Index(name); return !ok }
	readings = slices.DeleteFunc(readings, func(pair []string) bool { return slices.ContainsFunc(pair, unknown) })
	if len(readings) > 1 {
		return [2]int{}, fmt.Errorf(`%q can be %q and %q, or %q and %q: put each name in double quotes, as in '"A","B"'`,
			text, readings[0][0], readings[0][1], readings[1][0], readings[1][1])
	}
	if len(readings) == 0 {
		row := csv.NewReader(strings.NewReader(text))
		row.TrimLeadingSpace, row.LazyQuotes = true, true
		pair, err := row.Read()
		if err != nil || len(pair) != 2 {
			return [2]int{}, fmt.Errorf("no comma in %q has a vertex's name on both sides: give two names as the input spells them", text)
		}
		readings = append(readings, pair)
	}
	var ends [2]int
	for i, name := range readings[0] {
		var ok bool
		if ends[i], ok = names.Index(name); !ok {
			return ends, fmt.Errorf("the graph has no vertex %q: give a name as the input spells it, such as %q", name, names.Name(0))
		}
	}
	if ends[0] == ends[1] {
		return ends, fmt.Errorf("both ends are %q: name two different vertices", readings[0][0])
	}
	return ends, nil
}
