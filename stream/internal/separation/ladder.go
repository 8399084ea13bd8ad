package separation

import (
	"slices"
	"sort"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// ladder is a chain of partitions, each a refinement of the one before: the paper's D_J. Rung j
// belongs to level low + j/rounds.
//
// Levels below low are certain of every edge so far, so they all equal base. Rungs above the last
// have joined nothing. Neither kind is stored.
type ladder struct {
	base    unionfind.Sets // the components of the edges so far
	rungs   []unionfind.Sets
	low     int
	rounds  int
	reserve func(bytes int64) error
}

const bytesPerEntry = 4

func joined(s unionfind.Sets, e csr.Edge) bool { return s.Find(e.U) == s.Find(e.V) }

func (d *ladder) level(rung int) int { return d.low + rung/d.rounds }

// bytes returns the size of so many partitions.
func (d *ladder) bytes(count int) int64 { return bytesPerEntry * int64(count) * int64(len(d.base)) }

// release gives the ladder's memory back.
func (d *ladder) release() error {
	bytes := d.bytes(len(d.rungs) + 1)
	d.base, d.rungs = nil, nil
	return d.reserve(-bytes)
}

// cover makes room for the vertex v.
func (d *ladder) cover(v int32) error {
	if int(v) < len(d.base) {
		return nil
	}
	n := min(max(int(v)+1, len(d.base)+len(d.base)/4), csr.MaxSize)
	if err := d.reserve(bytesPerEntry * int64(len(d.rungs)+1) * int64(n-len(d.base))); err != nil {
		return err
	}
	widen := func(s unionfind.Sets) unionfind.Sets {
		wider := unionfind.New(n)
		copy(wider, s)
		return wider
	}
	d.base = widen(d.base)
	for j, s := range d.rungs {
		d.rungs[j] = widen(s)
	}
	return nil
}

// admit stores every level that is not certain of the edge, and adds it to all those below.
func (d *ladder) admit(e csr.Edge, r ratio) error {
	if d.base == nil {
		d.low = r.exponent
	}
	if err := d.cover(e.V); err != nil {
		return err
	}
	if r.exponent < d.low {
		if err := d.insert(0, (d.low-r.exponent)*d.rounds, d.base); err != nil {
			return err
		}
		d.low = r.exponent
	}
	d.base.Union(e.U, e.V)
	return nil
}

// insert puts copies of a partition before rung j.
func (d *ladder) insert(j, count int, s unionfind.Sets) error {
	if err := d.reserve(d.bytes(count)); err != nil {
		return err
	}
	copies := make([]unionfind.Sets, count)
	for i := range copies {
		copies[i] = slices.Clone(s)
	}
	d.rungs = slices.Insert(d.rungs, j, copies...)
	return nil
}

// reach stores the rungs up to j.
func (d *ladder) reach(j int) error {
	for len(d.rungs) <= j {
		if err := d.reserve(d.bytes(1)); err != nil {
			return err
		}
		d.rungs = append(d.rungs, unionfind.New(len(d.base)))
	}
	return nil
}

// deepen gives each level more rounds. A new rung starts as a copy of the next finer one, which
// keeps the chain nested and can only lower an estimate of strength.
func (d *ladder) deepen(rounds int) error {
	for j := (len(d.rungs) - 1) / d.rounds * d.rounds; j > 0 && rounds > d.rounds; j -= d.rounds {
		if err := d.insert(j, rounds-d.rounds, d.rungs[j]); err != nil {
			return err
		}
	}
	d.rounds = rounds
	return nil
}

// search looks at the rungs first, first+step and so on, and returns the first of them that
// separates the edge's ends. They are nested, so it bisects.
func (d *ladder) search(e csr.Edge, first, step int) int {
	count := (len(d.rungs) - first + step - 1) / step
	return first + step*sort.Search(count, func(i int) bool { return !joined(d.rungs[first+i*step], e) })
}

// connects reports whether the edges that the ladder has seen join the edge's ends at all.
func (d *ladder) connects(e csr.Edge) bool { return int(e.V) < len(d.base) && joined(d.base, e) }
