package graphio

import "slices"

// A collector makes blocks for a format that declares its vertices and is read on one core. After
// a failure it ignores further entries, so a reader need only look at err now and then.
type collector struct {
	s   *scanner
	b   block
	err error

	weighted bool // some entry so far had a weight
	bare     int  // the entries that had none
}

// add adds an entry that has a weight.
func (c *collector) add(u, v key, w float64, line int) {
	if c.s.opts.Weight == noWeights {
		c.addBare(u, v)
		return
	}
	if !c.weighted {
		c.flush()
		c.weighted = true
	}
	c.b.addWeighted(u, v, w, line, c.s.opts)
	c.flushIfDue()
}

// addField adds an entry whose weight is yet to be parsed.
func (c *collector) addField(u, v key, weight []byte, line int) (err *ParseError) {
	var w float64
	if c.s.opts.Weight != noWeights {
		if w, err = parseValue(weight); err != nil {
			return err
		}
	}
	c.add(u, v, w, line)
	return nil
}

// addBare adds an entry that has no weight. Among entries that have one, it weighs 1.
func (c *collector) addBare(u, v key) {
	if c.s.opts.settleLaplacian(1); c.s.opts.Laplacian && c.err == nil {
		c.err = fault("leave out --laplacian", "the file has entries without values, so it is not a Laplacian")
	}
	if c.bare++; c.weighted {
		c.b.addWeighted(u, v, 1, 0, c.s.opts)
	} else {
		c.b.addUnweighted(u, v)
	}
	c.flushIfDue()
}

func (c *collector) flushIfDue() {
	const blockEntries = 1 << 14
	if c.b.tally.entries >= blockEntries || c.b.err != nil {
		c.flush()
	}
}

// flush emits the entries so far, less the loops, which a declared vertex does not need.
func (c *collector) flush() {
	b, kept := c.b, 0
	c.b = block{ends: b.ends[:0], weights: b.weights[:0]}
	for i := range len(b.ends) / 2 {
		if u, v := b.ends[2*i], b.ends[2*i+1]; u != v {
			if b.ends[2*kept], b.ends[2*kept+1] = u, v; c.weighted {
				b.weights[kept] = b.weights[i]
			}
			kept++
		}
	}
	if c.err == nil {
		b.ends, b.weights = slices.Clone(b.ends[:2*kept]), slices.Clone(b.weights[:min(kept, len(b.weights))])
		c.err = c.s.emit(&b, 0)
	}
}

// finish emits what is left. It returns the first failure: its own, or else the reader's err.
func (c *collector) finish(err error) error {
	if c.flush(); c.err != nil {
		return c.err
	}
	if c.weighted && c.bare > 0 {
		c.s.warn("gave weight 1 to %s", count(c.bare, "edge that has none", "edges that have none"))
	}
	return err
}

// readLines passes each of the remaining lines, trimmed, to parse.
func (c *collector) readLines(parse func(line []byte) *ParseError) error {
	for c.err == nil {
		raw, ok := c.s.next()
		if !ok {
			break
		}
		if err := parse(trim(raw)); err != nil {
			err.Line = c.s.line
			return c.finish(err)
		}
	}
	return c.finish(c.s.err())
}
