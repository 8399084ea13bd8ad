package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

// balanced is the share of all currents that may be left over without a warning, as rounding.
const balanced = 1e-9

type solveFlags struct {
	rhs, named, held string
	eps              float64
}

type solveSummary struct {
	comparison
	Columns int  `json:"columns"`
	Named   bool `json:"rhs_names"`
	// Held counts the vertices at given potentials, and Grounded those with an edge to ground.
	Held     int `json:"held,omitempty"`
	Grounded int `json:"grounded,omitempty"`
	// Residual is the largest |b − L·x|/|b| of any column, in the graph that was solved.
	Residual *float64 `json:"residual"`
	// EnergyError bounds the relative error, in the input's energy norm, that a sparsifier adds.
	EnergyError *float64 `json:"energy_error"`
	closing
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve IN [--rhs FILE] [--potentials FILE]",
		Short: "Find the potentials that currents cause: solve L·x = b",
		Long: `Solve takes the weights as conductances, and each column of --rhs as the currents
that enter at the vertices. It writes a line for each vertex: its name, and a
potential for each column. Potentials sum to zero on each component. So should
the currents: if not, their mean there is taken off, with a warning.

In text, the first column of --rhs names the vertices, and those left out get 0.
But if it is the only column, or holds a negative or fractional number that
names no vertex, it is currents too. Such a file, like an array in .npy, has a
row for each vertex, in the order of the output.

Each line of --potentials names a vertex, and the potential at which each system
holds it. Without currents that interpolates the held values. With --laplacian=in,
what the diagonal has beyond its row's weights is an edge to a ground at 0. A
component with a held or grounded vertex needs no sum to be zero.`,
		Example: `  specsparse solve graph.txt --rhs currents.csv -o potentials.csv
  printf 'a 1\nb -1\n' | specsparse solve graph.txt --rhs -
  specsparse solve graph.txt --potentials labels.txt -o scores.npy`,
		Args: files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.rhs == "" && f.held == "" {
				return usageError(cmd, errors.New("--rhs is required: the FILE of currents, with a column for each system; or give --potentials"))
			}
			a.inputs, a.in.Ground = append(a.inputs, slices.DeleteFunc([]string{f.rhs, f.held}, func(path string) bool { return path == "" })...), true
			return a.solve(cmd.Context(), args[0], &f)
		},
	}
	flags := cmd.Flags()
	flags.Var(fileName(&f.rhs), "rhs", "the `FILE` of currents, with a column for each system")
	flags.Var(oneOf(&f.named, "yes", "no"), "rhs-names", "`WHETHER` the first column of the currents names the vertices: yes or no")
	flags.Var(fileName(&f.held), "potentials", "the `FILE` of vertices to hold, each with its potential in each system")
	a.addProblemFlags(flags, &f.eps)
	return cmd
}

func (a *app) solve(ctx context.Context, path string, f *solveFlags) error {
	if err := checkInputs(a.inputs...); err != nil {
		return err
	}
	p, err := a.readProblem(ctx, path, f.eps)
	if err != nil {
		return err
	}
	sys, err := a.readSystems(ctx, f, p.names)
	if err != nil {
		return err
	}
	a.console.begin("solving")
	potentials, residual, err := a.potentials(ctx, p, sys)
	if err != nil {
		return err
	}
	if err := a.writeColumns(ctx, p.names, potentials...); err != nil {
		return err
	}
	s := &solveSummary{comparison: p.sizes, Columns: len(potentials), Named: sys.named, Held: len(sys.held), Residual: known(residual)}
	s.Grounded = len(slices.DeleteFunc(slices.Clone(p.ground), func(w float64) bool { return w == 0 }))
	lines := append(p.lines, s.describe(sys.currents != nil)...)
	if lines[len(lines)-1] += fmt.Sprintf("the relative residual is %.2g", residual); p.bounds != nil {
		energy := bounds.Of(p.bounds).Inverse().Epsilon()
		if s.Held+s.Grounded > 0 {
			energy = p.bounds.Epsilon / min(1, p.bounds.LambdaMin)
		}
		s.EnergyError = known(energy)
		lines[len(lines)-1] += " in the sparsifier"
		lines = append(lines, "they differ from the input's potentials by at most "+phrase.Above(energy)+" of those, in the energy norm")
	}
	return a.report(s, lines...)
}

// describe says what was read. Its last line leads up to the residual.
func (s *solveSummary) describe(currents bool) (lines []string) {
	if reading := "without names, a row for each vertex in order"; currents {
		if s.Named {
			reading = "after a column of vertex names"
		}
		lines = append(lines, fmt.Sprintf("read %s of currents, %s", phrase.Count(s.Columns, "column", "columns"), reading))
	}
	if s.Held > 0 {
		lines = append(lines, fmt.Sprintf("held %s at given potentials, in %s", phrase.Count(s.Held, "vertex", "vertices"), phrase.Count(s.Columns, "system", "systems")))
	}
	if s.Grounded > 0 {
		lines = append(lines, fmt.Sprintf("took the diagonal's excess in %s as an edge to a ground at 0", phrase.Count(s.Grounded, "row", "rows")))
	}
	if s.Held+s.Grounded > 0 {
		return append(lines, "")
	}
	return append(lines, "the potentials sum to zero on each component; ")
}

// potentials solves each system, and returns the largest relative residual. It warns of currents
// that have nowhere to go, and of potentials that float64 cannot hold well.
func (a *app) potentials(ctx context.Context, p *problem, sys *systems) (columns []graphio.Column, residual float64, err error) {
	solver, err := laplacian.NewSolver(ctx, p.graph, &laplacian.SolverOptions{Seed: a.seed, Boundary: &laplacian.Boundary{Ground: p.ground, Held: sys.held}})
	if err != nil {
		return nil, 0, err
	}
	a.warnOfIdleParts(p, sys)
	solutions, err := solver.SolveHeld(ctx, sys.currents, sys.potentials)
	if solutions == nil {
		return nil, 0, err
	} else if err != nil {
		a.warn(summary.AboutResult, "the potentials are inexact: "+err.Error())
	}
	var unbalanced []string
	for c, x := range solutions {
		if x.Imbalance > balanced {
			unbalanced = append(unbalanced, strconv.Itoa(c+1))
		}
		residual = max(residual, x.Residual)
		columns = append(columns, graphio.Column{Title: sys.titles[c], Values: x.Potentials})
	}
	if unbalanced != nil {
		which := "the currents"
		if len(solutions) > 1 {
			which += " of system " + unbalanced[0]
		}
		if len(unbalanced) > 1 {
			which += fmt.Sprintf(", and of %d more,", len(unbalanced)-1)
		}
		a.warn(summary.AboutInput, which+" do not sum to zero on each component, so no potentials fit them: took off their mean there, which gives the least-squares solution")
	}
	return columns, residual, nil
}
