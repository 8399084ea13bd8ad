// Package triplet reads lines of one entry each on all cores, for edge lists and Matrix Market.
package triplet

import (
	"bytes"
	"math"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
)

// A Table describes lines that hold one arc each: an edge list, or a matrix in coordinates.
type Table struct {
	lex.Dialect
	Tail, Head, Weight   int // columns; weight is NoColumn if there is none
	MinFields, MaxFields int
	Marks                lex.Marks

	Indexed bool // the ends are indices from 1 to size, not names
	Size    int
	Columns int // of a bipartite matrix, whose vertices come after the Size rows

	Repeat    [2]string     // the titles of the ends, which come again in files that were joined
	Dicts     bool          // a Python dictionary follows the fields
	Attribute string        // the key of the weight in it, or "" for none
	Whole     bool          // the ends are integers, perhaps in floating-point spelling
	Lone      bool          // a name alone on a line is a vertex
	Lists     bool          // every field from Head on is a head
	Bipartite bool          // tails and heads are numbered apart
	Copies    *unpack.Layer // counts the tail of a list, which is looked up for each head

	Titles [][]byte // of the columns, if there is a header
	// Cells, if not nil, appends the attributes of a row.
	Cells func(cells []attrs.Cell, fields [][]byte, dict []byte) []attrs.Cell
}

const NoColumn = -1

// BlanksInNames is the way out for names that were cut at their blanks.
const BlanksInNames = "if names hold blanks, quote them or write the file with another delimiter, such as a tab"

// Plain returns the table whose columns are tail, head and, if there are more, weight.
func Plain(sep byte, columns int) *Table {
	t := &Table{Dialect: lex.Dialect{Sep: sep}, Tail: 0, Head: 1, Weight: NoColumn, MinFields: columns, MaxFields: columns}
	if columns > 2 {
		t.Weight = 2
	}
	return t
}

// Row splits a line and checks its shape. It returns no fields for a line without data.
func (t *Table) Row(fields [][]byte, raw []byte) ([][]byte, *fault.Error) {
	if !t.IsRow(textio.Trim(raw)) {
		return fields[:0], nil
	}
	fields, err := t.Split(fields, raw)
	switch n := len(lex.Filled(fields)); {
	case err != nil || n == 0:
		return fields[:0], err
	case n == 1 && bytes.IndexByte(raw, 0) < 0 && (t.Lists || t.Lone && len(fields) == 1 && t.isName(fields[0])):
		return fields[:1], nil
	case t.Dicts && n > t.MaxFields:
		return nil, fault.New(BlanksInNames, "found %d fields before the dictionary in %s, expected %d", n, fault.Excerpt(textio.Trim(raw)), t.MaxFields)
	case n == 1 && len(fields) == 1:
		return nil, fault.New("name the separator with ReadOptions.Separator, or start the line with # to skip it",
			"found 1 field in %s, expected %d", fault.Excerpt(textio.Trim(raw)), t.MinFields)
	case len(fields) < t.MinFields || n > t.MaxFields:
		return nil, fault.New("give every line the same columns, and quote a field that holds the separator or starts with # or %; ReadOptions.Separator names the separator, and ReadOptions.Weight the column of the weights",
			"found %s in %s, expected %d", fault.Count(n, "field", "fields"), fault.Excerpt(textio.Trim(raw)), min(max(n, t.MinFields), t.MaxFields))
	case len(fields[t.Tail]) == 0 || len(fields[t.Head]) == 0:
		return nil, fault.New("fill it in, or start the line with # to skip it", "a vertex name is empty")
	case bytes.IndexByte(raw, 0) >= 0:
		return nil, ZeroByte()
	case t.Repeat[0] != "" && string(fields[t.Tail]) == t.Repeat[0] && string(fields[t.Head]) == t.Repeat[1] && (t.Weight == NoColumn || !lex.IsValue(fields[t.Weight])):
		return fields[:0], nil
	}
	return fields, nil
}

// isName reports whether a field alone on its line is a name, and no row with another separator or
// line of an adjacency list.
func (t *Table) isName(field []byte) bool {
	return !bytes.ContainsAny(field, " \t,;|") && (t.Weight == NoColumn || !lex.IsValue(field))
}

func ZeroByte() *fault.Error {
	return fault.New("check that the file is not damaged", "the line holds a zero byte")
}

// IsLookalike reports whether a trimmed line is a comment that could be a row whose first name
// starts with the comment mark, as hashtags do. Where blanks separate, one after the mark says that it is none.
func (t *Table) IsLookalike(s []byte) bool {
	if t.Indexed || t.Lists || t.NoComments || !lex.IsComment(s) || len(s) < 2 || t.Sep == lex.Blanks && textio.IsBlank(s[1]) {
		return false
	}
	if t.Dicts {
		return lex.EndsInDict(s)
	}
	literal := *t
	literal.NoComments = true
	fields, _ := literal.Row(nil, s)
	if len(fields) < 2 || t.Weight != NoColumn && !lex.IsValue(fields[t.Weight]) {
		return false
	}
	// Among numbered vertices, words are a remark.
	return !t.Whole || lex.IsValue(fields[t.Head]) && (t.Sep != lex.Blanks || t.Weight != NoColumn || lex.IsValue(fields[0][1:]))
}

