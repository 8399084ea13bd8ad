package repeats

import (
	"fmt"
	"maps"

	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// With so many pairs watched, a share of a percent is all but sure to be seen.
	leastCapacity = 1 << 11
	// More would cost noticeable time.
	mostCapacity = 1 << 17
)

// Sample counts the entries of the pairs whose hash is below a threshold, which falls as the stream
// goes on. It does not depend on the order of the entries.
type Sample struct {
	Capacity int                 // the most pairs that are watched
	Shift    uint                // a hash is in the sample if this many leading bits are zero
	Counts   map[uint64][2]uint8 // by hash, for each direction, up to 2
}

func (s *Sample) add(pair uint64, direction int) {
	if hash := rng.Key(0).Bits(pair); hash>>(64-s.Shift) == 0 {
		var one [2]uint8
		one[direction] = 1
		s.count(hash, one)
	}
}

func (s *Sample) merge(other *Sample) {
	s.narrow(max(s.Shift, other.Shift))
	for hash, counts := range other.Counts {
		if hash>>(64-s.Shift) == 0 {
			s.count(hash, counts)
		}
	}
}

func (s *Sample) count(hash uint64, more [2]uint8) {
	if s.Counts == nil {
		s.Counts = map[uint64][2]uint8{}
	}
	counts := s.Counts[hash]
	s.Counts[hash] = [2]uint8{min(counts[0]+more[0], 2), min(counts[1]+more[1], 2)}
	for len(s.Counts) > s.Capacity {
		s.narrow(s.Shift + 1)
	}
}

func (s *Sample) narrow(shift uint) {
	s.Shift = shift
	maps.DeleteFunc(s.Counts, func(hash uint64, _ [2]uint8) bool { return hash>>(64-shift) != 0 })
}

// whole reports whether the sample has every pair of the stream.
func (s *Sample) whole() bool { return s.Shift == 0 }

// repeated counts the pairs that are listed in both directions, and those listed again in one.
func (s *Sample) repeated() (both, again int) {
	for _, counts := range s.Counts {
		if counts[0] > 0 && counts[1] > 0 {
			both++
		}
		if counts[0] > 1 || counts[1] > 1 {
			again++
		}
	}
	return both, again
}

// describe returns the subject and verb of a sentence about some of the sampled pairs.
func (s *Sample) describe(pairs int) string {
	switch {
	case s.whole():
		return phrase.Count(pairs, "pair is", "pairs are")
	case pairs == len(s.Counts):
		return "all sampled pairs are"
	}
	return fmt.Sprintf("about %.2g%% of the pairs are", min(99, 100*float64(pairs)/float64(len(s.Counts))))
}
