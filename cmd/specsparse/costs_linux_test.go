//go:build !race

// The race detector's shadow memory counts in every peak.

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// leanest has the command line that meets each row of costs in the least memory. N is the size of g.
var leanest = map[string]string{
	"gen": "gen gnp -p 0 -n N", "info": "info g", "convert": "convert g", "certificate": "certificate g -k 1",
	"spectral": "spectral g --method resistance --raw --check none", "cut": "cut g --method msf --check none",
	"mincut": "mincut g", "reduce": "reduce g --terminals terminals", "solve": "solve g --rhs pairs",
	"spanner": "spanner g --stretch 1", "distance": "distance g --stretch 1 --pairs pairs",
	"scores": "scores g --kind msf", "scores kind=robust": "scores g --kind robust --repetitions 1",
	"scores kind=resistance": "scores g --kind resistance --pairs pairs",
	"embed":                  "embed g -k 1", "partition": "partition g -k 1",
	"verify": "verify g g", "verify stretch": "verify g g --stretch 3",
}

func (c cost) row() string { return strings.TrimSpace(c.command + " " + c.flag) }

func (c cost) line(n int64) string { return strings.Replace(leanest[c.row()], "N", fmt.Sprint(n), 1) }

func TestEachCostAppliesToItsLine(t *testing.T) {
	const vertices, edges = 1, 1000
	for _, c := range costs {
		require.Contains(t, leanest, c.row())
		cmd, flags, err := new(app).rootCommand().Find(strings.Fields(c.line(vertices)))
		require.NoError(t, err)
		require.NoError(t, cmd.ParseFlags(flags))
		assert.Equal(t, c.vertex*vertices+c.edge*edges, leastMemory(cmd, vertices, edges), c.row())
	}
}

// BenchmarkCosts reports the resident memory that each row's line takes beside the row's floor, which
// should be the lower. A peak lasts as long as the process, so each line has its own.
func BenchmarkCosts(b *testing.B) {
	const child = "SPECSPARSE_TEST_PEAK"
	highWater := func() int64 {
		status, err := os.ReadFile("/proc/self/status")
		require.NoError(b, err)
		kB, err := strconv.ParseInt(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 10, 64)
		require.NoError(b, err)
		return kB << 10
	}
	if line := os.Getenv(child); line != "" {
		before := highWater()
		require.NoError(b, execute(b.Context(), &app{stdout: io.Discard, console: console{out: io.Discard}}, strings.Fields(line)))
		fmt.Println(highWater() - before)
		return
	}
	self, err := os.Executable()
	require.NoError(b, err)
	for _, c := range costs {
		b.Run(c.row(), func(b *testing.B) {
			n := 16 << 20 / c.vertex
			dir := folderWith(b, isolated(n))
			var peak int64
			for b.Loop() {
				cmd := exec.Command(self, "-test.run=^$", "-test.bench=^BenchmarkCosts$", "-test.benchtime=1x")
				cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOGC=10", child+"="+c.line(n))
				out, err := cmd.Output()
				require.NoError(b, err, "%s", out)
				_, err = fmt.Sscan(string(out), &peak)
				require.NoError(b, err, "%s", out)
			}
			b.ReportMetric(float64(peak/n), "peak-B/vertex")
			b.ReportMetric(float64(c.vertex), "floor-B/vertex")
		})
	}
}
