package memory

import (
	"flag"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPacerKeepsToThePeak(t *testing.T) {
	const MiB = 1 << 20
	var p pacer
	require.EqualValues(t, (5+2+8)*MiB, p.limit(heap{live: 2 * MiB, overhead: 5 * MiB}))
	require.EqualValues(t, 900*MiB, p.limit(heap{live: 800 * MiB}))
	require.EqualValues(t, 900*MiB, p.limit(heap{live: 80 * MiB}))
	require.EqualValues(t, 1700*MiB, p.limit(heap{live: 800 * MiB, scanned: 800 * MiB}), "pointers get the usual room")
}

// Pace lasts as long as the process, so each case has its own.
func TestPace(t *testing.T) {
	const child, size = "SPECSPARSE_TEST_PACE", 128 << 20
	if os.Getenv(child) == "" {
		for _, gogc := range []string{"", "100"} {
			cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestPace$", "-test.timeout="+flag.Lookup("test.timeout").Value.String())
			cmd.Env = append(os.Environ(), child+"=1", "GOGC="+gogc, "GOMEMLIMIT=1GiB")
			out, err := cmd.CombinedOutput()
			require.NoError(t, err, "GOGC=%s: %s", gogc, out)
		}
		return
	}
	const overhead = size / 2
	var live atomic.Int64
	pace(func() heap { return heap{live: live.Load(), overhead: overhead} })
	limit := func() int64 { return debug.SetMemoryLimit(-1) }
	if os.Getenv("GOGC") != "" {
		require.EqualValues(t, 1<<30, limit())
		return
	}
	first := limit()
	require.EqualValues(t, overhead+8<<20, first)
	live.Store(size)
	for limit() == first { // until the pacer has heard of a collection
		runtime.GC()
	}
	require.EqualValues(t, overhead+size+size/8, limit())
	restore := Confine(size / 2)
	runtime.GC()
	require.EqualValues(t, size/2, limit())
	restore()
	require.EqualValues(t, overhead+size+size/8, limit())
}
