package markup

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/naming"
)

// serialID matches the ids that igraph and yEd make up. They keep the names in namingAttributes.
var (
	serialID         = regexp.MustCompile(`^n\d+(::n\d+)*$`)
	namingAttributes = [...]string{"name", "label"}
)

// A graphMLKey declares an attribute.
type graphMLKey struct {
	name     string
	kind     attrs.Kind
	graphics bool // its data is a drawing of yEd
}

// keyOf returns the key of a data element in the given domain.
func (r *graphMLReader) keyOf(domain string, data *element) graphMLKey {
	id := data.attr("key")
	for _, domain := range [...]string{domain, "all", ""} {
		if key, ok := r.keys[[2]string{domain, id}]; ok {
			return key
		}
	}
	return graphMLKey{name: id, kind: attrs.Untyped}
}

// readData returns the attribute in a data element; of a drawing, that is its first label. The
// value is in r.buf, and there is none if the name is empty.
func (r *graphMLReader) readData(key graphMLKey, data *element) (attrs.Cell, error) {
	if err := r.edges.Scan.Limit.Copies.Add(int64(len(key.name))); err != nil {
		return attrs.Cell{}, err
	}
	var findLabel func(*element) error
	nested, label := false, []byte(nil)
	findLabel = func(e *element) (err error) {
		if nested = true; len(label) == 0 && (e.Name.Local == "NodeLabel" || e.Name.Local == "EdgeLabel") {
			label, err = r.text(e, nil)
			return err
		}
		return r.walk(e, nil, findLabel)
	}
	r.buf = r.buf[:0]
	err := r.walk(data, &r.buf, findLabel)
	if set := r.edges.Scan.Attrs; nested && set != nil {
		set.Skip("drawings and other XML within attributes, but for their labels")
	}
	switch {
	case len(label) > 0:
		return attrs.Cell{Name: "label", Value: label, Kind: attrs.Text}, err
	case key.graphics || nested && len(bytes.TrimSpace(r.buf)) == 0:
		return attrs.Cell{}, err
	}
	return attrs.Cell{Name: key.name, Value: r.buf, Kind: key.kind}, err
}

// keep appends a copy of a cell, if attributes are wanted. Of two with one name, the first stays.
func (r *graphMLReader) keep(cells *[]attrs.Cell, cell attrs.Cell) error {
	if r.edges.Scan.Attrs == nil || cell.Name == "" {
		return nil
	} else if cell.Name == "label" {
		if i := slices.IndexFunc(*cells, func(c attrs.Cell) bool { return c.Name == cell.Name }); i >= 0 {
			return r.edges.Scan.Limit.Copies.Add(int64(i)) // the search goes over the same cells each time
		}
	}
	cell.Value = bytes.Clone(cell.Value)
	return appendCell(r.edges.Scan.Attrs, cells, cell)
}

// noteName takes the value of a node's attribute that may turn out to hold the names.
func (r *graphMLReader) noteName(v entry.Key, cell attrs.Cell) error {
	i := slices.Index(namingAttributes[:], cell.Name)
	if i < 0 || r.labels[i][v] != "" {
		return nil
	} else if r.labels[i] == nil {
		r.labels[i] = map[entry.Key]string{}
	}
	r.labels[i][v] = string(cell.Value)
	return r.nodes.room.Take(r.labels[i][v])
}

// namesFromAttribute returns the names in the first of namingAttributes that gives each node its
// own. It returns nil if none does, or if the ids are more than serial numbers.
func (r *graphMLReader) namesFromAttribute() *naming.List {
	for i, byVertex := range r.labels {
		if r.idsAreNames || len(byVertex) == 0 || len(byVertex) < len(r.nodes.ids) {
			continue
		}
		labels := make([]string, len(byVertex))
		for v, label := range byVertex {
			labels[v] = label
		}
		if names, err := naming.New(labels); err == nil {
			r.edges.Scan.Attrs.NamedBy(namingAttributes[i])
			return names
		}
	}
	return nil
}

// keepGraphAttributes passes on what is known only at the end: the graph's own attributes, and the
// defaults of all but the weight.
func (r *graphMLReader) keepGraphAttributes(set *attrs.Set) {
	set.AddGraph(r.ofGraph)
	for _, d := range r.fallbacks {
		if d.domain == "graph" || d.domain == "all" {
			set.Graph.SetDefault(d.Cell)
		}
		if d.domain == "node" || d.domain == "all" {
			set.Vertices.SetDefault(d.Cell)
		}
		if (d.domain == "edge" || d.domain == "all") && d.Name != r.edges.chosen {
			set.Edges.SetDefault(d.Cell)
		}
	}
}
