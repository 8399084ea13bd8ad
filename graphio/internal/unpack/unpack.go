// Package unpack keeps the work of reading in proportion to the input and to the graph in it.
//
// No ratio tells a real file from one that unpacks without end: a sparse matrix in dense text packs as
// well as blank lines do. What they yield does. So each layer of an input may grow to
//
//	an allowance + ratio × the bytes read from the caller + what the content has earned,
//
// where an entry for a new pair of vertices earns bytes, and so does a cell of a dense matrix.
package unpack

import (
	"io"
	"sync/atomic"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/memory"
)

const (
	// DefaultAllowance takes the slowest reader a few seconds, and is above the limit on a line.
	DefaultAllowance = 128 << 20

	ratio     = 100 // text packs 3 to 20 times, and XML with drawings some 50
	pairBytes = 256 // an edge in GraphML with a few attributes, or two long names
	cellBytes = 32  // numpy.savetxt spends 25 on a zero

	maxCells     = 1 << 32 // that earn: those of the largest square whose rows text can hold
	maxHeldCells = 1 << 27 // that earn in a table, whose zeros take memory: 1 GiB
	minRowCells  = 1 << 8  // that a row counts as against those two, so that short rows soon stop earning
	maxPassed    = 1 << 30 // of a tar archive's bytes that go by unread, which is many times faster

	sampleBits = 10 // one pair in 2¹⁰ is remembered, and earns for all
)

// A Limit is shared by all the layers of one input.
type Limit struct {
	// Copies counts text that the input has once and uses many times.
	Copies *Layer

	allowance, size int64
	packed, earned  atomic.Int64
	strained        atomic.Bool // some layer has outgrown the ratio
	layers          []*Layer

	sample map[uint64]struct{}
	cells  int64
}

// NewLimit returns the limit for an input of the given size, which is 0 if it is not known.
func NewLimit(allowance, size int64) *Limit {
	l := &Limit{allowance: allowance, size: size, sample: map[uint64]struct{}{}}
	l.Copies = l.Layer()
	return l
}

// Read notes bytes that came from the caller. Those of a file count once, however often they are read.
func (l *Limit) Read(n int) {
	if l.packed.Add(int64(n)) > l.size && l.size > 0 {
		l.packed.Store(l.size)
	}
}

// Covers reports whether so many bytes are within the ratio to the whole input.
func (l *Limit) Covers(n uint64) bool { return n/ratio <= uint64(max(l.size, l.packed.Load())) }

// Entries takes the two ends of each of some entries. It does nothing for an input of ordinary ratio.
func (l *Limit) Entries(ends []uint32) {
	if !l.strained.Load() {
		return
	}
	const golden = 0x9e3779b97f4a7c15 // spreads runs of numbers evenly
	before := len(l.sample)
	for ; len(ends) >= 2; ends = ends[2:] {
		if pair := uint64(ends[0])<<32 | uint64(ends[1]); (pair+1)*golden>>(64-sampleBits) == 0 {
			l.sample[pair] = struct{}{}
		}
	}
	l.earned.Add(int64(len(l.sample)-before) * pairBytes << sampleBits)
}

// Row takes a row of a dense matrix, and its bytes. Held says that its cells are kept in memory.
// Calls of Row, Cell and Array must not overlap.
func (l *Limit) Row(cells, bytes int, held bool) {
	l.earn(int64(max(cells, minRowCells)), int64(min(bytes, cells*cellBytes)), held)
}

// Cell takes one cell in text that has no rows. It does nothing for an input of ordinary ratio.
func (l *Limit) Cell(word []byte, held bool) {
	if l.strained.Load() {
		l.earn(1, int64(min(len(word)+len("\r\n"), cellBytes)), held)
	}
}

// Array takes a binary array of cells before it is read, as nothing else can stand in their place.
func (l *Limit) Array(cells int64, itemSize int, held bool) {
	l.earn(cells, cells*int64(min(itemSize, cellBytes)), held)
}

func (l *Limit) earn(cells, bytes int64, held bool) {
	most := int64(maxCells)
	if held {
		most = maxHeldCells
	}
	if cells <= most-l.cells {
		l.cells += cells
		l.earned.Add(bytes)
	}
}

// Offsets takes the starts of a sparse matrix's rows, which the limit on vertices bounds.
func (l *Limit) Offsets(bytes int64) { l.earned.Add(bytes) }

// PassOver excuses bytes that the layers so far yield and nobody reads, and that so cannot earn.
func (l *Limit) PassOver(n int64) {
	for _, layer := range l.layers {
		layer.passed = min(layer.passed+min(n, maxPassed), maxPassed)
	}
}

// A Layer counts what one step of unpacking yields.
type Layer struct {
	limit  *Limit
	count  atomic.Int64
	passed int64
}

// Layer adds a step.
func (l *Limit) Layer() *Layer {
	l.layers = append(l.layers, &Layer{limit: l})
	return l.layers[len(l.layers)-1]
}

// Add counts bytes, and returns a *fault.Error if they are too many. It is safe for concurrent use.
func (y *Layer) Add(n int64) error {
	l := y.limit
	excess := y.count.Add(n) - y.passed - ratio*l.packed.Load()
	if excess <= 0 {
		return nil
	}
	if l.strained.Store(true); excess-l.earned.Load() <= l.allowance {
		return nil
	}
	return fault.New("if the file is sound, raise the limit, as with "+advice.MoreUnpacked,
		"the input unpacks to more than the limit of %s beyond %d times its size, with little of a graph to show for it", memory.Size(l.allowance), ratio)
}

// Reader counts what r yields.
func (y *Layer) Reader(r io.Reader) io.Reader { return &reader{r, y} }

type reader struct {
	r     io.Reader
	layer *Layer
}

func (r *reader) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	if tooMuch := r.layer.Add(int64(n)); tooMuch != nil {
		return 0, tooMuch
	}
	return n, err
}
