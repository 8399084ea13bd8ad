package optimise

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
)

// A Thinner lets the weights choose the edges. Beside the pull of the thermal probe's two barriers, each weight
// feels a price that is concave in its edge's share w·R. So a light edge that others can stand in for fades, and
// leaves. The price rises while there is room, and falls while there is none.
type Thinner struct {
	o           *Optimiser
	start       *Subgraph // with the weights that the last round left, and 0 for the edges that it dropped
	resistances []float64 // of those edges in G, roughly
	price       float64
}

// A Round is one run of thinning.
type Round struct {
	Steps int
	Rate  float64 // the most that the logarithm of a weight changes at a time, at first
	Error float64 // to end near; under a budget, about the one expected
	Edges int     // to end with, under a budget; otherwise 0
}

// FirstRound returns the round to start with.
func FirstRound(steps int, e float64, edges int) Round {
	return Round{steps, thinRate * math.Pow(min(1, 2*e), rateByError) * math.Pow(usualRound/float64(steps), rateBySteps), e, edges}
}

// Gentler returns a round to follow the first.
func (r Round) Gentler() Round { return Round{r.Steps / 2, r.Rate * laterRate, r.Error, r.Edges} }

// NewThinner takes over a measured subgraph whose factor is Full and suits G. It estimates resistances from
// random potentials of that factor, within what the degrees prove.
func (o *Optimiser) NewThinner(s *Subgraph) *Thinner {
	p, ruler, resistances := o.Pencil(s, "thinning"), cholesky.Ruler{Factor: s.Factor}, make([]float64, len(s.Weights))
	x := p.Scratch(1)[0]
	for range resistanceBlocks {
		p.Randomise(x, o.nextKey())
		for id, square := range cholesky.Rows(&ruler, &s.h.Upper, 0, len(x), x) {
			resistances[id] += (square[0] + square[1]) * trueResistance / (resistanceBlocks * kernel.Width)
		}
	}
	degrees := s.Graph().Degrees()
	s.Graph().Each(func(id, u, v int32, w float64) {
		resistances[id] = max(sample.Floor(w/degrees[u], w/degrees[v])/w, min(1/w, resistances[id]))
	})
	return &Thinner{o, s, resistances, firstPrice}
}

// thinning is the state of one round.
type thinning struct {
	*thermal[float64]
	Round
	ids         []int32 // in the start, of the edges that are left
	resistances []float64
	grace       float64 // the share below which an edge leaves while those that came back have their chance; else +Inf
}

// Thin runs a round, and returns a measured subgraph. That may be above the error asked for, or even have
// lost a component's link.
func (th *Thinner) Thin(ctx context.Context, round Round) (*Subgraph, error) {
	t, err := th.begin(ctx, round)
	if err != nil {
		return nil, err
	}
	// Near 1, the same change of the error is a far larger one of the condition number. This is 1 at 1/2.
	s, unit := t.s, round.Error*(1-round.Error*round.Error)*8/3
	firstError, firstSize := s.Error(), max(float64(round.Edges), t.softCount())
	for step := range round.Steps {
		done := float64(step) / float64(round.Steps)
		distance := unit * (thinHottest + (thinCoolest-thinHottest)*done)
		if _, err := t.step(ctx, distance); err != nil {
			return nil, err
		} else if step < 2*warmUp || step%2 != 0 {
			continue
		}
		highG, lowG := t.inG.Sums()
		highH, lowH := t.inH.Sums()
		high, low := highH/highG, lowH/lowG
		if !(low > 0 && high < math.Inf(1)) {
			break
		}
		// The goal comes nearer by degrees, so that the price has no jolt to answer.
		way, room := min(1, done/approach), 0.0
		if round.Edges > 0 {
			room = (math.Log(t.softCount()/firstSize) - way*math.Log(float64(round.Edges)/firstSize)) / sizeRoom
		} else {
			aim := round.Error - hotMargin*unit*(1-done)
			room = (aim + (1-way)*min(0, firstError-aim) - distance - Centred(low, high)) / (errorRoom * unit)
		}
		if done > graceShare {
			t.grace = math.Inf(1)
		}
		room = min(1, max(leastRoom, room))
		th.price = min(highestPrice, max(lowestPrice, th.price*math.Exp(priceDrift/float64(round.Steps)*room)))
		price := th.price * math.Exp(priceLead*room)
		if done > lastDrop {
			price = 0
		}
		faded := t.move(round.Rate*(1-done), price, math.Pow(2/(high+low), centring))
		switch size := len(s.Weights); {
		case size <= round.Edges:
		case done > lastDrop && round.Edges > 0:
			t.dropBelow(math.Inf(1))
		case done <= lastDrop && (faded > dropBatch*float64(size) || faded > 0 && done > lastDrop-4/float64(round.Steps)):
			t.dropBelow(t.leavingShare())
		}
	}
	err = th.o.Measure(ctx, s)
	clear(th.start.Weights)
	for i, id := range t.ids {
		th.start.Weights[id] = s.Weights[i]
	}
	th.start.Ratios = s.Ratios
	return s, err
}

