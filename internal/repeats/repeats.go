// Package repeats notices, in constant memory, whether a stream names pairs more than once.
package repeats

import (
	"fmt"
	"maps"

	"github.com/specsparse/specsparse/internal/rng"
)

// capacity is the most pairs that are watched. A share of a percent is then all but sure to be seen.
const capacity = 2048

// Sample counts the entries of the pairs whose hash is below a threshold, which falls as the stream
// goes on. It does not depend on the order of the entries. The zero value is an empty sample.
type Sample struct {
	Shift  uint                 // a hash is in the sample if this many leading bits are zero
	Counts map[uint64][2]uint32 // by hash, for each direction
}

// Add notes an entry for a pair, given by a number that is the same in both directions.
func (s *Sample) Add(pair uint64, reversed bool) {
	if hash := rng.Key(0).Bits(pair); hash>>(64-s.Shift) == 0 {
		if reversed {
			s.count(hash, [2]uint32{0, 1})
		} else {
			s.count(hash, [2]uint32{1, 0})
		}
	}
}

// Merge adds the entries of another part of the stream.
func (s *Sample) Merge(other *Sample) {
	s.narrow(max(s.Shift, other.Shift))
	for hash, counts := range other.Counts {
		if hash>>(64-s.Shift) == 0 {
			s.count(hash, counts)
		}
	}
}

func (s *Sample) count(hash uint64, more [2]uint32) {
	if s.Counts == nil {
		s.Counts = map[uint64][2]uint32{}
	}
	counts := s.Counts[hash]
	s.Counts[hash] = [2]uint32{min(counts[0]+more[0], 2), min(counts[1]+more[1], 2)}
	for len(s.Counts) > capacity {
		s.narrow(s.Shift + 1)
	}
}

func (s *Sample) narrow(shift uint) {
	s.Shift = shift
	maps.DeleteFunc(s.Counts, func(hash uint64, _ [2]uint32) bool { return hash>>(64-shift) != 0 })
}

// Warnings says where the stream differs from what was assumed: that it lists each edge once, or if
// bothDirections is true, once in each direction.
func (s *Sample) Warnings(bothDirections bool) (list []string) {
	var both, again int
	for _, counts := range s.Counts {
		if counts[0] > 0 && counts[1] > 0 {
			both++
		}
		if counts[0] > 1 || counts[1] > 1 {
			again++
		}
	}
	share := func(count int) string {
		if count == len(s.Counts) {
			return "all sampled pairs"
		}
		return fmt.Sprintf("about %.2g%% of the pairs", min(99, 100*float64(count)/float64(len(s.Counts))))
	}
	switch {
	case bothDirections && both < len(s.Counts):
		list = append(list, share(len(s.Counts)-both)+" are listed in one direction only, and --both-directions drops some of those: leave it out, or use --method spill")
	case !bothDirections && both > 0:
		list = append(list, share(both)+" are listed in both directions, and count as two parallel edges: pass --both-directions if every edge is, or use --method spill, which merges them")
	}
	if again > 0 {
		list = append(list, share(again)+" are repeated in the same direction, and count as parallel edges")
	}
	return list
}
