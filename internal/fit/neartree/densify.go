package neartree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// With A = L_H⁻¹·L_G, adding an edge of weight w lowers the trace of A² in proportion to about
// w·d²/(1 + w·R). Here R is the resistance between its ends in H, and d² the mean squared difference
// across it of vectors with covariance A²·L_H⁻¹. Random potentials estimate R, and the same after one
// tilt give d².

const (
	// With a share x of the rounds left, H has firstShare^(x^easing) of its extra edges. So the first
	// rounds are small, as they mend what is large, and so are the last, which mend what chance has missed.
	firstShare, easing = 0.05, 2.5
	// A round stops early at an edge with this share of the gain that it would have stopped at,
	// had it skipped none. The next round knows better what is left to mend.
	leastGain = 0.6
	// spareRounds make up for that. Later ones skip nothing.
	spareRounds = 4
)

// candidate is an edge that H lacks.
type candidate struct {
	id, u, v int32
	gain     float64
}

// densify adds edges to h until it has the budget.
func (b *Builder) densify(ctx context.Context, h subgraph, budget int, plan Plan) (subgraph, error) {
	forest, extra := h.M(), float64(budget-h.M())
	raw, tilted := make([]kernel.Block, plan.Blocks), make([]kernel.Block, plan.Blocks)
	for round, perRow := 1, 1; h.M() < budget; round++ {
		left := max(0, 1-float64(round)/float64(plan.Rounds))
		count := forest + int(math.Ceil(extra*math.Pow(firstShare, math.Pow(left, easing)))) - h.M()
		if count <= 0 {
			continue
		}
		b.Report("adding edges", int64(round-1), int64(max(round, plan.Rounds)))
		if err := b.factorise(ctx, h.Graph); err != nil {
			return h, err
		}
		for i := range raw {
			if raw[i] == nil {
				raw[i], tilted[i] = b.weak.NewBlock(), b.weak.NewBlock()
			}
			b.weak.RandomSigns(raw[i], b.nextKey())
			for x, tilts := raw[i], 1+int(float64(plan.Sharpness)*math.Pow(1-left, 4)); tilts > 0; x, tilts = tilted[i], tilts-1 {
				if _, err := b.weak.Tilt(ctx, tilted[i], x); err != nil {
					return h, err
				}
			}
		}
		list := b.candidates(h, raw, tilted, perRow)
		if len(list) < 2*count {
			perRow = min(2*perRow, h.N())
		}
		list = best(list, count)
		if round <= plan.Rounds+spareRounds {
			list = distinct(list, count, h.Graph, embedding{b.weak.Factor, tilted})
		}
		for _, c := range list[:min(count, len(list))] {
			h.ids = append(h.ids, c.id)
		}
		slices.Sort(h.ids)
		h.Graph = b.Graph.Subgraph(h.ids, nil)
	}
	return h, nil
}

func byGain(a, b candidate) int {
	if a.gain != b.gain {
		return cmp.Compare(b.gain, a.gain)
	}
	return int(a.id - b.id)
}

// candidates returns the best few edges that h lacks in each row of G.
func (b *Builder) candidates(h subgraph, raw, tilted []kernel.Block, perRow int) []candidate {
	const span = 64
	rows, kept := b.Graph.Upper(), h.Upper().Start
	parts := make([][]candidate, par.Chunks(h.N(), span))
	type scratch struct {
		raw, tilted cholesky.Ruler
		list        []candidate
	}
	ruler, vectors := cholesky.Ruler{Factor: b.weak.Factor}, float64(kernel.Width*len(raw))
	workers := slices.Repeat([]scratch{{raw: ruler, tilted: ruler}}, par.Workers(len(parts)))
	par.DoWith(workers, len(parts), func(own *scratch, part int) {
		lo, hi := part*span, min(h.N(), (part+1)*span)
		resistances, squares := cholesky.Rows(&own.raw, &rows, lo, hi, raw...), cholesky.Rows(&own.tilted, &rows, lo, hi, tilted...)
		list, skip := own.list[:0], h.ids[kept[lo]:]
		for u := int32(lo); u < int32(hi); u++ {
			first := len(list)
			for id := rows.Start[u]; id < rows.Start[u+1]; id++ {
				if len(skip) > 0 && skip[0] == id {
					skip = skip[1:]
					continue
				}
				w, r, d := rows.Weight(id), resistances[id-rows.Start[lo]], squares[id-rows.Start[lo]]
				c := candidate{id, u, rows.Ends[id], w * (d[0] + d[1]) / (1 + w*(r[0]+r[1])/vectors)}
				if perRow > 1 || len(list) == first {
					list = append(list, c)
				} else if c.gain > list[first].gain {
					list[first] = c
				}
			}
			if len(list) > first+perRow {
				slices.SortFunc(list[first:], byGain)
				list = list[:first+perRow]
			}
		}
		own.list, parts[part] = list, slices.Clone(list)
	})
	return slices.Concat(parts...)
}

