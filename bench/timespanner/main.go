// Timespanner times spanner.BaswanaSen without the loading of the graph.
//
//	timespanner FILE STRETCH SEEDS
//
// For each seed from 1 to SEEDS it prints the seconds taken and the edges kept.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/spanner"
)

func main() {
	if err := run(context.Background(), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) != 3 {
		return errors.New("usage: timespanner FILE STRETCH SEEDS")
	}
	stretch, err := strconv.ParseFloat(args[1], 64)
	if err != nil {
		return err
	}
	seeds, err := strconv.ParseUint(args[2], 10, 64)
	if err != nil {
		return err
	}
	data, err := graphio.ReadFile(ctx, args[0], nil)
	if err != nil {
		return err
	}
	for i := range seeds {
		start := time.Now()
		kept, err := spanner.BaswanaSen(ctx, data.Graph, stretch, i+1)
		if err != nil {
			return err
		}
		fmt.Println(time.Since(start).Seconds(), len(kept))
	}
	return nil
}
