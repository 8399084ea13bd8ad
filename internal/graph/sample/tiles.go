package sample

import (
	"math/bits"
	"sort"

	"github.com/specsparse/specsparse/internal/sys/par"
)

// The loops over a pool read and change both ends of each candidate. To run them on all cores, the
// vertices are cut into bands, and the candidates into a tile for each pair of bands. Tiles that share
// no band run at the same time, in rounds that depend on the pool alone.

type tiles struct {
	bands  int       // a power of two
	scale  int64     // turns a vertex into its band, times 2^40
	pieces [][]piece // of the tile (i, j) at i·bands + j, for i ≤ j
	size   int       // the candidates in all of them
}

// piece is some candidates of a tile. They stay in the list in which they were found, as a copy would double the pool's memory.
type piece struct {
	candidates []Candidate
	first      int // the number of the first among all
}

// mostBands give a thousand tasks to a loop.
const mostBands = 32

// newTiles returns empty ones that will keep some thousands of the expected candidates each.
func newTiles(vertices int, expected float64) tiles {
	bands := min(mostBands, 1<<(bits.Len64(uint64(expected)>>12)/2))
	return tiles{bands: bands, scale: int64(bands) << 40 / int64(max(1, vertices)), pieces: make([][]piece, bands*bands)}
}

func (t *tiles) bandOf(v int32) int { return int(int64(v) * t.scale >> 40) }

func (t *tiles) of(c *Candidate) int { return t.bandOf(c.U)*t.bands + t.bandOf(c.V) }

// sorted returns a copy of the list, by tile.
func (t *tiles) sorted(list []Candidate) []Candidate {
	var next [mostBands*mostBands + 1]int
	for i := range list {
		next[t.of(&list[i])+1]++
	}
	for tile := range t.bands * t.bands {
		next[tile+1] += next[tile]
	}
	sorted := make([]Candidate, len(list))
	for i := range list {
		at := &next[t.of(&list[i])]
		sorted[*at] = list[i]
		*at++
	}
	return sorted
}

// add adopts a sorted list.
func (t *tiles) add(list []Candidate) {
	for len(list) > 0 {
		tile := t.of(&list[0])
		count := sort.Search(len(list), func(i int) bool { return t.of(&list[i]) > tile })
		t.pieces[tile], t.size, list = append(t.pieces[tile], piece{list[:count], t.size}), t.size+count, list[count:]
	}
}

// all yields the pieces, one tile after another.
func (t *tiles) all(yield func(piece) bool) {
	for _, pieces := range t.pieces {
		for _, p := range pieces {
			if !yield(p) {
				return
			}
		}
	}
}

// each calls fn for every piece, with the number of its tile. Calls that run at the same time share no vertex.
func (t *tiles) each(fn func(tile int, p piece)) {
	var round []int
	for partner := range t.bands {
		round = round[:0]
		for i := range t.bands {
			if tile := i*t.bands + (i ^ partner); len(t.pieces[tile]) > 0 {
				round = append(round, tile)
			}
		}
		par.Do(len(round), func(i int) {
			for _, p := range t.pieces[round[i]] {
				fn(round[i], p)
			}
		})
	}
}

// eachByBand calls fn for every piece. Calls that run at the same time share no lower end.
func (t *tiles) eachByBand(fn func(p piece)) {
	par.Do(t.bands, func(i int) {
		for _, pieces := range t.pieces[i*t.bands : (i+1)*t.bands] {
			for _, p := range pieces {
				fn(p)
			}
		}
	})
}
