package matrix

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// An edgeTable is a list of edges in arrays, each of which yields a column. One array may stand for
// several columns, whose items it has in turn.
type edgeTable struct {
	columns            []*npyArray
	length             int64
	tail, head, weight int // columns; weight is -1 if there is none
	size               int // the number of vertices, or -1 if the ends are names
}

// listsEdges reports whether an array is a list of edges and no matrix. Titled says that its name
// is that of a list.
func listsEdges(a *npyArray, opts *entry.Options, titled bool) bool {
	if len(a.shape) != 2 || a.kind == 'b' {
		return false
	}
	narrow := slices.Contains(a.shape, 2) || slices.Contains(a.shape, 3)
	return opts.Source+opts.Target != "" || narrow && (titled || a.isText() || a.shape[0] != a.shape[1] && !opts.Bipartite)
}

// tableOf takes an array that has an edge in each row or, as PyTorch Geometric's edge_index, in each
// column. Where both would do, byColumn says that the name speaks for the second.
func tableOf(s *entry.Scanner, a *npyArray, byColumn bool) (*edgeTable, error) {
	const maxColumns = 64
	rows, columns := a.shape[0], a.shape[1]
	switch {
	case rows == 2 && (columns == 3 || columns == 2) && byColumn:
	case rows == 2 && columns == 3:
		byColumn = a.kind != 'f'
		s.Warn("read the 2 by 3 array as %s; transpose it, or save an edge list as text, if that is wrong", map[bool]string{true: "three edges", false: "two weighted edges"}[byColumn])
	default:
		byColumn = (rows == 2 || rows == 3) && columns != 2 && columns != 3
	}
	if byColumn {
		rows, columns = columns, rows
	}
	if columns > maxColumns {
		return nil, fault.New("leave out ReadOptions.Source and ReadOptions.Target to read a matrix", "a list of edges has at most %d columns, and the array has %d", maxColumns, columns)
	}
	t := &edgeTable{columns: slices.Repeat([]*npyArray{a}, int(columns)), length: rows, weight: -1, size: -1}
	var err error
	number := func(option, given string, otherwise int) int {
		n, bad := strconv.Atoi(cmp.Or(given, strconv.Itoa(otherwise)))
		if bad != nil || n < 1 || n > int(columns) {
			err = fault.New(fmt.Sprintf("give %s a number from 1 to %d", option, columns), "the array has no column %q", cmp.Or(given, strconv.Itoa(otherwise)))
		}
		return n - 1
	}
	t.tail, t.head = number("ReadOptions.Source", s.Opts.Source, 1), number("ReadOptions.Target", s.Opts.Target, 2)
	if _, bad := strconv.Atoi(s.Opts.Weight); bad == nil || columns == 3 && s.Opts.Weight != entry.NoWeights {
		t.weight = number("ReadOptions.Weight", s.Opts.Weight, 4-t.tail-t.head)
	}
	if err == nil && (t.tail == t.head || t.weight == t.tail || t.weight == t.head) {
		err = fault.New("give ReadOptions.Source, ReadOptions.Target and ReadOptions.Weight different columns", "one column is asked for twice")
	}
	if err = cmp.Or(a.checkCells(), err); err == nil && byColumn != a.fortran {
		// The columns come one after the other, so all but the last must wait in memory.
		for c := 0; c < len(t.columns)-1 && err == nil; c++ {
			t.columns[c], err = a.take(rows)
		}
	}
	if s.Taken.Source, s.Taken.Target = strconv.Itoa(t.tail+1), strconv.Itoa(t.head+1); t.weight >= 0 {
		s.Taken.Weight = strconv.Itoa(t.weight + 1)
	}
	return t, err
}

// take reads the next items into memory, and returns them as an array of their own.
func (a *npyArray) take(items int64) (_ *npyArray, err error) {
	var pieces []io.Reader
	memory, size := new(fault.Budget), min(items, math.MaxInt64/bufferSize)*int64(a.itemSize)
	for held := int64(0); held < size; {
		piece, err := textio.ReadInto(nil, a.r, int(min(size-held, textio.ChunkSize)))
		if held += int64(len(piece)); err == nil || held == size {
			err = memory.Check(held, 0)
		}
		if err != nil {
			return nil, explainArrayError(err)
		}
		pieces = append(pieces, bytes.NewReader(piece))
	}
	part := *a
	part.r = bufio.NewReaderSize(io.MultiReader(pieces...), a.r.Size())
	return &part, nil
}

