// Package memory finds how much memory a process may use, and turns running out of it into an error.
//
// There are three defences. [Limit.Check] refuses work by an estimate, before it starts. [Watch]
// notices that the pages in use are nearing a limit at which the system kills. [Supervise] is for
// the limits at which an allocation fails, which the Go runtime does not survive.
//
// Only Linux tells its limits. Elsewhere there are none, and nothing is refused.
package memory

import (
	"fmt"
	"math"
	"os"
	"sync"
)

// alwaysFits is the memory that a process is taken to have if it could start at all.
const alwaysFits = 32 << 20

// Source is what sets a limit.
type Source int

// The sources of limits.
const (
	None         Source = iota
	Machine             // its memory and swap
	Cgroup              // the process's control group, or one above it
	AddressSpace        // RLIMIT_AS
	DataSize            // RLIMIT_DATA
)

// Limit is the most memory that a process can have.
type Limit struct {
	Source Source
	// Bytes is what is left for the heap, used or not. The runtime takes a share of an address space.
	Bytes int64

	spare int64 // what no process has taken yet
}

// Find returns the tightest limit on this process.
func Find() Limit { return thisProcess().tightest() }

func thisProcess() process { return process{os.DirFS("/"), measureHeap().mapped} }

func (p process) tightest() Limit {
	tightest := Limit{Bytes: math.MaxInt64}
	for _, l := range append(p.residentLimits(), p.mappingLimits()...) {
		if l.Bytes < tightest.Bytes {
			tightest = l
		}
	}
	return tightest
}

// wording says, for each source, what sets the limit and how to get more.
var wording = [...]struct{ setBy, remedy string }{
	None:         {"", "use a machine with more free memory"},
	Machine:      {"this machine has", "use a machine with more free memory"},
	Cgroup:       {"the container or cgroup allows", "raise the memory limit of the container or job"},
	AddressSpace: {"the address-space limit leaves", "raise ulimit -v"},
	DataSize:     {"the data-size limit leaves", "raise ulimit -d"},
}

// String returns words such as "the 512 MiB that this machine has".
func (l Limit) String() string {
	if l.Source == None {
		return "what the system gives"
	}
	return "the " + Size(l.Bytes) + " that " + wording[l.Source].setBy
}

// Remedy says how to get more memory, as a command to a person.
func (l Limit) Remedy() string { return wording[l.Source].remedy }

// Check returns a *Shortage if need is above the limit.
func (l Limit) Check(need int64) error {
	if need > l.Bytes {
		return &Shortage{Need: need, Limit: l}
	}
	return nil
}

// Budget checks needs against the limit, which it looks for only once a need is large. The zero
// value is ready, and safe for concurrent use.
type Budget struct {
	once  sync.Once
	limit Limit
}

// Check is [Limit.Check] for the limit on this process.
func (b *Budget) Check(need int64) error {
	if need <= alwaysFits {
		return nil
	}
	b.once.Do(func() { b.limit = Find() })
	return b.limit.Check(need)
}

// Shortage is the error of work that does not fit in memory.
type Shortage struct {
	Need  int64 // the least that would do, or 0 if the memory ran out during the work
	Limit Limit
}

func (s *Shortage) Error() string {
	if s.Need == 0 {
		return fmt.Sprintf("out of memory: the work does not fit in %v", s.Limit)
	}
	return fmt.Sprintf(NotEnough+": it takes at least %s, more than %v", Size(s.Need), s.Limit)
}

// NotEnough starts the message of a shortage that was foreseen.
const NotEnough = "not enough memory"

// Size words a number of bytes, rounded down: it is the least that work needs, or what may be used.
func Size(bytes int64) string {
	switch {
	case bytes < 1<<10:
		return fmt.Sprintf("%d B", bytes)
	case bytes < 1<<20:
		return fmt.Sprintf("%d KiB", bytes>>10)
	case bytes < 10<<30:
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return fmt.Sprintf("%d.%d GiB", bytes>>30, bytes%(1<<30)*10>>30)
}
