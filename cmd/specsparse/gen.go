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
		cmd.PreRunE = requires(f.required...)
		cmd.RunE = func(cmd *cobra.Command, _ []string) error {
			if err := checkWeightRange(weights); err != nil {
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
	return a.report(s, s.describe())
}

func vertexCountFlag(flags *pflag.FlagSet) *int {
	return flags.IntP("vertices", "n", 0, "number of vertices")
}

func dimensionFlag(flags *pflag.FlagSet) *int { return flags.Int("dim", 2, "dimension of the cube") }

// product returns the vertex count of a family in which that is the product of some flags.
func product(factors ...*int) func() float64 {
	return func() float64 {
		result := 1.0
		for _, factor := range factors {
			result *= float64(max(0, *factor))
		}
		return result
	}
}

func completeFamily(flags *pflag.FlagSet) plan {
	n := vertexCountFlag(flags)
	return plan{product(n), func(uint64) (*wgraph.Graph, error) { return generate.Complete(*n) }}
}

func gnpFamily(flags *pflag.FlagSet) plan {
	n, p := vertexCountFlag(flags), flags.Float64P("p", "p", 0, "probability of each edge")
	return plan{product(n), func(seed uint64) (*wgraph.Graph, error) { return generate.GNP(*n, *p, seed) }}
}

func barbellFamily(flags *pflag.FlagSet) plan {
	size := flags.Int("size", 0, "vertices in each clique")
	path := flags.Int("path", 0, "vertices between the cliques; with none, one edge joins them")
	return plan{
		func() float64 { return 2*float64(*size) + float64(*path) },
		func(uint64) (*wgraph.Graph, error) { return generate.Barbell(*size, *path) },
	}
}

func ringFamily(flags *pflag.FlagSet) plan {
	cliques, size := flags.Int("cliques", 0, "number of cliques"), flags.Int("size", 0, "vertices in each clique")
	links := flags.Int("links", 1, "disjoint edges between neighbouring cliques")
	return plan{product(cliques, size), func(uint64) (*wgraph.Graph, error) {
		return generate.RingOfCliques(*cliques, *size, *links)
	}}
}

func plantedFamily(flags *pflag.FlagSet) plan {
	groups, size := flags.Int("groups", 0, "number of groups"), flags.Int("size", 0, "vertices in each group")
	pIn := flags.Float64("p-in", 0, "probability of an edge inside a group")
	pOut := flags.Float64("p-out", 0, "probability of an edge between groups")
	return plan{product(groups, size), func(seed uint64) (*wgraph.Graph, error) {
		return generate.PlantedPartition(*groups, *size, *pIn, *pOut, seed)
	}}
}

func geometricFamily(flags *pflag.FlagSet) plan {
	n, dim := vertexCountFlag(flags), dimensionFlag(flags)
	radius := flags.Float64("radius", 0, "join the points at most this far apart")
	edges := flags.Int("edges", 0, "choose the radius that gives this many edges")
	degree := flags.Float64("degree", 0, "choose the radius that gives this average degree")
	return plan{product(n), func(seed uint64) (*wgraph.Graph, error) {
		if err := atMostOne(flags, "radius", "edges", "degree"); err != nil {
			return nil, err
		}
		switch {
		case flags.Changed("radius"):
			return generate.Geometric(*n, *dim, *radius, seed)
		case flags.Changed("edges"):
			return generate.GeometricEdges(*n, *dim, *edges, seed)
		case !flags.Changed("degree"):
			return nil, errors.New("one of --radius, --edges and --degree is required")
		case !(*degree >= 0 && *degree < float64(*n)):
			return nil, fmt.Errorf("--degree is %g: it must be at least 0 and below the number of vertices", *degree)
		}
		return generate.GeometricEdges(*n, *dim, int(math.Round(*degree*float64(*n)/2)), seed)
	}}
}

func kernelFamily(flags *pflag.FlagSet) plan {
	n, dim := vertexCountFlag(flags), dimensionFlag(flags)
	sigma := flags.Float64("sigma", 0, "width σ of the weights exp(−d²/(2σ²))")
	return plan{product(n), func(seed uint64) (*wgraph.Graph, error) { return generate.GaussianKernel(*n, *dim, *sigma, seed) }}
}

func powerLawFamily(flags *pflag.FlagSet) plan {
	n := vertexCountFlag(flags)
	degree := flags.Float64("degree", 0, "average degree to aim for")
	exponent := flags.Float64("exponent", 2.5, "exponent of the degree distribution, above 1")
	return plan{product(n), func(seed uint64) (*wgraph.Graph, error) { return generate.PowerLaw(*n, *degree, *exponent, seed) }}
}

func gridFamily(flags *pflag.FlagSet) plan {
	rows, cols := flags.Int("rows", 0, "number of rows"), flags.Int("cols", 0, "number of columns")
	power := flags.Int("power", 1, "join the vertices at most this many steps apart")
	walks := flags.Bool("walks", false, "instead weigh each pair by its walks of exactly --power steps")
	return plan{product(rows, cols), func(uint64) (*wgraph.Graph, error) {
		if *walks {
			return generate.GridWalks(*rows, *cols, *power)
		}
		return generate.GridPower(*rows, *cols, *power)
	}}
}
