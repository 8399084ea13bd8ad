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
	"fmt"
	"os"
	"strconv"

	"github.com/specsparse/specsparse/bench/internal/script"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/fit/byrobust"
	"github.com/specsparse/specsparse/internal/graph/estimate"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/laplacian"
)

func main() {
	ctx, args := context.Background(), os.Args[1:]
	if len(args) != 4 || args[2] != "certify" && args[2] != "none" {
		script.Fail("usage: tallyscore FILE KAPPA|floor certify|none SEED")
	}
	seed := script.Must(strconv.ParseUint(args[3], 10, 64))
	g := script.Must(graphio.ReadFile(ctx, args[0], nil)).Graph
	job := script.Must(fit.NewJob(ctx, g, &fit.Goal{Unchecked: args[2] == "none", Seed: seed}))
	var tally estimate.Tally
	sampler := job.Scored(&sample.Scores{})
	if args[1] != "floor" {
		kappa := script.Must(strconv.ParseFloat(args[1], 64))
		params := script.Must(estimate.Params{Kappa: kappa, Tally: &tally}.WithDefaults(job.Graph.N()))
		sampler = script.Must(byrobust.Method(ctx, job, params))
	}
	h := script.Must(job.Fit(ctx, sampler)).Graph
	out := map[string]any{"edges": h.NumEdges(), "queries": tally.Queries.Load(), "far": tally.Far.Load()}
	if job.Unchecked {
		out["error"] = script.Must(laplacian.Verify(ctx, g, h, nil)).EpsilonFound()
	}
	fmt.Printf("%s\n", script.Must(json.Marshal(out)))
}
