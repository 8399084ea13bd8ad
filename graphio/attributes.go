package graphio

import "github.com/specsparse/specsparse/graphio/internal/attrs"

// AttributeRule says what reading does with attributes. By default they are skipped, at no cost.
type AttributeRule string

// The rules that replace the default.
const (
	AttributesKeep AttributeRule = "keep" // put them in Data.Attributes; [Scan] cannot, and warns
	AttributesWarn AttributeRule = "warn" // skip them, with a warning that names them
)

// Attributes is what a file says about its graph besides names and weights, and the weight's own
// name. Pass it in [WriteOptions] with any graph on the same vertices: edges are matched by their
// ends. It is immutable and safe for concurrent use, and nil has no attributes.
//
// A pair that the file repeats has the attributes of its heaviest entry, or of its lightest where
// the least weight wins; of equals, the first.
type Attributes struct{ kept *attrs.Set }

// Vertex returns the attributes of v by name. A value is a bool, an int64, a float64 or a string.
func (a *Attributes) Vertex(v int) map[string]any {
	return byName(&a.set().Vertices, a.set().OfVertex(v))
}

// Edge returns the attributes of the edge between u and v, but for its weight, as Vertex does.
func (a *Attributes) Edge(u, v int) map[string]any {
	row, _, _ := a.set().OfEdge(u, v)
	return byName(&a.set().Edges, row)
}

// Only returns the attributes for a graph whose vertex i is vertices[i] of the file's, as after a reduction. Those of
// edges are left out, which writing warns of.
func (a *Attributes) Only(vertices []int) *Attributes {
	if a == nil {
		return nil
	}
	return &Attributes{a.set().Only(vertices)}
}

func (a *Attributes) set() *attrs.Set {
	if a == nil || a.kept == nil {
		return new(attrs.Set)
	}
	return a.kept
}

// attributesOf keeps nil as it is.
func attributesOf(set *attrs.Set) *Attributes {
	if set == nil {
		return nil
	}
	return &Attributes{set}
}

func byName(t *attrs.Table, row attrs.Row) map[string]any {
	values := map[string]any{}
	for c, value := range row.Values() {
		if column := t.Columns[c]; value != nil && column.Name != attrs.ID {
			values[column.Name] = column.Kind.Parse(value)
		}
	}
	return values
}
