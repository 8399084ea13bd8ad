package entry

import (
	"cmp"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// A Collector makes blocks for a format that declares its vertices. After a failure it ignores
// further entries, so a reader need only look at Err now and then.
type Collector struct {
	Scan  *Scanner
	Block Block
	Err   error
	Cells []attrs.Cell // the attributes of the next entry

	Weighted bool // some entry so far had a weight
	Bare     int  // the entries that had none
}

// Add adds an entry that has a weight.
func (c *Collector) Add(u, v Key, w float64, line int) {
	if c.Scan.Opts.Weight == NoWeights {
		c.AddBare(u, v)
		return
	}
	if !c.Weighted {
		c.flush()
		c.Weighted = true
	}
	c.Block.AddWeighted(u, v, w, line, c.Scan.Opts)
	c.added()
}

// AddField adds an entry whose weight is yet to be parsed.
func (c *Collector) AddField(u, v Key, weight []byte, line int) *fault.Error {
	w, err := lex.ParseValue(weight)
	if err != nil && slices.Contains(weight, ',') {
		if err.WayOut += `; ReadOptions{Decimal: ","} reads a decimal comma`; c.Scan.Opts.Decimal == "," {
			w, err = lex.CommaDecimal.Parse(weight)
		}
	}
	if err != nil && c.Scan.Opts.Weight != NoWeights {
		return err
	}
	c.Add(u, v, w, line)
	return nil
}

// AddBare adds an entry that has no weight. Among entries that have one, it weighs 1.
func (c *Collector) AddBare(u, v Key) {
	if c.Scan.Opts.SettleLaplacian(1); c.Scan.Opts.Laplacian && c.Err == nil {
		c.Err = fault.New("leave out ReadOptions.Laplacian", "the file has entries without values, so it is not a Laplacian")
	}
	if c.Bare++; c.Weighted {
		c.Block.AddWeighted(u, v, 1, 0, c.Scan.Opts)
	} else {
		c.Block.AddUnweighted(u, v)
	}
	c.added()
}

// AddBlock adds entries that were parsed elsewhere. They have no loop and no fault, and have weights
// if all others do.
func (c *Collector) AddBlock(b *Block) {
	if c.flush(); c.Err == nil {
		c.Weighted, c.Err = c.Weighted || len(b.Weights) > 0, c.Scan.Emit(b, 0)
	}
}

// added completes an entry. What the reader has put in Cells are its attributes.
func (c *Collector) added() {
	const blockEntries = 1 << 14
	if b := &c.Block; len(c.Cells) > 0 {
		b.Cells, c.Cells = append(b.Cells, c.Cells...), c.Cells[:0]
		b.Describe()
		c.Err = cmp.Or(c.Err, b.keepAttributes(c.Scan.Attrs))
	}
	if c.Scan.Undirected {
		lowerEndFirst(c.Block.Ends[len(c.Block.Ends)-2:])
	} else {
		c.Scan.Arcs = true
	}
	if c.Block.Tally.Entries >= blockEntries || c.Block.Err != nil {
		c.flush()
	}
}

// flush emits the entries so far, less the loops without weight, which a declared vertex does not need.
func (c *Collector) flush() {
	b, kept := c.Block, 0
	c.Block = Block{Ends: b.Ends[:0], Weights: b.Weights[:0]}
	for i := range len(b.Ends) / 2 {
		if u, v := b.Ends[2*i], b.Ends[2*i+1]; u != v || c.Scan.Named || c.Weighted && b.Weights[i] != 0 {
			if b.Ends[2*kept], b.Ends[2*kept+1] = u, v; c.Weighted {
				b.Weights[kept] = b.Weights[i]
			}
			kept++
		}
	}
	if c.Err == nil {
		b.Ends, b.Weights = b.Ends[:2*kept], b.Weights[:min(kept, len(b.Weights))]
		c.Err = c.Scan.Emit(&b, 0)
	}
}

// Finish emits what is left. It returns the first failure: its own, or else the reader's err.
func (c *Collector) Finish(err error) error {
	if c.flush(); c.Err != nil {
		return c.Err
	}
	if c.Weighted && c.Bare > 0 {
		c.Scan.Warn("gave weight 1 to %s", fault.Count(c.Bare, "edge that has none", "edges that have none"))
	}
	return err
}

// ReadLines passes each of the remaining lines, trimmed, to parse.
func (c *Collector) ReadLines(parse func(line []byte) *fault.Error) error {
	for c.Err == nil {
		raw, ok := c.Scan.Next()
		if !ok {
			break
		}
		if err := parse(textio.Trim(raw)); err != nil {
			return c.Finish(fault.AtLine(err, c.Scan.Line))
		}
	}
	return c.Finish(c.Scan.Err())
}
