package table

import (
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// ReadVertices reads a list of distinct vertices, one to a line.
func ReadVertices(t *textio.Text, names *naming.List) (vertices []int, _ error) {
	dialect, lineOf := lex.Dialect{Sep: ','}, map[int]int{}
	var fields [][]byte
	for raw, ok := t.Next(); ok; raw, ok = t.Next() {
		name := textio.Trim(raw)
		v, known := findVertex(names, name)
		if !known && !lex.IsRow(name) {
			continue
		} else if !known { // it may be in quotes, or have a spreadsheet's empty cells after it
			var err *fault.Error
			if fields, err = dialect.Split(fields, name); err == nil && len(lex.Filled(fields)) == 1 {
				name = lex.Filled(fields)[0]
				v, known = findVertex(names, name)
			}
		}
		switch {
		case !known && len(lineOf) == 0 && isVertexTitle(name): // any other first line may be a misspelt name
		case !known:
			return nil, fault.At(t.Line, "give one name on each line and nothing else, spelt as in the graph's file", "the graph has no vertex %s", fault.Excerpt(name))
		case lineOf[v] > 0:
			return nil, fault.At(t.Line, "list a vertex only once", "vertex %s is also on line %d", fault.Excerpt(name), lineOf[v])
		default:
			vertices, lineOf[v] = append(vertices, v), t.Line
		}
	}
	if err := t.Err(); err != nil || len(vertices) > 0 {
		return vertices, err
	}
	return nil, fault.New("give the name of a vertex on each line", "the file lists no vertex")
}
