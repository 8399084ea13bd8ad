package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/wgraph"
)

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
