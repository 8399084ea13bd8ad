package multigrid

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/sys/par"
)

const (
	// FinestTolerance is where the rounding of potentials to float64 gets in the way of refinement.
	FinestTolerance = 1e-13
	// One run of iterations in float32 shrinks the square of a residual by at most this.
	deepestRun = 1e-9
	// A run aims at this share of the square that it must reach, as its own residual is a little too good.
	aim = 0.25
	// fewestForBlock is the number of vectors from which a whole block costs less.
	fewestForBlock = 4
	rowsPerTask    = 1 << 11
)

// WidthFor returns how many of so many vectors to Load at once.
func WidthFor(vectors int) int {
	if vectors < fewestForBlock {
		return 1
	}
	return Width
}

// Load takes up vectors of currents with their lengths, and leaves out any whose length is given as 0. It returns
// their squares in the preconditioner's norm, which are about their energies.
func (s *Session) Load(currents [][]float64, norms []float64) []float64 {
	it := s.use(WidthFor(len(currents)))
	s.norms = append(s.norms[:0], norms...)
	par.Ranges(len(s.order), rowsPerTask, func(lo, hi int) {
		clear(it.part(it.r, lo, hi))
		for k, norm := range norms {
			for u := lo; u < hi && norm > 0; u++ {
				it.r[u*it.width+k] = float32(currents[k][s.order[u]] * (1 / norm))
			}
		}
	})
	return s.energies(it.measure())
}

// Strains returns the most energy that each vector, just loaded, would spend in one edge of a spanning forest.
func (s *Session) Strains() []float64 { return s.energies(s.strain(s.it.x)) }

func (s *Session) energies(squares lanes) []float64 {
	energies := make([]float64, len(s.norms))
	for k, norm := range s.norms {
		energies[k] = math.Abs(float64(squares[k])) * norm * norm * s.scale
	}
	return energies
}

// Correct adds to the potentials those of the loaded currents, well enough to divide each square by its excess, as
// far as float32 allows. It skips those whose excess is 0.
func (s *Session) Correct(ctx context.Context, potentials [][]float64, excesses []float64) error {
	it, goals := s.it, lanes{}
	for k, excess := range excesses {
		if goals[k] = math.MaxFloat32; excess > 0 {
			// What takes several runs is shared evenly among them.
			gain := aim / excess
			goals[k] = it.products[0][k] * float32(math.Pow(gain, 1/math.Ceil(math.Log(gain)/math.Log(deepestRun))))
		}
	}
	if err := s.run(ctx, goals, nil); err != nil {
		return err
	}
	par.Ranges(len(s.rank), rowsPerTask, func(lo, hi int) {
		for k, norm := range s.norms {
			for v := lo; v < hi && excesses[k] > 0; v++ {
				potentials[k][v] += float64(it.x[int(s.rank[v])*it.width+k]) * (norm * s.scale)
			}
		}
	})
	return nil
}
