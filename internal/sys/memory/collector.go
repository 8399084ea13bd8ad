package memory

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// collector shares the runtime's one memory limit between Confine and Pace. The lower wish holds.
var collector struct {
	sync.Mutex
	ceiling int64 // from Confine or GOMEMLIMIT
	paced   int64 // 0 unless Pace was called
}

// Confine makes the garbage collector keep the process within size, or within a lower limit that
// it has already, until the function that it returns is called.
func Confine(size int64) (restore func()) {
	before := setCeiling(func(now int64) int64 { return min(size, now) })
	return func() { setCeiling(func(int64) int64 { return before }) }
}

func setCeiling(change func(int64) int64) (before int64) {
	collector.Lock()
	defer collector.Unlock()
	paced := collector.paced
	if paced == 0 {
		collector.ceiling, paced = debug.SetMemoryLimit(-1), math.MaxInt64
	}
	before, collector.ceiling = collector.ceiling, change(collector.ceiling)
	debug.SetMemoryLimit(min(collector.ceiling, paced))
	return before
}

// Pace keeps the process little above the most that it has had in use, from now until it ends. It
// does nothing if GOGC is set. Only a main package may call it.
//
// By default the heap grows to twice what is live, which spreads the cost of following pointers. A
// heap of large arrays of numbers has hardly any, and is collected in about a millisecond whatever its
// size. Pace sets a memory limit and not a percentage because the runtime then gives idle pages
// back before it takes new ones, and because nothing is gained by staying below an earlier peak.
func Pace() { pace(measureHeap) }

func pace(measure func() heap) {
	if os.Getenv("GOGC") != "" {
		return
	}
	setCeiling(func(now int64) int64 { return now })
	(&pacer{measure: measure}).adjust()
}

type pacer struct {
	measure func() heap
	peak    int64
}

// adjust sets the limit, and has itself called again after the next collection.
func (p *pacer) adjust() {
	runtime.AddCleanup(new(*byte), (*pacer).adjust, p)
	collector.Lock()
	defer collector.Unlock()
	collector.paced = p.limit(p.measure())
	debug.SetMemoryLimit(min(collector.ceiling, collector.paced))
}

func (p *pacer) limit(h heap) int64 {
	const leastRoom = 8 << 20
	p.peak = max(p.peak, h.live)
	return h.overhead + p.peak + max(p.peak/8, leastRoom) + h.scanned
}

// heap is what the last collection found, in bytes.
type heap struct {
	live     int64
	scanned  int64 // what may hold pointers
	overhead int64 // what the runtime holds besides objects and idle pages
	mapped   int64 // all that it has mapped for use, just now
}

func measureHeap() heap {
	s := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"},
		{Name: "/gc/scan/total:bytes"},
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(s)
	at := func(i int) int64 { return int64(s[i].Value.Uint64()) }
	return heap{live: at(0), scanned: at(1), overhead: at(2) - at(3) - at(4) - at(5), mapped: at(2)}
}
