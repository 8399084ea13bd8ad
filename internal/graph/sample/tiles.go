package sample

import (
	"math/bits"

	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// The loops over a pool read and change both ends of each candidate. To run them on all cores, the
// vertices are cut into bands, and the candidates into a tile for each pair of bands. Tiles that share
// no band run at the same time, in rounds that depend on the pool alone.

type tiles struct {
	bands int   // a power of two
	scale int64 // turns a vertex into its band, times 2^40
	start []int // of the tile (i, j) at i·bands + j, for i ≤ j
}

func (t *tiles) bandOf(v int32) int { return int(int64(v) * t.scale >> 40) }

func (t *tiles) of(c *Candidate) int { return t.bandOf(c.U)*t.bands + t.bandOf(c.V) }

// arrange makes the lists the pool's candidates.
func (p *Pool) arrange(lists [][]Candidate) {
	total := 0
	for _, list := range lists {
		total += len(list)
	}
	t := &p.tiles
	// A tile keeps some thousands of candidates.
	t.bands = 1 << min(5, bits.Len(uint(total>>12))/2)
	t.scale, t.start = int64(t.bands)<<40/int64(max(1, len(p.Degrees))), make([]int, t.bands*t.bands+1)
	next := make([][]int, len(lists))
	par.Do(len(lists), func(i int) {
		next[i] = make([]int, t.bands*t.bands)
		for j := range lists[i] {
			next[i][t.of(&lists[i][j])]++
		}
	})
	for tile := range t.bands * t.bands {
		at := t.start[tile]
		for _, counts := range next {
			counts[tile], at = at, at+counts[tile]
		}
		t.start[tile+1] = at
	}
	p.Candidates = large.Make[Candidate](total)
	par.Do(len(lists), func(i int) {
		for j := range lists[i] {
			at := &next[i][t.of(&lists[i][j])]
			p.Candidates[*at] = lists[i][j]
			*at++
		}
	})
}

// each calls fn for every tile, with its number and its range of candidates. Calls that run at the
// same time share no vertex.
func (t *tiles) each(fn func(tile, lo, hi int)) {
	var round []int
	for partner := range t.bands {
		round = round[:0]
		for i := range t.bands {
			if tile := i*t.bands + (i ^ partner); t.start[tile] < t.start[tile+1] {
				round = append(round, tile)
			}
		}
		par.Do(len(round), func(i int) { fn(round[i], t.start[round[i]], t.start[round[i]+1]) })
	}
}

// eachBand calls fn, on all cores, with the candidates whose lower ends are in one band.
func (t *tiles) eachBand(fn func(lo, hi int)) {
	par.Do(t.bands, func(i int) { fn(t.start[i*t.bands], t.start[(i+1)*t.bands]) })
}
