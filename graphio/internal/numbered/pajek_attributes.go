package numbered

import (
	"bytes"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/lex"
)

// describeVertex keeps a vertex's label and the rest of its line, if attributes are wanted.
func (r *pajekReader) describeVertex(v uint32, label, rest []byte) error {
	if r.Scan.Attrs == nil || len(label) == 0 && len(rest) == 0 {
		return nil
	}
	cell := attrs.Cell{Name: "label", Value: []byte(lex.DecodeEntities(string(label))), Kind: attrs.Text}
	return r.Scan.Attrs.AddVertex(v, append(r.pajekCells(rest, true), cell))
}

// pajekCells returns the attributes at the end of a line, which are names and values in turn. A
// vertex has up to three coordinates before them, and perhaps a shape.
func (r *pajekReader) pajekCells(rest []byte, vertex bool) (cells []attrs.Cell) {
	if r.Scan.Attrs == nil {
		return nil
	}
	words, err := lex.Dialect{Sep: lex.Blanks}.Split(nil, rest)
	add := func(name string, value []byte) {
		if vertex && name == "label" {
			name = "other_labels"
		}
		cells = append(cells, attrs.Cell{Name: name, Value: []byte(lex.DecodeEntities(string(value))), Kind: attrs.Untyped})
	}
	for ; vertex && len(cells) < 3 && len(words) > 0 && lex.IsFloat(words[0]); words = words[1:] {
		add("xyz"[len(cells):][:1], words[0])
	}
	if vertex && len(words)%2 == 1 && !bytes.HasPrefix(words[0], []byte("[")) {
		add("shape", words[0])
		words = words[1:]
	}
	for ; len(words) >= 2 && len(words[0]) > 0; words = words[2:] {
		add(string(words[0]), words[1])
	}
	if err != nil || len(words) > 0 {
		r.Scan.Attrs.Skip("words at the ends of lines that are no names with values")
	}
	return cells
}
