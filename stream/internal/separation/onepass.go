package separation

import (
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// K, and the factor without its 1/ε². Each method's factor is chosen to leave a spectral error of
// at most 0.2 before shrinking, at ε = 0.5 on the shuffled geometric graph of bench's section stream-cuts.
// K was not varied. This one leaves 0.15 with 144 edges a vertex, and half of it 0.21 with 83.
const (
	onePassRounds = 2
	onePassFactor = 4
)

// OnePass is Algorithm 3. An edge takes O(log(K·levels)) finds, and a vertex 4K bytes a level.
func OnePass(pass Pass, c *Config) (*Sample, error) {
	s, o := newSample(c), newOnline(c, c.Key.Sub(0), onePassFactor)
	err := pass.each(func(at uint64, e csr.Edge) error {
		p, err := o.add(at, e)
		if err != nil {
			return err
		}
		if p, err = s.see(e, p); err != nil || c.Key.Sub(1).Float(at) >= p {
			return err
		}
		return s.keep(e, p)
	})
	if err != nil {
		return nil, err
	}
	return s, o.release()
}

// online is the state of Algorithm 3.
type online struct {
	ladder
	unit
	config   *Config
	key      rng.Key
	measured float64
	vertices int     // so far
	factor   float64 // for that many
}

func newOnline(c *Config, key rng.Key, measured float64) *online {
	return &online{ladder: ladder{rounds: 1, reserve: c.Reserve}, config: c, key: key, measured: measured}
}

// add is steps 3 and 4: it returns the edge's z′, without the cap of 1.
func (o *online) add(at uint64, e csr.Edge) (float64, error) {
	if int(e.V) >= o.vertices {
		o.vertices = int(e.V) + 1
		o.factor = o.config.factor(o.measured, fourRho, o.vertices)
		if err := o.deepen(o.config.rounds(onePassRounds, o.vertices)); err != nil {
			return 0, err
		}
	}
	r := o.measure(e.W)
	if err := o.admit(e, r); err != nil {
		return 0, err
	}
	// Theorem 4.4: the rungs that join the ends already need no coin, nor do those past the first tails.
	for j := o.search(e, 0, 1); ; j++ {
		level := o.level(j)
		chance := r.at(level)
		if chance < 1 && o.coin(at, level, j%o.rounds) >= chance {
			return o.factor * chance, nil
		}
		if err := o.reach(j); err != nil {
			return 0, err
		}
		o.rungs[j].Union(e.U, e.V)
	}
}

// coin returns the uniform number behind A′ for an edge, a level and a round, of which there are
// fewer than 256.
func (o *online) coin(at uint64, level, round int) float64 {
	return o.key.Sub(at).Float(uint64(level<<8 | round))
}
