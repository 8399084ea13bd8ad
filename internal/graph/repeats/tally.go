// Package repeats settles which graph a method has read when it cannot merge the entries of a pair.
//
// Such a method counts every entry, or those of one direction. Whether the other direction is a mirror
// image is checked by a checksum. That no pair is repeated cannot be checked in little memory: it is
// proved for a short stream and for a sorted one, and otherwise the [Reading] says what a repeat does.
package repeats

import (
	"math"

	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Policy says which entries count as edges.
type Policy int

const (
	// All counts every entry.
	All Policy = iota
	// Upward counts the entries that have their lower end first, and wants the rest to mirror them.
	Upward
	// Triangle counts the triangle of a matrix in which its first entry is, and wants the other to
	// be its mirror image, or empty.
	Triangle
)

// Choose returns the policy for a stream. Summed says that the user asked for repeats to add.
func Choose(matrix, bothDirections, summed bool) Policy {
	switch {
	case matrix && (bothDirections || !summed):
		return Triangle
	case bothDirections:
		return Upward
	}
	return All
}

// Reading is a stream.Repeats.
type Reading string

// The graph that was read, beside the one that package graphio reads.
const (
	Merged   Reading = "merged"   // the same
	Parallel Reading = "parallel" // the same as by the rule sum
	Halved   Reading = "halved"   // half of that
)

// Tally is what is known of a stream's entries. Those of its parts can be merged in any order.
type Tally struct {
	Sample Sample
	// Unweighted says that a repeated pair is one edge to package graphio. The caller sets it.
	Unweighted bool

	// By direction: upward, then downward.
	Entries   [2]int64
	Checksums [2][2]uint64 // sums of two hashes of each entry's pair and weight
	First     int          // the direction of the first entry

	// By rows, then by columns.
	Last     [2]uint64
	Unsorted [2]bool
}

// New returns an empty tally that takes about a hundredth of the given memory, up to a few MiB.
func New(memory int64) Tally {
	return Tally{Sample: Sample{Capacity: int(min(max(memory>>12, leastCapacity), mostCapacity))}}
}

// Add notes an entry that is no loop, and reports whether it counts. Pair is a number for its two
// ends that is the same in both directions, and in every part of the stream.
func (t *Tally) Add(e wgraph.Edge, pair uint64, policy Policy) bool {
	direction := 0
	if e.U > e.V {
		direction = 1
	}
	if t.Entries == [2]int64{} {
		t.First = direction
	}
	t.Entries[direction]++
	t.Sample.add(pair, direction)
	for i, place := range [2]uint64{rng.Pair(int32(e.U), int32(e.V)), rng.Pair(int32(e.V), int32(e.U))} {
		t.Last[i], t.Unsorted[i] = place, t.Unsorted[i] || place <= t.Last[i]
	}
	if policy == All {
		return true
	}
	for i := range t.Checksums[direction] {
		t.Checksums[direction][i] += rng.Key(i).Sub(pair).Bits(math.Float64bits(e.Weight))
	}
	return policy == Upward && direction == 0 || policy == Triangle && direction == t.First
}

// Merge takes in the tally of another part of the stream.
func (t *Tally) Merge(other *Tally) {
	t.Sample.merge(&other.Sample)
	t.Unweighted, t.Unsorted = t.Unweighted || other.Unweighted, [2]bool{true, true}
	for direction, sums := range other.Checksums {
		t.Entries[direction] += other.Entries[direction]
		for i, sum := range sums {
			t.Checksums[direction][i] += sum
		}
	}
}

// Error says why the entries that did not count cannot be left out.
type Error struct {
	Cause, WayOut string
	// Disjoint says that no pair was seen in both directions, so that All would probably read the
	// graph that package graphio does.
	Disjoint bool
}

func (e *Error) Error() string { return e.Cause + "; " + e.WayOut }

// Judge says which graph the entries that counted make, or gives an *Error. Summed says that the user
// asked for repeats to add. Instead is the way to a method that merges them.
func (t *Tally) Judge(policy Policy, summed bool, instead string) (_ Reading, warnings []string, _ error) {
	both, again := t.Sample.repeated()
	oneWay := min(t.Entries[0], t.Entries[1]) == 0
	distinct := t.Sample.whole() && again == 0 || !t.Unsorted[0] || !t.Unsorted[1]
	if again > 0 {
		warnings = append(warnings, t.Sample.describe(again)+" repeated in the same direction, and the repeats count as parallel edges")
	}
	if policy == All || policy == Triangle && oneWay || t.Entries == [2]int64{} {
		if both > 0 {
			warnings = append(warnings, t.Sample.describe(both)+" listed in both directions, which count as two parallel edges: pass stream.Options{BothDirections: true} if every edge is, or "+instead+" to merge them")
		}
		if (oneWay || t.Sample.whole() && both == 0) && (distinct || !t.Unweighted) {
			return Merged, warnings, nil
		}
		return Parallel, warnings, nil
	}

	instead += " to merge entries as usual"
	switch mirrored := t.Entries[0] == t.Entries[1] && t.Checksums[0] == t.Checksums[1]; {
	case !mirrored && policy == Triangle:
		return "", nil, &Error{"the matrix is not symmetric, and one pass cannot merge its two triangles: " + t.difference(), instead + `, or pass stream.Options{MergeRule: "sum"}, without stream.Options.BothDirections, to add the triangles`, both == 0}
	case !mirrored:
		return "", nil, &Error{Cause: "stream.Options.BothDirections does not hold: " + t.difference(), WayOut: instead + ", or " + advice.EveryEntry + " to count each as a parallel edge"}
	case summed:
		return Halved, warnings, nil
	case distinct || !t.Unweighted:
		return Merged, warnings, nil
	case again > 0:
		return "", nil, &Error{Cause: t.Sample.describe(again) + " listed more than once in a direction, and one pass cannot drop the repeats", WayOut: instead + `, or pass stream.Options{MergeRule: "sum"} to add them`}
	}
	return Halved, warnings, nil
}

func (t *Tally) difference() string {
	if lone := t.Entries[0] - t.Entries[1]; lone != 0 {
		return "at least " + phrase.Count(int(max(lone, -lone)), "entry has", "entries have") + " no reverse"
	}
	return "some entries have no reverse of exactly the same weight"
}