// best sorts the candidates, without those that gain much less than the count-th.
func best(list []candidate, count int) []candidate {
	// The leading bits of a number that is not negative give it to within a sixteenth.
	const shift = 48
	bucket := func(gain float64) uint64 { return math.Float64bits(gain) >> shift }
	at := uint64(0)
	if len(list) < 1<<10 { // for so few, the table of all buckets is most of the work
		slices.SortFunc(list, byGain)
		if count <= len(list) && len(list) > 0 {
			at = bucket(list[max(0, count-1)].gain)
		}
	} else {
		sizes := make([]int32, 1<<(64-shift))
		for _, c := range list {
			sizes[bucket(c.gain)]++
		}
		at = bucket(math.MaxFloat64)
		for seen := 0; at > 0 && seen+int(sizes[at]) < count; at-- {
			seen += int(sizes[at])
		}
	}
	least := leastGain * math.Float64frombits(at<<shift)
	list = slices.DeleteFunc(list, func(c candidate) bool { return c.gain < least })
	slices.SortFunc(list, byGain)
	return list
}

// Edges that bridge the same gap in H all promise much, but one of them will do. Their ends lie near
// each other in the embedding by the tilted vectors, and their differences are nearly parallel.
const (
	// reach is the radius around an end in which edges are compared, as a share of the edge's own length.
	reach = 0.35
	// served, times the vertices for each edge of the round, is the most vertices that it takes in.
	// So a long gap gets several edges.
	served = 2
	// parallel is the cosine above which two edges count as one.
	parallel = 0.5
	// mostClaims on one vertex keep a round linear in time.
	mostClaims = 3
)

// embedding places each vertex by its values in some blocks.
type embedding struct {
	factor *cholesky.Factor
	blocks []kernel.Block
}

// inner returns the inner product of the differences from u to v and from s to t.
func (e embedding) inner(u, v, s, t int32) (sum float64) {
	for _, x := range e.blocks {
		first, second := e.factor.Difference(x, u, v), e.factor.Difference(x, s, t)
		for k := range first {
			sum += first[k] * second[k]
		}
	}
	return sum
}

// square returns the squared distance from u to v.
func (e embedding) square(u, v int32) (sum float64) {
	if !e.factor.Plain() {
		return e.inner(u, v, u, v)
	}
	for _, x := range e.blocks {
		a, b := &x[u], &x[v]
		for k := range a {
			sum += (a[k] - b[k]) * (a[k] - b[k])
		}
	}
	return sum
}

// distinct returns up to count of the candidates, in order, without those that do an earlier one's job.
func distinct(list []candidate, count int, h *csr.Graph, e embedding) (chosen []candidate) {
	var squares []float64                      // the lengths of the chosen
	claims := make([][mostClaims]int32, h.N()) // by the chosen, counted from 1
	claim := func(v int32) bool {
		for i, by := range claims[v] {
			if by == 0 || int(by) == len(chosen) {
				claims[v][i] = int32(len(chosen))
				return by == 0
			}
		}
		return false
	}
	sides, queue := [2]csr.Half{h.Upper(), h.Upper().Lower()}, []int32{}
	for _, c := range list {
		if len(chosen) == count {
			break
		}
		square := e.square(c.u, c.v)
		twin := func(by int32) bool {
			return by > 0 && math.Abs(e.inner(c.u, c.v, chosen[by-1].u, chosen[by-1].v)) > parallel*math.Sqrt(square)*math.Sqrt(squares[by-1])
		}
		if slices.ContainsFunc(claims[c.u][:], twin) || slices.ContainsFunc(claims[c.v][:], twin) {
			continue
		}
		chosen, squares = append(chosen, c), append(squares, square)
		for _, end := range [2]int32{c.u, c.v} {
			if queue = queue[:0]; claim(end) {
				queue = append(queue, end)
			}
			for at := 0; at < len(queue) && len(queue) < served*h.N()/count; at++ {
				for s := range sides {
					for _, v := range sides[s].Row(queue[at]) {
						if claims[v][mostClaims-1] == 0 && e.square(v, end) < reach*reach*square && claim(v) {
							queue = append(queue, v)
						}
					}
				}
			}
		}
	}
	return chosen
}
