package mergerule

import (
	"fmt"
	"math"
	"strconv"

	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// Rule is a graphio.Merge.
type Rule string

// The rules. By Default, repeats in one direction add, and the heavier direction wins.
const (
	Default Rule = ""
	Sum     Rule = "sum"
	Max     Rule = "max"
	Min     Rule = "min"
	Mean    Rule = "mean"
)

// Uncuttable stands for an infinite capacity, as a graph's weights are finite.
const Uncuttable = math.MaxFloat64

// Pair sums up the arcs between two vertices. The zero value has none.
type Pair struct {
	sum               [2]float64 // by direction
	seen              [2]int64
	least, most, mean float64
}

// Arcs returns how many were added.
func (p *Pair) Arcs() int64 { return p.seen[0] + p.seen[1] }

// Add takes in an arc by its slot.
func (p *Pair) Add(slot uint32, w float64) {
	if p.Arcs() == 0 {
		p.least = math.Inf(1)
	}
	p.sum[slot&1] += w
	p.seen[slot&1]++
	p.least, p.most, p.mean = min(p.least, w), max(p.most, w), p.mean+(w-p.mean)/float64(p.Arcs())
}

// Weight returns the weight of the pair's edge, which is +Inf if a sum has overflowed.
func (p *Pair) Weight(rule Rule, c *Counts) float64 {
	switch rule {
	case Sum:
		return p.sum[0] + p.sum[1]
	case Max:
		return p.most
	case Min:
		return p.least
	case Mean:
		return p.mean
	}
	if max(p.seen[0], p.seen[1]) > 1 {
		c.added++
	}
	if min(p.seen[0], p.seen[1]) > 0 && differ(p.sum[0], p.sum[1]) {
		c.unequal++
	}
	return max(p.sum[0], p.sum[1])
}

// differ reports whether the two directions of a pair are further apart than rounding leaves them.
func differ(a, b float64) bool {
	const (
		lastBits   = 0x1p-21 // four units in the last place of a float32, in which many matrices are computed
		exactBelow = 1 << 53 // whole numbers are taken for counts, which have no rounding
	)
	larger := max(a, b)
	return a != b && (math.Abs(a-b) > lastBits*larger || larger < exactBelow && a == math.Trunc(a) && b == math.Trunc(b))
}

// Counts counts the pairs of which the default rule's outcome may come as a surprise.
type Counts struct {
	added, unequal int
}

// Add takes in the counts of other pairs.
func (c *Counts) Add(other Counts) {
	c.added += other.added
	c.unequal += other.unequal
}

// Warnings words the counts. Option is the one that sets the rule.
func (c Counts) Warnings(option string) (list []string) {
	wayOut := "; " + option + " sum, max, min or mean sets another rule"
	if c.added > 0 {
		list = append(list, "added up the weights of "+phrase.Count(c.added, "pair", "pairs")+" repeated in the same direction"+wayOut)
	}
	if c.unequal > 0 {
		list = append(list, "kept the heavier direction of "+phrase.Count(c.unequal, "pair", "pairs")+" whose two directions differ in weight"+wayOut)
	}
	return list
}

// OverflowError names a pair whose weights add up to infinity.
type OverflowError struct{ U, V int }

// OverflowWayOut says what to do about an OverflowError.
const OverflowWayOut = "scale the weights down"

func (e *OverflowError) Error() string { return e.Cause(strconv.Itoa) + "; " + OverflowWayOut }

// Cause words the fault with the vertices' names.
func (e *OverflowError) Cause(name func(int) string) string {
	return fmt.Sprintf("the weights between %q and %q add up to more than 64-bit floating point holds", name(e.U), name(e.V))
}