// chunkParser turns one chunk after another into a block.
type chunkParser struct {
	chunk  []byte
	lines  int
	block  entry.Block // its arrays are reused
	fields [][]byte
}

// Read reads the rest of the input as rows of t, on all cores.
func Read(s *entry.Scanner, t *Table) error {
	if s.Opts.IsLaplacian() && t.Weight == NoColumn {
		return fault.New("leave out ReadOptions.Laplacian", "the file has no values, so it is not a Laplacian")
	}
	s.Named = !t.Indexed
	take := func(p *chunkParser) (ok bool) {
		p.chunk, ok = s.Records(p.chunk, t.WholeRecords)
		return ok
	}
	work := func(p *chunkParser) { p.parse(t, s.Opts, &s.Keys, t.isPlain()) }
	finish := func(p *chunkParser) error {
		s.Line += p.lines
		return s.Emit(&p.block, s.Line-p.lines)
	}
	// The first weight says how all are to be taken, so the cores wait for it.
	if t.Weight == NoColumn && t.Attribute == "" {
		s.Opts.SettleLaplacian(0)
	}
	for p := new(chunkParser); s.Opts.Undecided && take(p); {
		work(p)
		if err := finish(p); err != nil {
			return err
		}
	}
	if err := textio.Pipeline(s.Ctx, take, work, finish); err != nil {
		return err
	}
	return s.Err()
}

// parse makes p.block from p.chunk. If fast, parseNumeric takes the lines that it can.
func (p *chunkParser) parse(t *Table, opts *entry.Options, keys *entry.KeyTable, fast bool) {
	b := &p.block
	*b = entry.Block{Ends: b.Ends[:0], Weights: b.Weights[:0], Unknown: b.Unknown[:0], Cells: b.Cells[:0]}
	p.lines = 0
	locked := false
	for at := 0; at < len(p.chunk) && b.Err == nil; {
		if fast && !opts.Laplacian {
			before := b.Tally.Entries
			at = t.parseNumeric(b, p.chunk, at)
			if p.lines += b.Tally.Entries - before; at == len(p.chunk) {
				break
			}
		}
		if !locked {
			keys.Mu.RLock()
			defer keys.Mu.RUnlock()
			locked = true
		}
		raw, _, lines := t.CutRecord(p.chunk[at:])
		p.lines++
		if err := p.parseLine(t, raw, opts, keys); err != nil {
			b.Fail(p.lines, err)
		}
		at, p.lines = at+len(raw)+1, p.lines+lines-1
	}
}

// parseLine adds the entry on any line to p.block.
func (p *chunkParser) parseLine(t *Table, raw []byte, opts *entry.Options, keys *entry.KeyTable) (err *fault.Error) {
	line, dict := raw, []byte(nil)
	if t.Dicts {
		line, dict = lex.CutDict(raw)
	}
	if p.fields, err = t.Row(p.fields, line); err != nil || len(p.fields) == 0 {
		if t.IsLookalike(textio.Trim(raw)) {
			p.block.Tally.Lookalikes++
		}
		return err
	}
	if b := &p.block; len(p.fields) == 1 {
		if t.Whole {
			p.fields[0] = wholeEnd(p.fields[0], line, b)
		}
		u := keys.Lookup(p.fields[0], b)
		if b.Ends = append(b.Ends, u, u); t.Weight != NoColumn {
			b.Weights = append(b.Weights, 0)
		}
		if !t.Lists {
			b.Tally.Lone++
		}
		return nil
	}
	if !t.Lists {
		return p.addEntry(t, p.fields[t.Head], line, dict, opts, keys)
	}
	err = fault.Narrow(t.Copies.Add(int64(len(p.fields[t.Tail])) * int64(len(p.fields)-t.Head)))
	for _, head := range p.fields[t.Head:] {
		if len(head) > 0 && err == nil {
			err = p.addEntry(t, head, line, dict, opts, keys)
		}
	}
	return err
}