// read emits the edges. Their ends are names, as in an edge list, unless the vertices are counted.
func (t *edgeTable) read(s *entry.Scanner) error {
	s.List, s.Named = true, t.size < 0
	s.Opts.Expect(false)
	weighted := t.weight >= 0 && s.Opts.Weight != entry.NoWeights
	c := &entry.Collector{Scan: s, Weighted: weighted}
	for i := int64(0); i < t.length && c.Err == nil; i++ {
		var ends [2]vertex
		var w float64
		var bad *fault.Error
		for k, a := range t.columns {
			var err *fault.Error
			switch {
			case k == t.tail:
				ends[0], err = t.vertex(a, "")
			case k == t.head && s.Opts.Bipartite:
				ends[1], err = t.vertex(a, entry.SecondSide)
			case k == t.head:
				ends[1], err = t.vertex(a, "")
			case !a.isText():
				if x := a.value(); k == t.weight {
					w = x
				}
			default:
				if text := a.text(); k == t.weight && weighted {
					w, err = lex.ParseValue([]byte(text))
				}
			}
			if bad = cmp.Or(bad, err); a.err != nil {
				return c.Finish(a.err)
			}
		}
		pending := c.Block.Negative
		if bad == nil {
			u := ends[0].key(c)
			v := u
			if ends[1] != ends[0] {
				v = ends[1].key(c)
			}
			if weighted {
				c.Add(u, v, w, 0)
			} else {
				c.AddBare(u, v)
			}
		}
		if e := cmp.Or(bad, faultOfEntry(c, pending)); e != nil {
			e.Cause = fmt.Sprintf("at edge [%d], %s", i, e.Cause)
		}
		if bad != nil {
			return c.Finish(bad)
		}
	}
	err := c.Finish(nil)
	for _, a := range t.columns {
		err = cmp.Or(err, a.end())
	}
	return err
}

// A vertex is an end of an edge: a name, or else a number that is its own key.
type vertex struct {
	name   string
	number entry.Key
}

func (v vertex) key(c *entry.Collector) entry.Key {
	if v.name == "" {
		return v.number
	}
	return c.Scan.Keys.Lookup([]byte(v.name), &c.Block)
}

// vertex reads the next item as an end, with a prefix to its name.
func (t *edgeTable) vertex(a *npyArray, prefix string) (vertex, *fault.Error) {
	const notEdges = "an array of 2 or 3 rows or columns is read as a list of edges; pass ReadOptions{Bipartite: true} if it is a matrix between two kinds of vertex" + ifPoints
	var id int64
	switch {
	case a.isText():
		if name := a.text(); name != "" {
			return vertex{name: prefix + name}, nil
		}
		return vertex{}, fault.New("correct or remove the edge", "an end has no name")
	case a.kind == 'f':
		x := a.value()
		// Above this, the type has rounded some ids to others.
		exact := math.Ldexp(1, [...]int{11, 24, 53}[min(a.itemSize/4, 2)])
		if id = int64(x); x != math.Trunc(x) || math.Abs(x) > exact {
			return vertex{}, fault.New(notEdges, "the end %v is not an exact whole number", x)
		}
	default:
		id = a.integer()
	}
	switch {
	case id < 0:
		return vertex{}, fault.New(notEdges, "the end %d is negative", id)
	case t.size >= 0 && id >= int64(t.size):
		return vertex{}, fault.New("number the vertices from 0", "the end %d is not among the %d vertices that the file counts or names", id, t.size)
	case prefix != "" || id >= int64(entry.FirstTextKey):
		return vertex{name: prefix + strconv.FormatInt(id, 10)}, nil
	}
	return vertex{number: entry.Key(id)}, nil
}
