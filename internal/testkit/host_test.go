package testkit

import (
	"bytes"
	"context"
	"go/ast"
	"io"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/oracle"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

// host is the program around the library. Its context and all its callbacks count as one series of
// visits, by which a test picks a moment without a clock.
type host struct {
	context.Context
	visits atomic.Int64
	ended  atomic.Bool
	on     func(h *host, visit int64)
}

func newHost(on func(h *host, visit int64)) *host {
	return &host{Context: context.Background(), on: on}
}

func (h *host) visit()                        { h.on(h, h.visits.Add(1)) }
func (h *host) progress(string, int64, int64) { h.visit() }

func (h *host) Err() error {
	if h.visit(); h.ended.Load() {
		return context.Canceled
	}
	return nil
}

// file is a reader and writer of the host's.
type file struct {
	*host
	io.ReadWriter
}

func (f file) Read(p []byte) (int, error)  { f.visit(); return f.ReadWriter.Read(p) }
func (f file) Write(p []byte) (int, error) { f.visit(); return f.ReadWriter.Write(p) }

// longCalls has each kind of long call, on graphs that are just large enough to be shared among threads.
func longCalls(t *testing.T) map[string]func(h *host) (any, error) {
	dense, wide := Must(generate.GNP(130, 0.7, 1)), Must(generate.GridPower(35, 35, 2))
	faint := Must(generate.LogUniform(wide, 1e-20, 1e20, 1))
	points, currents := mat.NewDense(150, 2, nil), make([]float64, wide.NumVertices())
	points.Apply(func(i, j int, _ float64) float64 { return math.Sin(float64(i * (j + 1))) }, points)
	currents[0], currents[1] = 1, -1
	var text bytes.Buffer
	Must(graphio.Write(t.Context(), &text, dense, nil, nil))
	input := func(h *host) io.Reader { return file{h, bytes.NewBuffer(text.Bytes())} }
	sparsify := func(opts spectral.Options) func(*host) (any, error) {
		return func(h *host) (any, error) {
			opts.Progress = h.progress
			return spectral.Sparsify(h, dense, &opts)
		}
	}
	return map[string]func(h *host) (any, error){
		"robust":     sparsify(spectral.Options{Epsilon: 0.6}),
		"resistance": sparsify(spectral.Options{Epsilon: 0.6, Method: spectral.Resistance}),
		"tree":       sparsify(spectral.Options{Extra: new(0.3)}),
		"own spanner": func(h *host) (any, error) {
			own := func(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) ([]int, error) {
				h.visit()
				return spanner.BaswanaSen(ctx, g, stretch, seed)
			}
			return spectral.Sparsify(h, dense, &spectral.Options{Method: spectral.Spanner, Spanner: own, Epsilon: 0.6, Repetitions: 2})
		},
		"cut": func(h *host) (any, error) {
			return cut.Sparsify(h, dense, &cut.Options{Epsilon: 0.6, Progress: h.progress})
		},
		"own kernel": func(h *host) (any, error) {
			weight := func(a, b []float64) float64 { h.visit(); return math.Exp(-floats.Distance(a, b, 1)) }
			g, err := similarity.FromFunc(h, points, weight, nil)
			if err != nil {
				return nil, err
			}
			return g.Multiply(h, [][]float64{currents[:150]})
		},
		"stream": func(h *host) (any, error) {
			return stream.Sparsify(h, stream.Reader(input(h), "g.txt", nil), &stream.Options{Epsilon: 0.6, TempDir: t.TempDir(), Progress: h.progress})
		},
		"read":  func(h *host) (any, error) { return graphio.Read(h, input(h), "g.txt", nil) },
		"write": func(h *host) (any, error) { return graphio.Write(h, file{h, new(bytes.Buffer)}, wide, nil, nil) },
		"verify": func(h *host) (any, error) {
			return laplacian.Verify(h, dense, Shaken(dense), &laplacian.VerifyOptions{Progress: h.progress})
		},
		"solve": func(h *host) (any, error) {
			s, err := laplacian.NewSolver(h, wide, nil)
			if err != nil {
				return nil, err
			}
			return s.Solve(h, currents)
		},
		"resistances by multigrid": func(h *host) (any, error) {
			return laplacian.Resistances(h, wide, &laplacian.ResistanceOptions{Projections: 8, Progress: h.progress})
		},
		"resistances by a factor": func(h *host) (any, error) {
			return laplacian.Resistances(h, faint, &laplacian.ResistanceOptions{Projections: 8, Progress: h.progress})
		},
		"embed": func(h *host) (any, error) {
			return laplacian.Embed(h, wide, 2, &laplacian.EmbedOptions{Progress: h.progress})
		},
		"embed dense": func(h *host) (any, error) { return laplacian.Embed(h, dense, 40, nil) },
		"partition":   func(h *host) (any, error) { return laplacian.Partition(h, dense, 20, nil) },
		"oracle":      func(h *host) (any, error) { return oracle.New(h, wide, &oracle.Options{Progress: h.progress}) },
		"estimates":   func(h *host) (any, error) { return robust.Edges(h, dense, &robust.Options{Progress: h.progress}) },
	}
}

// interrupt runs each long call, on several threads, at a few moments from its first visit to near its last.
func interrupt(t *testing.T, at func(t *testing.T, moment int64, call func(*host) (any, error))) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for name, call := range longCalls(t) {
		t.Run(name, func(t *testing.T) {
			whole := newHost(func(*host, int64) {})
			Must(call(whole))
			for _, share := range []float64{0, 0.02, 0.1, 0.3, 0.5, 0.8} { // the count varies a little with the threads
				at(t, 1+int64(share*float64(whole.visits.Load()-1)), call)
			}
		})
	}
}