// begin goes on from the last round. The edges that had left come back with hardly any weight, and will stay only
// where they are missed.
func (th *Thinner) begin(ctx context.Context, round Round) (*thinning, error) {
	s := new(*th.start)
	ids := csr.Identity(len(s.Weights))
	s.Keep(ids)
	t := &thinning{newThermal[float64](th.o, s, th.o.Pencil(s, "thinning"), thinMomentum), round, ids, th.resistances, math.Inf(1)}
	for id, w := range s.Weights {
		if w == 0 {
			t.grace = t.leavingShare()
			s.Weights[id] = returning * t.grace / t.resistances[id]
		}
	}
	s.h.Refresh()
	// H will change, so the stride comes from G: either barrier's form is at most 2ε times G's.
	stiffest, err := t.stiffest(ctx, th.o.G, thinPowerSteps)
	stride := safeHigh / (stiffest * 2 * max(round.Error, s.Error()))
	t.stride = [2]float64{stride, stride}
	t.redraw()
	return t, err
}

// meanShare is what the shares would be if they were equal, as they add up to about the vertices.
func (t *thinning) meanShare() float64 { return float64(t.s.Factor.Free()) / float64(len(t.ids)) }

func (t *thinning) leavingShare() float64 {
	return min(leavingOfMean*t.meanShare(), leavingOfError*t.Error, t.grace)
}

func (t *thinning) share(id int32) float64 { return t.s.Weights[id] * t.resistances[id] }

// move changes each weight, and returns how many edges have faded enough to leave.
func (t *thinning) move(rate, price, centre float64) float64 {
	s, rows := t.s, &t.s.h.Upper
	defer s.h.Refresh()
	high, low := t.inH.Sums()
	perVertex, knee, least := 1/float64(s.Factor.Free()), priceKnee*t.meanShare(), t.leavingShare()
	rulers := slices.Repeat([]cholesky.Ruler{{Factor: s.Factor}}, passes.Workers(len(s.X)))
	return passes.SweepWith(rulers, len(s.X), func(ruler *cholesky.Ruler, lo, hi int) (faded passes.Sums) {
		first := rows.Start[lo]
		for i, square := range cholesky.Rows(ruler, rows, lo, hi, s.X) {
			w, share := &s.Weights[first+int32(i)], t.share(first+int32(i))
			down, up, slope := *w*square[bounds.High]/high, *w*square[bounds.Low]/low, knee/(share+knee)
			cost := price * slope * slope * share * perVertex
			// The last term slows an edge that no vector stretches, as its gradient is noise.
			if *w *= centre * (1 + rate*(up-down-cost)/(up+down+cost+share*perVertex)); share < least {
				faded[0][0]++
			}
		}
		return faded
	})[0][0]
}

// softCount is the edges that are not fading, which leads their number by many steps.
func (t *thinning) softCount() (count float64) {
	fading := fadingOfMean * t.meanShare()
	for id := range int32(len(t.ids)) {
		count += min(1, t.share(id)/fading)
	}
	return count
}

// dropBelow drops the edges with less than a share, the least first, but no more than a budget asks for.
func (t *thinning) dropBelow(least float64) {
	ids := slices.DeleteFunc(csr.Identity(len(t.ids)), func(id int32) bool { return t.share(id) < least })
	if len(ids) < t.Edges {
		ids = csr.Identity(len(t.ids))
		slices.SortStableFunc(ids, func(a, b int32) int { return cmp.Compare(t.share(b), t.share(a)) })
		ids = ids[:t.Edges]
		slices.Sort(ids)
	}
	t.s.Keep(ids)
	t.H, t.ids, t.resistances = t.s.h, picked(t.ids, ids), picked(t.resistances, ids)
}
