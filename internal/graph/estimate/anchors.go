package estimate

import (
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// Most edges need no look at the forests. Each vertex has an anchor, a vertex that it is well
// connected to, and two vertices with one anchor are connected wherever both reach it. In a
// repetition that happens to cut an anchor off, another vertex stands in for it.

// Eight bytes are compared at once, one for each repetition.
const (
	ones    = 0x0101010101010101
	topBits = 0x80 * ones
	lowBits = 0x7f * ones
)

// unknown is the lag of a vertex that is not known to reach its anchor.
const unknown = 0x7f

// anchorLink ties a vertex to its anchor.
type anchorLink struct {
	lags   uint64 // by repetition: it reaches the anchor at most this many levels before the last
	anchor int32
	own    int16 // the level
}

// together sets the top bit of each repetition in which two vertices are known to be connected at
// the level with the given lag.
func (a anchorLink) together(b anchorLink, lag int16) uint64 {
	most := uint64(min(lag, unknown-1))*ones | topBits
	return (most - a.lags) & (most - b.lags) & (topBits * uint64(one(a.anchor == b.anchor)))
}

// linkAnchors chooses the anchors, and finds the lags.
func (b *builder) linkAnchors() {
	anchors, order := b.anchors(), byRank(b.own, b.last)
	reaches := make([][]int16, len(b.reps))
	par.Do(len(b.reps), func(j int) {
		reaches[j] = b.reps[j].reaches(anchors, b.reps[j].standIns(anchors, b.own), order, b.last)
	})
	b.anchorLinks = make([]anchorLink, len(anchors))
	par.Ranges(len(anchors), vertexChunk, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			lags := uint64(0)
			for j, reach := range reaches {
				lag := min(b.last-reach[v], unknown) | reach[v]>>15&unknown
				lags |= uint64(lag) << (8 * j & 63)
			}
			b.anchorLinks[v] = anchorLink{lags, anchors[v], b.own[v]}
		}
	})
}

// anchors gives each vertex the top that it most often has at its own level. If few others have the
// same, it looks for a more popular one in the next denser levels.
func (b *builder) anchors() []int32 {
	const popular, retries = 8, 4
	anchors, votes := make([]int32, len(b.own)), make([]int32, len(b.own))
	par.Ranges(len(anchors), vertexChunk, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			anchors[v] = commonTop(b.reps[:min(3, len(b.reps))], int32(v), b.own[v])
		}
	})
	for _, a := range anchors {
		votes[a]++
	}
	par.Ranges(len(anchors), vertexChunk, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			for level := b.own[v]; votes[anchors[v]] < popular && level >= max(0, b.own[v]-retries); level-- {
				if a := commonTop(b.reps, int32(v), level); votes[a] >= popular || level == b.own[v] {
					anchors[v] = a
				}
			}
		}
	})
	return anchors
}

// commonTop returns the top that v has in most repetitions if there is one, by Boyer and Moore's vote.
func commonTop(reps []nested, v int32, level int16) (common int32) {
	lead := 0
	for j, f := range reps {
		top := f.peek(v, level)
		if lead == 0 {
			common = top
		}
		if lead += 2*one(top == common) - 1; lead >= len(reps)-j {
			break
		}
	}
	return common
}

// byRank returns the vertices in an order that has parents before their children.
func byRank(ranks []int16, highest int16) []int32 {
	below := make([]int32, len(ranks))
	for v, rank := range ranks {
		below[v] = int32(highest - rank)
	}
	return csr.Members(below, int(highest)+1).Ends
}

// standIns returns, by anchor, the top that most of a sample of its vertices have at their own levels.
func (f nested) standIns(anchors []int32, own []int16) []int32 {
	const every, headStart = 16, 2
	standIns, leads := csr.Identity(len(f)), slices.Repeat([]int8{headStart}, len(f))
	for v := 0; v < len(f); v += every {
		a, top := anchors[v], f.peek(int32(v), own[v])
		if leads[a] == 0 {
			standIns[a] = top
		}
		leads[a] = min(100, leads[a]+int8(2*one(top == standIns[a])-1))
	}
	return standIns
}

// reaches returns for each vertex the last level at which it is connected to its anchor, or -1.
func (f nested) reaches(anchors, standIns, order []int32, last int16) []int16 {
	reach := make([]int16, len(f))
	for _, v := range order {
		// An anchor of higher rank is no descendant, so the way to it leads through the parent.
		if at, a := f[v], anchors[v]; anchors[at.parent] == a && at.depth >= 0 && f.outranks(standIns[a], v) {
			reach[v] = min(at.depth, reach[at.parent])
		} else {
			reach[v] = f.joined(v, standIns[a], last)
		}
	}
	return reach
}

// lagOfAllBut returns the greatest lag that is left when so many are set aside.
func (a anchorLink) lagOfAllBut(aside int) int16 {
	lag := uint64(0)
	for bit := uint64(unknown+1) / 2; bit > 0; bit /= 2 {
		lag |= bit * uint64(one(bits.OnesCount64(((a.lags|topBits)-(lag|bit)*ones)&topBits) > aside))
	}
	return int16(lag)
}