func TestAPanicInACallbackReachesTheCaller(t *testing.T) {
	interrupt(t, func(t *testing.T, moment int64, call func(*host) (any, error)) {
		h := newHost(func(_ *host, visit int64) {
			if visit >= moment { // on every goroutine that is still at work
				panic("the host's")
			}
		})
		require.PanicsWithValue(t, "the host's", func() { _, _ = call(h) }, "at visit %d", moment)
	})
}

func endingAt(moment int64) *host {
	return newHost(func(h *host, visit int64) {
		if visit >= moment {
			h.ended.Store(true)
		}
	})
}

func TestALongCallEndsWithItsContext(t *testing.T) {
	interrupt(t, func(t *testing.T, moment int64, call func(*host) (any, error)) {
		_, err := call(endingAt(moment))
		require.ErrorIs(t, err, context.Canceled, "at visit %d", moment)
	})
}

// A solve of n³ operations must look at its context at least once for each row.
func TestADenseEigensolveCanBeStopped(t *testing.T) {
	_, err := laplacian.Embed(endingAt(2500+20), Must(generate.Grid(50, 50)), 500, nil) // the matrix is filled by then
	require.ErrorIs(t, err, context.Canceled)

	const n = 300
	whole := endingAt(math.MaxInt64)
	Must(laplacian.Embed(whole, Must(generate.Grid(15, n/15)), 50, nil))
	require.Greater(t, whole.visits.Load(), int64(4*n), "filling, reducing, diagonalising and undoing")
}

// The default σ takes the distances from 200 rows to all others, before any progress is reported.
func TestTheChoiceOfSigmaCanBeStopped(t *testing.T) {
	_, err := similarity.New(endingAt(100), mat.NewDense(300, 2, nil), &similarity.Options{Progress: func(string, int64, int64) { t.Error("it went on") }})
	require.ErrorIs(t, err, context.Canceled)
}

func TestTheThreadCountMayChangeDuringACall(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	g := Must(generate.GridPower(70, 70, 2))
	sparsify := func(h *host) *spectral.Result {
		return Must(spectral.Sparsify(h, g, &spectral.Options{Epsilon: 0.8, Effort: spectral.Fast, Progress: h.progress}))
	}
	want := sparsify(newHost(func(*host, int64) {}))
	require.Less(t, want.Graph.NumEdges(), g.NumEdges())
	got := sparsify(newHost(func(_ *host, visit int64) {
		if visit%7 == 0 {
			runtime.GOMAXPROCS([]int{1, 6, 2}[visit%3])
		}
	}))
	require.Equal(t, Edges(want.Graph), Edges(got.Graph))
}

// Only package par passes a goroutine's panic on to the caller.
func TestOnlyParStartsGoroutines(t *testing.T) {
	for name, file := range sources(t, false) {
		if strings.Contains(name, "cmd/") || strings.HasPrefix(name, "internal/sys/par/") || name == "internal/sys/memory/supervise_linux.go" { // the command's
			continue
		}
		for node := range ast.Preorder(file) {
			_, starts := node.(*ast.GoStmt)
			if s, ok := node.(*ast.SelectorExpr); ok {
				starts = s.Sel.Name == "WaitGroup"
			}
			assert.False(t, starts, "%s starts a goroutine: use par.Group", name)
		}
	}
}
