package attrs

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"
)

// ID is the name of the column for an element's id in GraphML, which no other format shows.
const ID = ""

// A Cell is one attribute of a vertex or an edge, as a reader finds it.
type Cell struct {
	Name  string
	Value []byte
	Kind  Kind
}

// A Column is one attribute of all vertices, or of all edges.
type Column struct {
	Name    string
	Kind    Kind
	Default []byte // nil if there is none
	Naming  bool   // the vertices have their names from it, so no format loses it
}

// A Table has a row for each element with attributes. A row takes room only for the values it has.
type Table struct {
	Columns []Column
	index   map[string]int
	data    []byte
	ends    []int // of the rows in data

	values [][]byte // of the row being added, by column
	filled []int
}

// Column returns the number of the named column, which it adds if need be.
func (t *Table) Column(name string) int {
	c, ok := t.index[name]
	if !ok {
		if t.index == nil {
			t.index = map[string]int{}
		}
		c = len(t.Columns)
		t.index[name], t.Columns, t.values = c, append(t.Columns, Column{Name: name}), append(t.values, nil)
	}
	return c
}

// Has reports whether there is a column of the given name.
func (t *Table) Has(name string) bool {
	_, ok := t.index[name]
	return ok
}

// admit widens a cell's column to hold it, and returns the column and the value as it is kept.
func (t *Table) admit(cell Cell) (c int, value []byte) {
	if c, value = t.Column(cell.Name), cell.Value; cell.Kind < Text {
		value = bytes.TrimSpace(value)
	}
	if kind := &t.Columns[c].Kind; *kind != Text {
		*kind = kind.join(cell.Kind.of(value))
	}
	if value == nil {
		value = []byte{}
	}
	return c, value
}

// SetDefault gives the value of the elements that have none.
func (t *Table) SetDefault(cell Cell) {
	c, value := t.admit(cell)
	t.Columns[c].Default = bytes.Clone(value)
}

// emptyRowSize returns the bytes of a row that has only defaults, with a separator for each column.
func (t *Table) emptyRowSize() (size int64) {
	for _, c := range t.Columns {
		size += int64(len(c.Default)) + 1
	}
	return size
}

// add adds a row. The values of a name that repeats are joined by commas.
func (t *Table) add(cells []Cell) {
	for _, cell := range cells {
		if c, value := t.admit(cell); t.values[c] == nil {
			t.values[c], t.filled = slices.Clip(value), append(t.filled, c)
		} else {
			t.values[c], t.Columns[c].Kind = append(append(t.values[c], ','), value...), Text
		}
	}
	for _, c := range t.filled {
		t.data = binary.AppendUvarint(binary.AppendUvarint(t.data, uint64(c)), uint64(len(t.values[c])))
		t.data, t.values[c] = append(t.data, t.values[c]...), nil
	}
	t.ends, t.filled = append(t.ends, len(t.data)), t.filled[:0]
}

// A Row is the attributes of one element. The zero value has none.
type Row struct {
	table *Table
	data  []byte
}

// row returns the row of the given number, counted from 1. Row 0 is empty.
func (t *Table) row(number int32) Row {
	switch number {
	case 0:
		return Row{table: t}
	case 1:
		return Row{t, t.data[:t.ends[0]]}
	}
	return Row{t, t.data[t.ends[number-2]:t.ends[number-1]]}
}

// Stated yields the columns for which the element has a value of its own, with those values.
func (r Row) Stated() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for s := r.data; len(s) > 0; {
			c, i := binary.Uvarint(s)
			size, j := binary.Uvarint(s[i:])
			value := s[i+j:][:size]
			if s = s[i+j+len(value):]; (r.table.Columns[c].Kind.IsText() || !IsMissing(value)) && !yield(int(c), value) {
				return
			}
		}
	}
}

// Values returns a value for each column: the element's own, or the default, or nil.
func (r Row) Values() [][]byte {
	values := make([][]byte, len(r.table.Columns))
	for c, column := range r.table.Columns {
		if column.Kind.IsText() || !IsMissing(column.Default) {
			values[c] = column.Default
		}
	}
	for c, value := range r.Stated() {
		values[c] = value
	}
	return values
}

// ID returns the element's id, or nil.
func (r Row) ID() []byte {
	for c, value := range r.Stated() {
		if r.table.Columns[c].Name == ID {
			return value
		}
	}
	return nil
}

// agrees reports whether two rows are the same but for their ids.
func (r Row) agrees(other Row) bool {
	if bytes.Equal(r.data, other.data) {
		return true
	}
	a, b := r.Values(), other.Values()
	if c, ok := r.table.index[ID]; ok {
		a[c] = b[c]
	}
	return slices.EqualFunc(a, b, bytes.Equal)
}
