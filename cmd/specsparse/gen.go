package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/wgraph"
)

// A family is one subcommand of gen. Its function declares the family's flags, and returns a plan
// that reads them once they are parsed.
type family struct {
	name, short, example string
	required             []string // flags without a default
	declare              func(*pflag.FlagSet) plan
}

type plan struct {
	vertices func() float64 // a float, which cannot wrap around
	build    func(seed uint64) (*wgraph.Graph, error)
}

type genSummary struct {
	shape
	Family string `json:"family"`
	Seed   uint64 `json:"seed"`
	closing
}

func (a *app) genCommand() *cobra.Command {
	gen := &cobra.Command{
		Use:   "gen FAMILY",
		Short: "Generate a graph",
		Example: `  specsparse gen complete -n 2000 -o complete.txt
  specsparse gen geometric -n 20000 --dim 3 --degree 1000 -o geometric.txt
  specsparse gen gnp -n 500 -p 0.3 --weights 1e-6,1e6 --seed 7`,
		RunE: needsSubcommand,
		// The flags of a misspelt family must not hide the misspelling.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	var weights []float64
	gen.PersistentFlags().Float64SliceVar(&weights, "weights", nil, "draw log-uniform weights from the range `LO,HI`")
	gen.Flag("weights").DefValue = "" // or the help shows an empty list
	a.addGraphOutputFlags(gen.PersistentFlags())
	a.addLaplacianFlag(gen.PersistentFlags())
	a.addVertexLimit(gen.PersistentFlags())

	for _, f := range []family{
		{"complete", "All pairs joined", "-n 2000", []string{"vertices"}, completeFamily},
		{"gnp", "Each pair joined with one probability", "-n 500 -p 0.3", []string{"vertices", "p"}, gnpFamily},
		{"barbell", "Two cliques joined by a path", "--size 100 --path 3", []string{"size"}, barbellFamily},
		{"ring", "A ring of cliques", "--cliques 20 --size 100 --links 30", []string{"cliques", "size"}, ringFamily},
		{"planted", "Dense groups, sparsely joined", "--groups 4 --size 200 --p-in 0.5 --p-out 0.01", []string{"groups", "size", "p-in", "p-out"}, plantedFamily},
		{"geometric", "Random points of the unit cube, joined where near", "-n 5000 --dim 3 --degree 200", []string{"vertices"}, geometricFamily},
		{"kernel", "Random points of the unit cube, with Gaussian similarities", "-n 1000 --sigma 0.1", []string{"vertices", "sigma"}, kernelFamily},
		{"powerlaw", "Degrees that follow a power law (Chung-Lu)", "-n 5000 --degree 80", []string{"vertices", "degree"}, powerLawFamily},
		{"grid", "A grid, or a power of one", "--rows 100 --cols 100 --power 15 --walks", []string{"rows", "cols"}, gridFamily},
	} {
		cmd := &cobra.Command{Use: f.name, Short: f.short, Example: "  specsparse gen " + f.name + " " + f.example + " -o graph.txt", Args: files()}
		p := f.declare(cmd.Flags())
		cmd.RunE = func(cmd *cobra.Command, _ []string) error {
			if err := cmp.Or(requireFlags(cmd.Flags(), f.required...), checkWeightRange(weights)); err != nil {
				return usageError(cmd, err)
			}
			return a.gen(cmd.Context(), f.name, p, weights)
		}
		gen.AddCommand(cmd)
	}
	return gen
}

func checkWeightRange(weights []float64) error {
	if weights == nil {
		return nil
	}
	if len(weights) != 2 {
		return errors.New("--weights takes two numbers, as in --weights 0.01,100")
	}
	_, err := generate.LogUniform(new(wgraph.Graph), weights[0], weights[1], 0)
	return err
}

func (a *app) gen(ctx context.Context, name string, p plan, weights []float64) error {
	if n := p.vertices(); n > float64(a.in.MaxVertices) {
		return fmt.Errorf("%.0f vertices are more than the limit of %d: --max-vertices raises it, up to %d", n, a.in.MaxVertices, math.MaxInt32)
	}
	if err := cmp.Or(a.memory.Check(leastMemory(a.command, int64(p.vertices()), 0)), a.checkGraphOutput(ctx)); err != nil {
		return err
	}
	a.console.begin("generating")
	g, err := p.build(a.seed)
	if err == nil && weights != nil {
		g, err = generate.LogUniform(g, weights[0], weights[1], a.seed)
	}
	if err != nil {
		return err
	}
	if err := a.writeGraph(ctx, g, nil); err != nil {
		return err
	}
	s := &genSummary{shape: shapeOf(g), Family: name, Seed: a.seed}
	return a.report(s, summary.DescribeVertices(s.Vertices, s.Components)+"; "+phrase.Count(s.Edges, "edge", "edges"))
}
