package entry

import (
	"math"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// A Block is a run of consecutive arcs of a file, with the rules for single weights applied.
//
// Loops are not edges: they only say that a vertex exists. An entry that is dropped leaves a loop
// at each of its ends. A loop weighs 0, unless it may be on the diagonal of a Laplacian.
type Block struct {
	Ends    []Key     // the tail and the head of each arc
	Weights []float64 // one for each arc, or none in a file without weights
	Tally   tally

	Cells     []attrs.Cell // see Describe
	described []described

	Unknown [][]byte     // the names that have no key yet
	Err     *fault.Error // the fault that ended the block

	Negative *fault.Error // the first negative weight that was refused
	diagonal bool         // some loop has a positive weight
}

// tally counts a file's entries, and those of them that are not taken as they stand.
type tally struct {
	Entries, Loops, zeros, negatives int
	Lone, Floats, infinite           int // names alone on a line, whole ends with a fraction of zero, and infinite lengths
	Lookalikes                       int // comments that would also do as entries
	Unstated, OtherAttributes        int // dictionaries without a weight, and those of them that are not empty

	Diagonal float64 // the largest absolute value of a loop
}

func (t *tally) add(o tally) {
	t.Entries += o.Entries
	t.Loops += o.Loops
	t.zeros += o.zeros
	t.negatives += o.negatives
	t.Lone += o.Lone
	t.Floats += o.Floats
	t.infinite += o.infinite
	t.Lookalikes += o.Lookalikes
	t.Unstated += o.Unstated
	t.OtherAttributes += o.OtherAttributes
	t.Diagonal = max(t.Diagonal, o.Diagonal)
}

// NoneStated reports whether the entries are dictionaries of which none had a weight after all.
func (t tally) NoneStated() bool { return t.Unstated == t.Entries }

func (t tally) Warnings(opts *Options) (list []string) {
	if t.Loops > 0 && !opts.IsLaplacian() {
		list = append(list, "dropped "+fault.Count(t.Loops, "self-loop", "self-loops"))
	}
	if t.zeros > 0 {
		list = append(list, "dropped "+fault.Count(t.zeros, "entry", "entries")+" of weight zero")
	}
	if t.infinite > 0 {
		list = append(list, "read "+fault.Count(t.infinite, "infinite length", "infinite lengths")+" as no edge")
	}
	if t.Lone > 0 {
		list = append(list, "read "+fault.Count(t.Lone, "line with one name", "lines with one name")+" as a vertex and no edge; check that the file is not cut short")
	}
	if t.Floats > 0 {
		list = append(list, "read "+fault.Count(t.Floats, "end", "ends")+" spelled like 1.0 as whole numbers; quotes keep a name as it is")
	}
	if t.negatives > 0 {
		verb := "dropped "
		if opts.Negative == "abs" {
			verb = "took the absolute value of "
		}
		list = append(list, verb+fault.Count(t.negatives, "negative weight", "negative weights"))
	}
	if t.Lookalikes > 0 {
		list = append(list, "skipped "+fault.Count(t.Lookalikes, "comment that would also do as a row", "comments that would also do as rows")+
			`; quote a name that starts with # or %, or pass ReadOptions{Comments: "none"}`)
	}
	return list
}

// AddUnweighted adds an entry of a file without weights.
func (b *Block) AddUnweighted(u, v Key) {
	b.Tally.Entries++
	if u == v {
		b.Tally.Loops++
	}
	b.Ends = append(b.Ends, u, v)
}

// AddWeighted adds an entry from the given line, or records why it cannot.
func (b *Block) AddWeighted(u, v Key, value float64, line int, opts *Options) {
	if u != v && value != 0 {
		opts.SettleLaplacian(value)
	}
	b.Tally.Entries++
	w, keep := value, true
	if opts.Laplacian {
		w = -w
	}
	switch {
	case u == v:
		if b.Tally.Loops++; math.Abs(w) > b.Tally.Diagonal { // which NaN is not
			b.Tally.Diagonal = math.Abs(w)
		}
		if w, b.diagonal = 0, b.diagonal || w > 0; opts.Laplacian {
			w = value
		}
	case opts.Lengths && math.IsInf(w, 1):
		b.Tally.infinite++
		keep = false
	case math.IsInf(w, 1) && opts.Capacities && !opts.Laplacian:
		w = mergerule.Uncuttable
	case math.IsInf(w, 1):
		b.Fail(line, fault.New("it stands for no edge only among lengths, as "+advice.AsLengths+"; otherwise correct or remove the entry", "the weight is %v, and must be finite", value))
		keep = false
	case math.IsNaN(w) || math.IsInf(w, 0):
		b.Fail(line, fault.New("correct or remove the entry", "the weight is %v, and must be finite", value))
		keep = false
	case w == 0:
		if w, keep = 0, opts.Lengths; !keep { // w may have been -0
			b.Tally.zeros++
		}
	case w < 0:
		b.Tally.negatives++
		w, keep = -w, opts.Negative == "abs"
		if opts.Negative == "" && b.Negative == nil {
			cause := "the weight %v is negative"
			if opts.Laplacian {
				cause = "the off-diagonal entry %v of a Laplacian is positive"
			}
			b.Negative = fault.New(`pass ReadOptions{Negative: "drop"} to leave such entries out, or ReadOptions{Negative: "abs"} to take their absolute values`, cause, value)
			b.Negative.Line = line
		}
	}
	if keep {
		b.Ends, b.Weights = append(b.Ends, u, v), append(b.Weights, w)
	} else {
		b.Ends, b.Weights = append(b.Ends, u, u, v, v), append(b.Weights, 0, 0)
	}
}

func (b *Block) Fail(line int, err *fault.Error) { b.Err, err.Line = err, line }

// firstError returns the earliest fault. A negative weight does not end a block, so that the
// entries around it can show whether the matrix is a Laplacian.
func (b *Block) firstError() *fault.Error {
	if b.Negative == nil {
		return b.Err
	}
	if t := b.Tally; b.diagonal && t.Entries == t.Loops+t.zeros+t.negatives {
		b.Negative.WayOut = `the matrix looks like a Laplacian: pass ReadOptions{Laplacian: true} to read it as one, or else ReadOptions{Negative: "drop"} or ReadOptions{Negative: "abs"}`
	}
	return b.Negative
}
