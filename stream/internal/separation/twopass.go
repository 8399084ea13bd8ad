package separation

import (
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

// twoPassFactor is the factor of both samplers, measured as for OnePass. It leaves an error of 0.13 with 145
// edges a vertex, and half of it only just 0.20, with 68.
const twoPassFactor = 5

// coarseness is the number of levels at which the binary search of the second pass stops, so that
// the paper's n^δ is 2.
const coarseness = 2

// TwoPass is Section 5. The first pass runs Algorithm 3 on a share 4/log n of the edges. The second
// samples every edge by the partitions that this leaves, and gives the sample to Algorithm 3 afresh.
func TwoPass(pass Pass, c *Config) (*Sample, error) {
	first, n, share := newOnline(c, c.Key.Sub(0), 0), 0, 1.0
	err := pass.each(func(at uint64, e csr.Edge) (err error) {
		if int(e.V) >= n {
			n = int(e.V) + 1
			share = 4 / math.Log2(float64(n))
		}
		if c.Key.Sub(1).Float(at) < share {
			_, err = first.add(at, e)
		}
		return err
	})
	if err != nil {
		return nil, err
	}

	s, second, factor := newSample(c), newOnline(c, c.Key.Sub(2), twoPassFactor), c.factor(twoPassFactor, rho, n)
	err = pass.each(func(at uint64, e csr.Edge) error {
		p := 1.0
		if first.connects(e) {
			p = factor * first.measure(e.W).at(first.coarseLevel(e))
		}
		forest := s.forest
		p, err := s.see(e, p)
		if err != nil || c.Key.Sub(3).Float(at) >= p {
			return err
		}
		q, err := second.add(at, csr.Edge{U: e.U, V: e.V, W: e.W / p})
		if err != nil {
			return err
		}
		if q = min(q, 1); s.forest > forest || overflows(e.W, p*q) {
			q = 1
		}
		if s.Exact = s.Exact && q == 1; c.Key.Sub(4).Float(at) >= q {
			return nil
		}
		return s.keep(e, p*q)
	})
	if err == nil {
		err = first.release()
	}
	if err != nil {
		return nil, err
	}
	return s, second.release()
}

// coarseLevel returns the lowest level that may be the first to separate the edge's ends, after a
// search among the multiples of coarseness alone.
func (d *ladder) coarseLevel(e csr.Edge) int {
	skip := (-d.low%coarseness + coarseness) % coarseness
	return d.level(d.search(e, (skip+1)*d.rounds-1, coarseness*d.rounds)) - (coarseness - 1)
}
