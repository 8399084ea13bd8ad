package numbered

import (
	"bytes"
	"math"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// A metisChunk is a run of lines after the header. Any core parses it if it holds only plain lists.
// Whatever is unusual or wrong is left to parseLine, so that one function words all faults.
type metisChunk struct {
	text  []byte
	first uint64 // the vertex of the first list
	plain bool

	block    entry.Block
	balances []uint32    // of each list
	earlier  []listedEnd // what the lists take from the balances of earlier vertices
}

type listedEnd struct{ vertex, hash uint32 }

// readLists reads the lines after the header, on all cores.
func (r *metisReader) readLists() error {
	s, lists := r.Scan, uint64(0)
	opts := *s.Opts // parseLine may change the original
	take := func(c *metisChunk) (ok bool) {
		c.text, ok = s.Records(c.text, func(text []byte) int { return len(text) })
		c.first, lists = lists, lists+countLists(c.text)
		return ok
	}
	work := func(c *metisChunk) { c.plain = !opts.Laplacian && r.parsePlain(c, &opts) }
	finish := func(c *metisChunk) error {
		if c.plain {
			return r.addPlain(c)
		}
		for l := range lex.TrimmedLines(c.text) {
			s.Line++
			if err := r.parseLine(l); err != nil {
				return fault.AtLine(err, s.Line)
			} else if r.Err != nil {
				break
			}
		}
		return r.Err
	}
	if err := textio.Pipeline(s.Ctx, take, work, finish); err != nil {
		return err
	}
	return s.Err()
}

// countLists counts the lines that are no comments.
func countLists(text []byte) (n uint64) {
	if bytes.IndexByte(text, '%') < 0 && bytes.IndexByte(text, '#') < 0 {
		return uint64(bytes.Count(text, []byte("\n")))
	}
	for l := range lex.TrimmedLines(text) {
		if !lex.IsComment(l) {
			n++
		}
	}
	return n
}

// parsePlain fills in c, and reports whether all its lines were lists of whole numbers, without
// loops or weights of zero.
func (r *metisReader) parsePlain(c *metisChunk, opts *entry.Options) bool {
	c.block = entry.Block{Ends: c.block.Ends[:0], Weights: c.block.Weights[:0]}
	c.balances, c.earlier = c.balances[:0], c.earlier[:0]
	s := c.text[:len(c.text)+textio.WordSize]
	size, skip, hasWeights, factor := r.size, r.skip, r.hasWeights, r.factor
	keepWeights := hasWeights && opts.Weight != entry.NoWeights
	for at, u := 0, c.first; at < len(c.text); at, u = at+1, u+1 {
		var v, whole uint64
		for range skip {
			if whole, at = nextNumber(s, at); whole == noNumber {
				return false
			}
		}
		balance := uint32(0)
		for {
			if v, at = nextNumber(s, at); v == noNumber {
				break
			}
			if whole = 1; hasWeights {
				whole, at = nextNumber(s, at)
			}
			if v--; v >= size || v == u || whole == 0 || whole == noNumber {
				return false
			}
			w := float64(int64(whole))
			if v < u {
				c.earlier = append(c.earlier, listedEnd{uint32(v), hashEnd(entry.Key(u), w)})
				continue
			}
			if balance += hashEnd(entry.Key(v), w); keepWeights {
				c.block.AddWeighted(entry.Key(u), entry.Key(v), w/factor, 0, opts)
			} else {
				c.block.AddUnweighted(entry.Key(u), entry.Key(v))
			}
		}
		if s[at] != '\n' || u >= size || c.block.Err != nil {
			return false
		}
		c.balances = append(c.balances, balance)
	}
	return true
}

const noNumber = math.MaxUint64

// nextNumber skips the blanks at s[i], and reads the digits after them. If there are none, or too
// many to be sure that they fit, it returns noNumber and where the blanks end.
func nextNumber(s []byte, i int) (value uint64, end int) {
	for textio.IsBlank(s[i]) {
		i++
	}
	x := lex.LoadDigits(s, i)
	n := lex.DigitCount(x)
	if n == 0 {
		return noNumber, i
	}
	if value, end = lex.DigitValue(x, n), i+n; n == textio.WordSize {
		if value, end = lex.AppendDigits(value, s, end); end-i > 18 {
			return noNumber, i
		}
	}
	return value, end
}

// addPlain does for a parsed chunk what parseLine would for its lines.
func (r *metisReader) addPlain(c *metisChunk) error {
	if err := r.checkMemory(); err != nil {
		return fault.AtLine(err, r.Scan.Line+1)
	}
	for _, balance := range c.balances {
		r.Scan.Line++
		r.vertices = append(r.vertices, metisVertex{balance, uint32(r.Scan.Line)})
	}
	for _, e := range c.earlier {
		r.vertices[e.vertex].balance -= e.hash
	}
	r.entries += uint64(len(c.earlier) + c.block.Tally.Entries)
	r.AddBlock(&c.block)
	return r.Err
}
