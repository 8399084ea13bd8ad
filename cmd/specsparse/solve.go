package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

// balanced is the share of all currents that may be left over without a warning, as rounding.
const balanced = 1e-9

type solveFlags struct {
	rhs, named string
	eps        float64
}

type solveSummary struct {
	comparison
	Columns int  `json:"columns"`
	Named   bool `json:"rhs_names"`
	// Residual is the largest |b − L·x|/|b| of any column, in the graph that was solved.
	Residual *float64 `json:"residual"`
	// EnergyError bounds the relative error, in the input's energy norm, that a sparsifier adds.
	EnergyError *float64 `json:"energy_error"`
	closing
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve IN --rhs FILE",
		Short: "Find the potentials that currents cause: solve L·x = b",
		Long: `Solve takes the weights as conductances, and each column of FILE as the currents
that enter at the vertices. It writes a line for each vertex: its name, and a
potential for each column. Potentials sum to zero on each component. So should
the currents: if not, their mean there is taken off, with a warning.

In text, the first column of FILE names the vertices, and those left out get 0.
But if it is the only column, or holds a negative or fractional number that
names no vertex, it is currents too. Such a file, like an array in .npy, has a
row for each vertex, in the order of the output.`,
		Example: `  specsparse solve graph.txt --rhs currents.csv -o potentials.csv
  printf 'a 1\nb -1\n' | specsparse solve graph.txt --rhs -`,
		Args:    files("IN"),
		PreRunE: requires("rhs"),
		RunE: func(cmd *cobra.Command, args []string) error {
			a.inputs = append(a.inputs, f.rhs)
			return a.solve(cmd.Context(), args[0], &f)
		},
	}
	flags := cmd.Flags()
	flags.Var(fileName(&f.rhs), "rhs", "the `FILE` of currents, with a column for each system")
	flags.Var(oneOf(&f.named, "yes", "no"), "rhs-names", "`WHETHER` the first column of the currents names the vertices: yes or no")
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
	currents, named, err := a.readCurrents(ctx, f, p.names)
	if err != nil {
		return err
	}
	a.console.begin("solving")
	potentials, residual, err := a.potentials(ctx, p, currents)
	if err != nil {
		return err
	}
	if err := a.writeColumns(ctx, p.names, potentials...); err != nil {
		return err
	}
	s := &solveSummary{comparison: p.sizes, Columns: len(currents), Named: named, Residual: known(residual)}
	reading := "without names, a row for each vertex in order"
	if named {
		reading = "after a column of vertex names"
	}
	lines := append(p.lines, fmt.Sprintf("read %s of currents, %s", phrase.Count(s.Columns, "column", "columns"), reading),
		fmt.Sprintf("the potentials sum to zero on each component; the relative residual is %.2g", residual))
	if b := p.bounds; b != nil {
		energy := bounds.Of(b).Inverse().Epsilon()
		s.EnergyError = known(energy)
		lines[len(lines)-1] += " in the sparsifier"
		lines = append(lines, "they differ from the input's potentials by at most "+phrase.Above(energy)+" of those, in the energy norm")
	}
	return a.report(s, lines...)
}

// readCurrents returns the columns of --rhs, each with a title, and whether their rows had names.
func (a *app) readCurrents(ctx context.Context, f *solveFlags, names *graphio.Names) (columns []graphio.Column, named bool, err error) {
	if names.Len() == 0 {
		return nil, false, errors.New("the graph has no vertices, so there is nothing to solve")
	}
	opts := &graphio.ReadOptions{NameColumn: map[string]string{"yes": "1", "no": "none"}[f.named], MaxUnpacked: a.in.MaxUnpacked}
	t, err := fromInput(a.stdin, f.rhs, func(r io.Reader, name string) (*graphio.Table, error) {
		return graphio.ReadByVertex(ctx, r, name, names, opts)
	})
	if err != nil {
		return nil, false, err
	}
	a.warnAbout(f.rhs, t.Warnings)
	_, width := t.Rows.Dims()
	for c := range width {
		title := "potential"
		if t.Columns != nil && t.Columns[c] != "" {
			title = t.Columns[c]
		} else if width > 1 {
			title += strconv.Itoa(c + 1)
		}
		columns = append(columns, graphio.Column{Title: title, Values: mat.Col(nil, c, t.Rows)})
	}
	return columns, t.NameColumn != "", nil
}

// potentials solves for each column, and returns the largest relative residual. It warns of currents
// that have nowhere to go, and of potentials that float64 cannot hold well.
func (a *app) potentials(ctx context.Context, p *problem, currents []graphio.Column) (columns []graphio.Column, residual float64, err error) {
	solver, err := laplacian.NewSolver(ctx, p.graph, &laplacian.SolverOptions{Seed: a.seed})
	if err != nil {
		return nil, 0, err
	}
	bs := make([][]float64, len(currents))
	for c := range currents {
		bs[c] = currents[c].Values
	}
	solutions, err := solver.Solutions(ctx, bs)
	if solutions == nil {
		return nil, 0, err
	} else if err != nil {
		a.warn("the potentials are inexact: " + err.Error())
	}
	var unbalanced []string
	for c, x := range solutions {
		if x.Imbalance > balanced {
			unbalanced = append(unbalanced, strconv.Itoa(c+1))
		}
		residual = max(residual, x.Residual)
		columns = append(columns, graphio.Column{Title: currents[c].Title, Values: x.Potentials})
	}
	if unbalanced != nil {
		which := "the currents"
		if len(bs) > 1 {
			which += " of system " + unbalanced[0]
		}
		if len(unbalanced) > 1 {
			which += fmt.Sprintf(", and of %d more,", len(unbalanced)-1)
		}
		a.warn(which + " do not sum to zero on each component, so no potentials fit them: took off their mean there, which gives the least-squares solution")
	}
	return columns, residual, nil
}
