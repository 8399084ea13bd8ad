package graphio

import (
	"bytes"
	"context"
	"math"
)

// A table describes lines that hold one arc each: an edge list, or a matrix in coordinates.
type table struct {
	sep                  byte
	tail, head, weight   int // columns; weight is noColumn if there is none
	minFields, maxFields int

	indexed bool // the ends are indices from 1 to size, not names
	size    int
}

const noColumn = -1

// plainTable returns the table whose columns are tail, head and, if there are more, weight.
func plainTable(sep byte, columns int) *table {
	t := &table{sep: sep, tail: 0, head: 1, weight: noColumn, minFields: columns, maxFields: columns}
	if columns > 2 {
		t.weight = 2
	}
	return t
}

// row splits a line and checks its shape. It returns no fields for a line without data.
func (t *table) row(fields [][]byte, raw []byte) ([][]byte, *ParseError) {
	if !isRow(trim(raw)) {
		return fields[:0], nil
	}
	fields, err := split(fields, raw, t.sep)
	switch n := len(fields); {
	case err != nil || n == 0:
		return fields, err
	case n < t.minFields || n > t.maxFields:
		return nil, fault("give every line the same columns, and quote a name that holds the separator or starts with # or %",
			"found %s in %s, expected %d", count(n, "field", "fields"), excerpt(trim(raw)), min(max(n, t.minFields), t.maxFields))
	case len(fields[t.tail]) == 0 || len(fields[t.head]) == 0:
		return nil, fault("fill it in or remove the line", "a vertex name is empty")
	case bytes.IndexByte(raw, 0) >= 0:
		return nil, fault("check that the file is not damaged", "the line holds a zero byte")
	}
	return fields, nil
}

// isLookalike reports whether a trimmed line is a comment that could be a row whose first name
// starts with the comment mark, as hashtags do.
func (t *table) isLookalike(s []byte) bool {
	if t.indexed || !isComment(s) || len(s) < 2 || isBlank(s[1]) {
		return false
	}
	fields, _ := t.row(nil, s[1:])
	return len(fields) > 0 && (t.weight == noColumn || isValue(fields[t.weight]))
}

// chunkParser turns one chunk after another into a block.
type chunkParser struct {
	chunk   []byte
	lines   int
	scratch block // its arrays are reused
	block   *block
	ends    slab[key]
	weights slab[float64]
	fields  [][]byte
}

// readTable reads the rest of the input as rows of t, on all cores.
func (s *scanner) readTable(ctx context.Context, t *table) error {
	if s.opts.Laplacian && t.weight == noColumn {
		return fault("leave out --laplacian", "the file has no values, so it is not a Laplacian")
	}
	take := func(p *chunkParser) (ok bool) {
		p.chunk, ok = s.chunk(p.chunk)
		return ok
	}
	work := func(p *chunkParser) { p.parse(t, s.opts, &s.keys, t.isPlain()) }
	finish := func(p *chunkParser) error {
		s.line += p.lines
		return s.emit(p.block, s.line-p.lines)
	}
	if err := pipeline(ctx, take, work, finish); err != nil {
		return err
	}
	return s.err()
}

// parse makes p.block from p.chunk. If fast, parseNumeric takes the lines that it can.
func (p *chunkParser) parse(t *table, opts *ReadOptions, keys *keyTable, fast bool) {
	b := &p.scratch
	*b = block{ends: b.ends[:0], weights: b.weights[:0], unknown: b.unknown[:0]}
	p.lines = 0
	locked := false
	for at := 0; at < len(p.chunk) && b.err == nil; {
		if fast && !opts.Laplacian {
			before := b.tally.entries
			at = t.parseNumeric(b, p.chunk, at)
			if p.lines += b.tally.entries - before; at == len(p.chunk) {
				break
			}
		}
		if !locked {
			keys.mu.RLock()
			defer keys.mu.RUnlock()
			locked = true
		}
		end := at + bytes.IndexByte(p.chunk[at:], '\n')
		p.lines++
		if err := p.parseLine(t, p.chunk[at:end], opts, keys); err != nil {
			b.fail(p.lines, err)
		}
		at = end + 1
	}
	kept := *b
	kept.ends, kept.weights = p.ends.clone(b.ends), p.weights.clone(b.weights)
	p.block = &kept
}

// parseLine adds the entry on any line to p.scratch.
func (p *chunkParser) parseLine(t *table, raw []byte, opts *ReadOptions, keys *keyTable) (err *ParseError) {
	if p.fields, err = t.row(p.fields, raw); err != nil || len(p.fields) == 0 {
		if t.isLookalike(trim(raw)) {
			p.scratch.tally.lookalikes++
		}
		return err
	}
	b, tail, head := &p.scratch, p.fields[t.tail], p.fields[t.head]
	var u, v key
	if t.indexed {
		if u, err = parseIndex(tail, t.size); err == nil {
			v, err = parseIndex(head, t.size)
		}
		if err != nil {
			return err
		}
	} else {
		u = keys.lookup(tail, b)
		if v = u; !bytes.Equal(tail, head) {
			v = keys.lookup(head, b)
		}
	}
	if t.weight == noColumn {
		b.addUnweighted(u, v)
		return nil
	}
	w, err := parseWeight(p.fields[t.weight])
	if err == nil {
		b.addWeighted(u, v, w, p.lines, opts)
	}
	return err
}

// isPlain reports whether rows are "tail head" or "tail head weight", and no more.
func (t *table) isPlain() bool {
	return t.tail == 0 && t.head == 1 && (t.maxFields == 2 || t.maxFields == 3 && t.weight == 2)
}

// parseNumeric is the fast path for a plain table. From chunk[at] on it adds lines that hold two
// different small integers and perhaps a positive weight, one separator apart. It returns the
// offset of the first line that it leaves to parseLine.
func (t *table) parseNumeric(b *block, chunk []byte, at int) int {
	s := chunk[:len(chunk)+wordSize]
	base, limit := uint64(0), uint64(math.MaxInt32)
	if t.indexed {
		base, limit = 1, uint64(t.size)
	}
	sep, otherSep, weighted := t.sep, t.sep, t.weight != noColumn
	if sep == blanks {
		otherSep = '\t'
	}
	ends := b.ends
	for at < len(chunk) {
		// Loading the digits is written out twice because a function for it would not be inlined.
		x := loadDigits(s, at)
		n := digitCount(x)
		if n == 0 || byte(x) == 0 && n > 1 {
			break
		}
		u, i := digitValue(x, n), at+n
		if n == wordSize {
			if u, i = appendDigits(u, s, i); i-at > 10 {
				break
			}
		}
		if c := s[i]; c != sep && c != otherSep {
			break
		}

		second := i + 1
		x = loadDigits(s, second)
		n = digitCount(x)
		if n == 0 || byte(x) == 0 && n > 1 {
			break
		}
		v, i := digitValue(x, n), second+n
		if n == wordSize {
			if v, i = appendDigits(v, s, i); i-second > 10 {
				break
			}
		}
		if u, v = u-base, v-base; u >= limit || v >= limit || u == v {
			break
		}

		var w float64
		if weighted {
			if c := s[i]; c != sep && c != otherSep {
				break
			}
			if w, i = scanWeight(s, i+1); w == 0 {
				break
			}
		}
		if s[i] != '\n' {
			for isBlank(s[i]) {
				i++
			}
			if s[i] != '\n' {
				break
			}
		}
		if weighted {
			b.weights = append(b.weights, w)
		}
		ends, at = append(ends, key(u), key(v)), i+1
	}
	b.tally.entries += (len(ends) - len(b.ends)) / 2
	b.ends = ends
	return at
}
