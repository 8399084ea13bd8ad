package separation

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// K and the factor, measured as for OnePass. This one leaves an error of 0.20 with 57 edges a vertex, and half
// of it 0.29 with 28.
const (
	multiPassRounds = 3
	multiPassFactor = 12
)

// MultiPass is Algorithm 2: K passes that each split every level once, and one that samples. Only
// two rounds' partitions are held, so a vertex takes 8 bytes a level.
func MultiPass(pass Pass, c *Config) (*Sample, error) {
	var (
		u    unit
		last *ladder
		n    int
	)
	for round := 0; round < c.rounds(multiPassRounds, n); round++ {
		next, key := &ladder{rounds: 1, reserve: c.Reserve}, c.Key.Sub(uint64(round+1))
		err := pass.each(func(at uint64, e csr.Edge) error {
			n = max(n, int(e.V)+1)
			return next.split(last, e, u.measure(e.W), key.Float(at))
		})
		if err == nil && last != nil {
			err = last.release()
		}
		if err != nil {
			return nil, err
		}
		last = next
	}

	s, factor, key := newSample(c), c.factor(multiPassFactor, fourRho, n), c.Key.Sub(0)
	err := pass.each(func(at uint64, e csr.Edge) error {
		p := 1.0
		if last.connects(e) {
			p = factor * u.measure(e.W).at(last.level(last.search(e, 0, 1)))
		}
		p, err := s.see(e, p)
		if err != nil || key.Float(at) >= p {
			return err
		}
		return s.keep(e, p)
	})
	if err != nil {
		return nil, err
	}
	return s, last.release()
}

// split is step 4: it adds the edge to each level at which w·rate is above the coin, and at which
// the last round, if there was one, joined its ends. One coin for all levels keeps them nested.
func (d *ladder) split(last *ladder, e csr.Edge, r ratio, coin float64) error {
	if err := d.admit(e, r); err != nil {
		return err
	}
	top := r.exponent + math.Ilogb(r.fraction/coin) - d.low
	if top < 0 || top < len(d.rungs) && joined(d.rungs[top], e) {
		return nil
	}
	if last != nil {
		if !last.connects(e) {
			return nil
		}
		top = min(top, last.level(last.search(e, 0, 1))-1-d.low)
	}
	if err := d.reach(top); err != nil {
		return err
	}
	for top >= 0 && d.rungs[top].Union(e.U, e.V) {
		top--
	}
	return nil
}