// addEntry adds the entry of the row in p.fields that has the given head.
func (p *chunkParser) addEntry(t *Table, head, line, dict []byte, opts *entry.Options, keys *entry.KeyTable) (err *fault.Error) {
	b, tail := &p.block, p.fields[t.Tail]
	var u, v entry.Key
	if t.Indexed {
		if u, err = lex.ParseIndex(tail, t.Size); err == nil && t.Bipartite {
			v, err = lex.ParseIndex(head, t.Columns)
			v += entry.Key(t.Size)
		} else if err == nil {
			v, err = lex.ParseIndex(head, t.Size)
		}
		if err != nil {
			return err
		}
	} else {
		if t.Whole {
			tail, head = wholeEnd(tail, line, b), wholeEnd(head, line, b)
		}
		if t.Bipartite {
			head = append([]byte(entry.SecondSide), head...)
		}
		u = keys.Lookup(tail, b)
		if v = u; !bytes.Equal(tail, head) {
			v = keys.Lookup(head, b)
		}
	}
	if t.Cells != nil {
		defer func() {
			if err == nil {
				b.Cells = t.Cells(b.Cells, p.fields, dict)
				b.Describe()
			}
		}()
	}
	var value []byte
	switch ok := false; {
	case t.Weight != NoColumn:
		value = p.fields[t.Weight]
	case t.Attribute == "":
		b.AddUnweighted(u, v)
		return nil
	default:
		if value, ok = lex.DictValue(dict, t.Attribute); !ok {
			value = []byte("1")
			if b.Tally.Unstated++; len(dict) > 0 {
				b.Tally.OtherAttributes++
			}
		}
	}
	parse := t.Marks.Parse
	if t.Indexed {
		parse = lex.ParseValue
	}
	w, err := parse(value)
	if err == nil {
		b.AddWeighted(u, v, w, p.lines, opts)
	}
	return err
}

// isPlain reports whether "tail head" or "tail head weight" is a row, and is read as it stands.
func (t *Table) isPlain() bool {
	return t.Tail == 0 && t.Head == 1 && !t.Dicts && t.Cells == nil && !t.Bipartite && (t.Sep < '+' || t.Sep == ',' || t.Sep > '9' && t.Sep|0x20 != 'e') &&
		(t.Weight == NoColumn && t.MinFields == 2 || t.Weight == 2 && t.MinFields == 3 && t.Marks <= lex.PointDecimal)
}

// parseNumeric is the fast path for a plain table. From chunk[at] on it adds lines that hold two
// different small integers and perhaps a positive weight, one separator apart. It returns the
// offset of the first line that it leaves to parseLine.
func (t *Table) parseNumeric(b *entry.Block, chunk []byte, at int) int {
	s := chunk[:len(chunk)+textio.WordSize]
	base, limit := uint64(0), uint64(math.MaxInt32)
	if t.Indexed {
		base, limit = 1, uint64(t.Size)
	}
	sep, otherSep, weighted := t.Sep, t.Sep, t.Weight != NoColumn
	if sep == lex.Blanks {
		otherSep = '\t'
	}
	ends := b.Ends
	// Most lines start as the one before did: with the bytes of start under mask, which spell tail.
	start, mask, tail, tailSize := uint64(1), uint64(0), uint64(0), 0
	for at < len(chunk) {
		// Loading the digits is written out twice because a function for it would not be inlined.
		x := lex.LoadDigits(s, at)
		u, i := tail, at+tailSize
		if x&mask != start {
			n := lex.DigitCount(x)
			if n == 0 || byte(x) == 0 && n > 1 {
				break
			}
			if u, i = lex.DigitValue(x, n), at+n; n < textio.WordSize {
				mask = ^uint64(0) >> (uint(56-8*n) & 63)
				start, tail, tailSize = x&mask, u, n
			} else if u, i = lex.AppendDigits(u, s, i); i-at > 10 {
				break
			}
			if c := s[i]; c != sep && c != otherSep {
				break
			}
		}

		second := i + 1
		x = lex.LoadDigits(s, second)
		n := lex.DigitCount(x)
		if n == 0 || byte(x) == 0 && n > 1 {
			break
		}
		v, i := lex.DigitValue(x, n), second+n
		if n == textio.WordSize {
			if v, i = lex.AppendDigits(v, s, i); i-second > 10 {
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
			if s[i+1] == '1' && s[i+2] == '\n' {
				w, i = 1, i+2
			} else if w, i = lex.ScanWeight(s, i+1); w == 0 {
				break
			}
		}
		if s[i] != '\n' {
			for textio.IsBlank(s[i]) {
				i++
			}
			if s[i] != '\n' {
				break
			}
		}
		if weighted {
			b.Weights = append(b.Weights, w)
		}
		ends, at = append(ends, entry.Key(u), entry.Key(v)), i+1
	}
	b.Tally.Entries += (len(ends) - len(b.Ends)) / 2
	b.Ends = ends
	return at
}

// wholeEnd returns an end that is a whole number in its plain spelling, unless the line has it in quotes.
func wholeEnd(field, line []byte, b *entry.Block) []byte {
	const savetxt = len("1.000000000000000000e+00") // NumPy's default, which leaves no doubt
	plain := lex.PlainInteger(field)
	if len(plain) == len(field) && bytes.Equal(plain, field) || bytes.Contains(line, append([]byte(`"`), field...)) {
		return field
	}
	if len(field) != savetxt {
		b.Tally.Floats++
	}
	return plain
}
