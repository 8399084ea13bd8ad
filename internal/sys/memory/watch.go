package memory

import (
	"context"
	"time"
)

// Usable returns the memory to plan with. The rest is for the gaps between large arrays, and for
// what is allocated while the collector runs.
func (l Limit) Usable() int64 {
	if l.Source == AddressSpace || l.Source == DataSize {
		return l.Bytes - l.Bytes/5 // a gap can be given back to the system, but stays mapped
	}
	return l.Bytes - l.Bytes/10
}

// Target returns the size that the heap should keep to. Unlike [Limit.Usable], it allows for what
// other processes have taken just now.
func Target() int64 { return thisProcess().target() }

func (p process) target() int64 {
	spare, _ := p.headroom()
	return min(p.tightest().Usable(), Limit{Bytes: p.held() + spare}.Usable())
}

// Watch returns a *Shortage when the system is about to kill this process for its memory, or nil
// when ctx ends. It looks the more often the less is spare.
func Watch(ctx context.Context) error { return thisProcess().watch(ctx) }

func (p process) watch(ctx context.Context) error {
	const (
		bytesPerNanosecond = 8 // faster than pages can be filled
		shortest, longest  = 2 * time.Millisecond, time.Second
	)
	for {
		spare, err := p.headroom()
		if err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(min(longest, max(shortest, time.Duration(spare/bytesPerNanosecond)))):
		}
	}
}

// headroom returns how much more the process may touch, or a *Shortage if that is next to nothing.
func (p process) headroom() (int64, error) {
	least, held := int64(unlimited), p.held()
	for _, l := range p.residentLimits() {
		// The margin covers page tables, and what is touched between two looks.
		spare := l.spare - min(l.Bytes/100+8<<20, 256<<20)
		// The system kills its largest process, so a small one may wait for room.
		if spare < 0 && held > l.Bytes/4 {
			return 0, &Shortage{Limit: l}
		}
		least = min(least, max(spare, l.Bytes/4-held))
	}
	return least, nil
}
