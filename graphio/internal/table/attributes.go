package table

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
)

// ownHeader starts a header that we wrote, where the titles alone would not lead a reader back to the
// weights or the guards: no other program quotes one title of the two. The weights are the third column.
func ownHeader(sep byte) string { return "source" + string(sep) + `"target"` + string(sep) }

// TSV that has guards says so by quoting its first title. Without that, its apostrophes may be those
// of names, as releases wrote TSV unguarded.
const (
	guardedEdgesTSV    = `"source"` + "\ttarget\t" // stands for ownHeader too
	guardedVerticesTSV = `"vertex"`
)

// startsWith reports whether the row, as it is spelled, starts with one of the texts.
func (r row) startsWith(texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return bytes.HasPrefix(r.raw, []byte(text)) })
}

// followOwnHeader sets the options that the first row stands for, if it is such a header.
func followOwnHeader(sh *sheet, opts *entry.Options) (own bool) {
	first := sh.rows[0]
	if own = first.startsWith(ownHeader(sh.Sep), guardedEdgesTSV) && first.width() > 2 && opts.Header != "no"; own {
		opts.Header, opts.Weight = "yes", cmp.Or(opts.Weight, string(first.fields[2]))
	}
	return own
}

// keepAttributes has t pass on the columns that are neither ends nor weight, and the other items of
// dictionaries, if attributes are wanted. The first row of the table has so many fields.
func keepAttributes(s *entry.Scanner, t *triplet.Table, width int) {
	set := s.Attrs
	if set == nil {
		return
	}
	names := make([]string, max(width, len(t.Titles)))
	for c := range names {
		switch {
		case c < len(t.Titles) && t.Guarded && lex.IsGuarded(t.Titles[c]):
			names[c] = string(t.Titles[c][1:])
		case c < len(t.Titles):
			names[c] = string(t.Titles[c])
		}
		isIndex := c < min(t.Tail, t.Head) && (names[c] == "" || lex.Title([]byte(names[c])) == "unnamed0")
		isIgnoredWeight := t.Titles == nil && s.Opts.Weight == entry.NoWeights && c == max(t.Tail, t.Head)+1
		if c == t.Weight && names[c] != "2" { // pandas numbers the columns that have no titles
			set.Weight = names[c]
		}
		if c == t.Tail || c == t.Head || c == t.Weight || isIndex || isIgnoredWeight || names[c] == "" && c >= width {
			names[c] = ""
			continue
		}
		for names[c] = cmp.Or(names[c], "column"+strconv.Itoa(c+1)); set.Edges.Has(names[c]); {
			names[c] += "_" + strconv.Itoa(c+1)
		}
		set.Edges.Column(names[c])
	}
	if t.Attribute != "weight" {
		set.Weight = cmp.Or(t.Attribute, set.Weight)
	}
	if !t.Dicts && (set.NamesOnly || len(set.Edges.Columns) == 0) {
		return
	}
	t.Cells = func(cells []attrs.Cell, fields [][]byte, dict []byte) []attrs.Cell {
		for c, field := range fields[:min(len(fields), len(names))] {
			if names[c] != "" && len(field) > 0 {
				cells = append(cells, attrs.Cell{Name: names[c], Value: withPoint(field, t.Marks), Kind: attrs.Untyped})
			}
		}
		return appendItems(cells, dict, t.Attribute)
	}
}

// withPoint respells a number that has the decimal comma of its table.
func withPoint(field []byte, marks lex.Marks) []byte {
	if marks == lex.CommaDecimal && slices.Contains(field, ',') {
		if plain := bytes.Replace(field, []byte(","), []byte("."), 1); lex.IsFloat(plain) {
			return plain
		}
	}
	return field
}

// appendItems appends the items of a Python dictionary, but for the weight.
func appendItems(cells []attrs.Cell, dict []byte, weight string) []attrs.Cell {
	for key, literal := range lex.DictItems(dict) {
		name, _ := lex.PythonText(key)
		if value, quoted := lex.PythonText(literal); len(name) > 0 && !bytes.EqualFold(name, []byte(weight)) && string(literal) != "None" {
			cell := attrs.Cell{Name: string(name), Value: value, Kind: attrs.Untyped}
			if quoted {
				cell.Kind = attrs.Text
			}
			cells = append(cells, cell)
		}
	}
	return cells
}
