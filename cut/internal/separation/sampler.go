package separation

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// weightClass holds the edges with 2^i ≤ w/w_min < 2^(i+1), for some i.
type weightClass struct {
	count    int
	ids      []int32 // nil in an unweighted graph, whose one class has every edge
	heaviest float64
	forest   []pair // the edges that join components of the heavier classes
}

type pair struct{ u, v int32 }

const batchEdges = 512

// sampler unites sets along samples of the edges, for one goroutine.
type sampler struct {
	graph *csr.Graph
	tails *tails
	rate  float64

	certain unionfind.Sets // what the level's certain edges join
	parts   []int32        // labels; only edges within one part count
	sets    unionfind.Sets
	joins   int // after so many more every part is connected, and sampling can stop

	taken [batchEdges]int32
	ends  [batchEdges]pair
}

// sample unites the sets along a sample of the class. That is the union of independent ones of
// growing density, so a level that is far denser than connectivity needs is seldom drawn in full.
func (s *sampler) sample(c *weightClass, key rng.Key) {
	if c.count == 0 {
		return
	}
	random, coins, p := key.Stream(), key.Sub(0), min(c.heaviest*s.rate, 1-1e-15)
	// An edge is left out with probability exp(−intensity), and the intensities of the samples add up.
	left, step := -math.Log1p(-p), 4*float64(s.joins)/float64(c.count)
	for ; left > 0 && s.joins > 0; left, step = left-step, 2*step {
		step = min(step, left)
		draw := byGaps
		if step > 1.0/48 {
			draw = byMasks
		}
		for at := 0; at < c.count && s.joins > 0; {
			var taken []int32
			taken, at = draw(s.taken[:0], at, c.count, step, random)
			s.unite(c, taken, coins)
		}
	}
}

// byGaps draws from the places at to end-1, each with the given intensity, until taken is full. It
// returns where to go on. It jumps from each place that it takes to the next.
func byGaps(taken []int32, at, end int, intensity float64, random *rand.Rand) ([]int32, int) {
	for mean := 1 / intensity; len(taken) < cap(taken); at++ {
		gap := random.ExpFloat64() * mean
		if !(gap < float64(end-at)) {
			return taken, end
		}
		at += int(gap)
		taken = append(taken, int32(at))
	}
	return taken, at
}

// byMasks is byGaps for dense samples. It compares 64 uniform numbers at once with the probability,
// digit by digit, until all differ from it.
func byMasks(taken []int32, at, end int, intensity float64, random *rand.Rand) ([]int32, int) {
	p, key := uint64(-math.Expm1(-intensity)*(1<<63))<<1, rng.Key(random.Uint64())
	for ; at < end && len(taken)+64 <= cap(taken); at += 64 {
		below, equal := uint64(0), ^uint64(0)>>(64-min(64, end-at))
		for digits, word := p, uint64(at); equal != 0 && digits != 0; digits, word = digits<<1, word+1 {
			digit := uint64(int64(digits) >> 63)
			differ := equal & (key.Bits(word) ^ digit)
			below, equal = below|differ&digit, equal&^differ
		}
		for ; below != 0; below &= below - 1 {
			taken = append(taken, int32(at+bits.TrailingZeros64(below)))
		}
	}
	return taken, at
}

// unite takes places in the class. It first sifts them without a branch, so that its reads overlap.
func (s *sampler) unite(c *weightClass, taken []int32, coins rng.Key) {
	_, heads, weights := s.graph.Rows()
	if c.ids != nil {
		for k, i := range taken {
			// Lighter edges are thinned by one coin each, whichever sample meets them.
			id := c.ids[i]
			taken[k] = id | int32(int64(math.Float64bits(weights[id]-coins.Float(uint64(id))*c.heaviest))>>63)
		}
		count := 0
		for _, id := range taken {
			taken[count] = id
			count += int(uint32(^id) >> 31)
		}
		taken = taken[:count]
	}
	tails, parts, sets, ends := *s.tails, s.parts, s.sets, s.ends[:len(taken)]
	for k, id := range taken {
		ends[k] = pair{tails.of(id), heads[id]}
	}
	for ; len(ends) > 0; ends = ends[min(64, len(ends)):] {
		open := uint64(0)
		for k, e := range ends[:min(64, len(ends))] {
			open |= (differs(sets.Parent(e.u), sets.Parent(e.v)) &^ differs(parts[e.u], parts[e.v])) << (k & 63)
		}
		for ; open != 0; open &= open - 1 {
			if e := ends[bits.TrailingZeros64(open)]; sets.Union(e.u, e.v) {
				s.joins--
			}
		}
	}
}

// differs is 1 if two numbers that are not negative differ, and else 0.
func differs(a, b int32) uint64 { return uint64(uint32(-(a ^ b)) >> 31) }

// tails finds the lower end of an edge from its id, in two bits an edge.
type tails struct {
	rows  []int32 // those that are not empty
	words []tailWord
}

// tailWord covers 64 edges.
type tailWord struct {
	first  uint64 // the edges that begin a row
	before int32  // how many earlier ones do
}

func newTails(g *csr.Graph) *tails {
	start, _, _ := g.Rows()
	t := &tails{make([]int32, 0, g.N()), make([]tailWord, g.M()/64+1)}
	for u := range int32(g.N()) {
		if id := start[u]; id < start[u+1] {
			t.rows = append(t.rows, u)
			t.words[id/64].first |= 1 << (id % 64)
		}
	}
	for i, w := range t.words[:len(t.words)-1] {
		t.words[i+1].before = w.before + int32(bits.OnesCount64(w.first))
	}
	return t
}

func (t *tails) of(id int32) int32 {
	w := t.words[id>>6]
	return t.rows[int(w.before)+bits.OnesCount64(w.first<<(^id&63))-1]
}
