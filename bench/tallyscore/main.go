// Tallyscore runs the method robust at ε = 0.5, and counts the work of its distance oracles.
//
//	tallyscore FILE SCORE CHECK SEED
//
// SCORE is a value of κ, 0 for log₂ n, or "floor" for the degree floor with no score. CHECK is
// "certify" or "none". It prints the edges kept, the error that a separate measurement finds if CHECK
// is "none", and the counts of estimate.Tally, as JSON.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"
	"strconv"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/fit/sample"
	"github.com/specsparse/specsparse/internal/fit/score"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/laplacian"
)

func main() {
	if err := run(context.Background(), os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) != 4 || args[2] != "certify" && args[2] != "none" {
		return errors.New("usage: tallyscore FILE KAPPA|floor certify|none SEED")
	}
	seed, err := strconv.ParseUint(args[3], 10, 64)
	if err != nil {
		return err
	}
	data, err := graphio.ReadFile(ctx, args[0], nil)
	if err != nil {
		return err
	}
	job, err := fit.NewJob(ctx, data.Graph, &fit.Request{Unchecked: args[2] == "none", Seed: seed, Sketch: score.Sketch})
	if err != nil {
		return err
	}
	var tally estimate.Tally
	sampler, err := samplerFor(ctx, job, args[1], seed, &tally)
	if err != nil {
		return err
	}
	h, err := job.Fit(ctx, sampler)
	if err != nil {
		return err
	}
	out := map[string]any{"edges": h.Graph.NumEdges(), "queries": tally.Queries.Load(), "far": tally.Far.Load()}
	if job.Unchecked {
		report, err := laplacian.Verify(ctx, data.Graph, h.Graph, nil)
		if err != nil {
			return err
		}
		out["error"] = report.EpsilonFound()
	}
	return json.NewEncoder(os.Stdout).Encode(out)
}

func samplerFor(ctx context.Context, job *fit.Job, name string, seed uint64, tally *estimate.Tally) (fit.Sampler, error) {
	if name == "floor" {
		return job.Scored(&sample.Scores{}), nil
	}
	kappa, err := strconv.ParseFloat(name, 64)
	if err != nil {
		return nil, err
	}
	params, err := estimate.Params{Kappa: kappa, Tally: tally}.WithDefaults(job.Graph.N())
	if err != nil {
		return nil, err
	}
	return byrobust.Sampler(ctx, &job.Problem, params, seed)
}
