package graphio

import "math"

// A block is a run of consecutive arcs of a file, with the rules for single weights applied.
//
// Loops are not edges: they only say that a vertex exists. An entry that is dropped leaves a loop
// at each of its ends.
type block struct {
	ends    []key     // the tail and the head of each arc
	weights []float64 // one for each arc, or none in a file without weights
	tally   tally

	unknown [][]byte    // the names that have no key yet
	err     *ParseError // the fault that ended the block

	negative *ParseError // the first negative weight that was refused
	diagonal bool        // some loop has a positive weight
}

// tally counts a file's entries, and those of them that are not taken as they stand.
type tally struct {
	entries, loops, zeros, negatives int
	lookalikes                       int // comments that would also do as entries
	unstated, otherAttributes        int // dictionaries without a weight, and those of them that are not empty
}

func (t *tally) add(o tally) {
	t.entries += o.entries
	t.loops += o.loops
	t.zeros += o.zeros
	t.negatives += o.negatives
	t.lookalikes += o.lookalikes
	t.unstated += o.unstated
	t.otherAttributes += o.otherAttributes
}

// noneStated reports whether the entries are dictionaries of which none had a weight after all.
func (t tally) noneStated() bool { return t.unstated == t.entries }

func (t tally) warnings(opts *ReadOptions) (list []string) {
	if t.loops > 0 && !opts.isLaplacian() {
		list = append(list, "dropped "+count(t.loops, "self-loop", "self-loops"))
	}
	if t.zeros > 0 {
		list = append(list, "dropped "+count(t.zeros, "entry", "entries")+" of weight zero")
	}
	if t.negatives > 0 {
		verb := "dropped "
		if opts.Negative == NegativeAbs {
			verb = "took the absolute value of "
		}
		list = append(list, verb+count(t.negatives, "negative weight", "negative weights"))
	}
	if t.lookalikes > 0 {
		list = append(list, "skipped "+count(t.lookalikes, "comment that looks like an edge", "comments that look like edges")+"; quote a name that starts with # or %")
	}
	return list
}

// addUnweighted adds an entry of a file without weights.
func (b *block) addUnweighted(u, v key) {
	b.tally.entries++
	if u == v {
		b.tally.loops++
	}
	b.ends = append(b.ends, u, v)
}

// addWeighted adds an entry from the given line, or records why it cannot.
func (b *block) addWeighted(u, v key, value float64, line int, opts *ReadOptions) {
	if u != v && value != 0 {
		opts.settleLaplacian(value)
	}
	b.tally.entries++
	w, keep := value, true
	if opts.Laplacian {
		w = -w
	}
	switch {
	case u == v:
		b.tally.loops++
		w, b.diagonal = 0, b.diagonal || w > 0
	case math.IsNaN(w) || math.IsInf(w, 0):
		b.fail(line, fault("correct or remove the entry", "the weight is %v, and must be finite", value))
		keep = false
	case w == 0:
		if w, keep = 0, opts.Lengths; !keep { // w may have been -0
			b.tally.zeros++
		}
	case w < 0:
		b.tally.negatives++
		w, keep = -w, opts.Negative == NegativeAbs
		if opts.Negative == "" && b.negative == nil {
			cause := "the weight %v is negative"
			if opts.Laplacian {
				cause = "the off-diagonal entry %v of a Laplacian is positive"
			}
			b.negative = fault("pass --negative drop to leave such entries out, or --negative abs to take their absolute values", cause, value)
			b.negative.Line = line
		}
	}
	if keep {
		b.ends, b.weights = append(b.ends, u, v), append(b.weights, w)
	} else {
		b.ends, b.weights = append(b.ends, u, u, v, v), append(b.weights, 0, 0)
	}
}

func (b *block) fail(line int, err *ParseError) {
	b.err, err.Line = err, line
}

// firstError returns the earliest fault. A negative weight does not end a block, so that the
// entries around it can show whether the matrix is a Laplacian.
func (b *block) firstError() *ParseError {
	if b.negative == nil {
		return b.err
	}
	if t := b.tally; b.diagonal && t.entries == t.loops+t.zeros+t.negatives {
		b.negative.WayOut = "the matrix looks like a Laplacian: pass --laplacian to read it as one, or else --negative drop or --negative abs"
	}
	return b.negative
}
