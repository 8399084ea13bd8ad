package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/oracle"
)

type distanceSummary struct {
	shape
	Pairs   int     `json:"pairs"`
	Stretch float64 `json:"stretch"`
	Seed    uint64  `json:"seed"`
	closing
}

func (a *app) distanceCommand() *cobra.Command {
	var stretch float64
	var pairs string
	cmd := &cobra.Command{
		Use:   "distance IN --stretch T --pairs FILE",
		Short: "Estimate distances with a Thorup-Zwick oracle",
		Long: `Distance writes a line "u v distance" for each pair in FILE. An answer is at least
the true distance and at most T times it, and inf between components. Weights are
lengths. Below stretch 3 the answers are exact.`,
		Example: `  echo "Paris Rome" | specsparse distance roads.txt --stretch 3 --pairs -`,
		Args:    files("IN"),
		PreRunE: requires("stretch", "pairs"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.distance(cmd.Context(), args[0], pairs, stretch)
		},
	}
	flags := cmd.Flags()
	flags.Var(stretchFlag(&stretch), "stretch", "the factor `T` by which an answer may exceed the distance, at least 1")
	flags.Var(fileName(&pairs), "pairs", "a `FILE` with two vertex names to a line")
	a.addInputFlags(flags)
	a.addOutputFlag(flags)
	return cmd
}

func (a *app) distance(ctx context.Context, path, pairsPath string, stretch float64) error {
	if err := cmp.Or(checkInputs(path, pairsPath), a.checkValueOutput(ctx, false)); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, lengths)
	if err != nil {
		return err
	}
	pairs, err := a.readPairs(ctx, pairsPath, data.Names)
	if err != nil {
		return err
	}
	o, err := oracle.New(ctx, data.Graph, &oracle.Options{Stretch: stretch, Seed: a.seed, Progress: a.console.update})
	if err != nil {
		return err
	}
	distances, err := o.Distances(ctx, pairs)
	if err != nil {
		return err
	}
	if err := a.writeValues(ctx, data.Names, pairRows(pairs, distances)); err != nil {
		return err
	}
	s := &distanceSummary{shape: shapeOf(data.Graph), Pairs: len(pairs), Stretch: o.Stretch(), Seed: a.seed}
	return a.report(s, fmt.Sprintf("%s, with stretch at most %g", phrase.Count(s.Pairs, "distance", "distances"), s.Stretch))
}
