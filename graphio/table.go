package graphio

import (
	"bytes"
	"context"
	"math"
)

// A table describes lines that hold one arc each: an edge list, or a matrix in coordinates.
type table struct {
	dialect
	tail, head, weight   int // columns; weight is noColumn if there is none
	minFields, maxFields int
	marks                marks

	indexed bool // the ends are indices from 1 to size, not names
	size    int

	repeat    [2]string // the titles of the ends, which come again in files that were joined
	dicts     bool      // a Python dictionary follows the fields
	attribute string    // the key of the weight in it, or "" for none
	savetxt   bool      // the ends are integers in floating-point spelling
	bipartite bool      // tails and heads are numbered apart
}

// secondSide starts the name of a head in a bipartite table.
const secondSide = "b"

const noColumn = -1

// plainTable returns the table whose columns are tail, head and, if there are more, weight.
func plainTable(sep byte, columns int) *table {
	t := &table{dialect: dialect{sep: sep}, tail: 0, head: 1, weight: noColumn, minFields: columns, maxFields: columns}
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
	fields, err := t.split(fields, raw)
	switch n := len(filled(fields)); {
	case err != nil || n == 0:
		return fields[:0], err
	case n == 1 && len(fields) == 1:
		return nil, fault("name the separator with --separator, or start the line with # to skip it",
			"found 1 field in %s, expected %d", excerpt(trim(raw)), t.minFields)
	case len(fields) < t.minFields || n > t.maxFields:
		return nil, fault("give every line the same columns, and quote a field that holds the separator or starts with # or %; --separator names the separator, and --weight the column of the weights",
			"found %s in %s, expected %d", count(n, "field", "fields"), excerpt(trim(raw)), min(max(n, t.minFields), t.maxFields))
	case len(fields[t.tail]) == 0 || len(fields[t.head]) == 0:
		return nil, fault("fill it in, or start the line with # to skip it", "a vertex name is empty")
	case bytes.IndexByte(raw, 0) >= 0:
		return nil, zeroByte()
	case t.repeat[0] != "" && string(fields[t.tail]) == t.repeat[0] && string(fields[t.head]) == t.repeat[1] && (t.weight == noColumn || !isValue(fields[t.weight])):
		return fields[:0], nil
	}
	return fields, nil
}

func zeroByte() *ParseError {
	return fault("check that the file is not damaged", "the line holds a zero byte")
}

// isLookalike reports whether a trimmed line is a comment that could be a row whose first name
// starts with the comment mark, as hashtags do.
func (t *table) isLookalike(s []byte) bool {
	if t.indexed || !isComment(s) || len(s) < 2 || isBlank(s[1]) {
		return false
	}
	if t.dicts {
		return endsInDict(s)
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
	if s.opts.isLaplacian() && t.weight == noColumn {
		return fault("leave out --laplacian", "the file has no values, so it is not a Laplacian")
	}
	take := func(p *chunkParser) (ok bool) {
		p.chunk, ok = s.records(p.chunk, t.dialect)
		return ok
	}
	work := func(p *chunkParser) {
		p.parse(t, s.opts, &s.keys, t.isPlain())
	}
	finish := func(p *chunkParser) error {
		s.line += p.lines
		return s.emit(p.block, s.line-p.lines)
	}
	// The first weight says how all are to be taken, so the cores wait for it.
	if t.weight == noColumn && t.attribute == "" {
		s.opts.settleLaplacian(0)
	}
	for p := new(chunkParser); s.opts.undecided && take(p); {
		work(p)
		if err := finish(p); err != nil {
			return err
		}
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
		raw, _, lines := t.cutRecord(p.chunk[at:])
		p.lines++
		if err := p.parseLine(t, raw, opts, keys); err != nil {
			b.fail(p.lines, err)
		}
		at, p.lines = at+len(raw)+1, p.lines+lines-1
	}
	if p.block = b; opts.transient {
		return
	}
	kept := *b
	kept.ends, kept.weights = p.ends.clone(b.ends), p.weights.clone(b.weights)
	p.block = &kept
}

// parseLine adds the entry on any line to p.scratch.
func (p *chunkParser) parseLine(t *table, raw []byte, opts *ReadOptions, keys *keyTable) (err *ParseError) {
	line, dict := raw, []byte(nil)
	if t.dicts {
		line, dict = cutDict(raw)
	}
	if p.fields, err = t.row(p.fields, line); err != nil || len(p.fields) == 0 {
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
		if t.savetxt {
			tail, head = plainInteger(tail), plainInteger(head)
		}
		if t.bipartite {
			head = append([]byte(secondSide), head...)
		}
		u = keys.lookup(tail, b)
		if v = u; !bytes.Equal(tail, head) {
			v = keys.lookup(head, b)
		}
	}
	var value []byte
	switch ok := false; {
	case t.weight != noColumn:
		value = p.fields[t.weight]
	case t.attribute == "":
		b.addUnweighted(u, v)
		return nil
	default:
		if value, ok = dictValue(dict, t.attribute); !ok {
			value = []byte("1")
			if b.tally.unstated++; len(dict) > 0 {
				b.tally.otherAttributes++
			}
		}
	}
	parse := t.marks.parse
	if t.indexed {
		parse = parseWeight
	}
	w, err := parse(value)
	if err == nil {
		b.addWeighted(u, v, w, p.lines, opts)
	}
	return err
}

// isPlain reports whether "tail head" or "tail head weight" is a row, and is read as it stands.
func (t *table) isPlain() bool {
	return t.tail == 0 && t.head == 1 && !t.dicts && !t.bipartite && (t.sep < '+' || t.sep == ',' || t.sep > '9' && t.sep|0x20 != 'e') &&
		(t.weight == noColumn && t.minFields == 2 || t.weight == 2 && t.minFields == 3 && t.marks <= pointDecimal)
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
