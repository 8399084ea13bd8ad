// Timespanner times spanner.BaswanaSen without the loading of the graph.
//
//	timespanner FILE STRETCH SEEDS
//
// For each seed from 1 to SEEDS it prints the seconds taken and the edges kept.
package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/specsparse/specsparse/bench/internal/script"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/spanner"
)

func main() {
	if len(os.Args) != 4 {
		script.Fail("usage: timespanner FILE STRETCH SEEDS")
	}
	ctx := context.Background()
	stretch, seeds := script.Must(strconv.ParseFloat(os.Args[2], 64)), script.Must(strconv.ParseUint(os.Args[3], 10, 64))
	data := script.Must(graphio.ReadFile(ctx, os.Args[1], nil))
	for i := range seeds {
		start := time.Now()
		kept := script.Must(spanner.BaswanaSen(ctx, data.Graph, stretch, i+1))
		fmt.Println(time.Since(start).Seconds(), len(kept))
	}
}
