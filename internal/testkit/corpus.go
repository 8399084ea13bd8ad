package testkit

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/wgraph"
)

// SizeTarget is a graph, an error, and the edges that several reference recipes need for it.
type SizeTarget struct {
	Name    string
	Graph   *wgraph.Graph
	Epsilon float64
	Edges   map[string]float64 // by column
}

// SizeTargets reads graphs/SIZES.tsv under $SPECSPARSE_CORPUS. It skips the test if that is not set.
func SizeTargets(t testing.TB) []SizeTarget {
	dir := os.Getenv("SPECSPARSE_CORPUS")
	if dir == "" || testing.Short() {
		t.Skip("SPECSPARSE_CORPUS is not set, or the run is short")
	}
	dir = filepath.Join(dir, "graphs")
	var header []string
	var targets []SizeTarget
	for line := range strings.Lines(string(Must(os.ReadFile(filepath.Join(dir, "SIZES.tsv"))))) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if line[0] == '#' {
			continue
		} else if header == nil {
			header = fields
			continue
		}
		target := SizeTarget{Name: fields[0] + " at " + fields[2], Epsilon: Must(strconv.ParseFloat(fields[2], 64)), Edges: map[string]float64{}}
		for i := 3; i < len(fields); i++ {
			target.Edges[header[i]] = Must(strconv.ParseFloat(fields[i], 64))
		}
		switch fields[0] {
		case "complete":
			target.Graph = Must(generate.Complete(2000))
		case "ring":
			target.Graph = Must(generate.RingOfCliques(20, 100, 30))
		default:
			target.Graph = Must(graphio.ReadFile(t.Context(), filepath.Join(dir, fields[1]), nil)).Graph
		}
		targets = append(targets, target)
	}
	return targets
}
