package mergerule

// Directions says what use arcs make of their direction.
type Directions struct {
	Up, Down bool // some arc leads to a higher vertex, or to a lower
	Mutual   bool // some pair has arcs both ways
	Uneven   bool // some pair weighs more one way than the other
}

// Directions surveys the arcs, which Merge must not have merged yet.
func (r *Rows) Directions() (d Directions) {
	sums := make([][2]float64, len(r.Start)-1) // by higher end and direction
	for u := range sums {
		from, to := r.Start[u], r.Start[u+1]
		for i := from; i < to; i++ {
			slot := uint32(r.Heads[i])
			switch sum := &sums[slot>>1][slot&1]; {
			case r.Unweighted:
				*sum = 1
			case r.Weights == nil:
				*sum++
			default:
				*sum = min(*sum+r.Weights[i], Uncuttable)
			}
		}
		for _, slot := range r.Heads[from:to] {
			pair := &sums[uint32(slot)>>1]
			up, down := pair[0] > 0, pair[1] > 0
			d = Directions{d.Up || up, d.Down || down, d.Mutual || up && down, d.Uneven || differ(pair[0], pair[1])}
			*pair = [2]float64{}
		}
	}
	return d
}
