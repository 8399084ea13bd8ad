// Package markup has the formats whose nodes and edges are elements with attributes: GraphML, GML and DOT.
package markup

import (
	"maps"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
)

const maxDepth = 64

// appendCell appends an attribute to those of one element. Each takes many times its size in memory
// until the last is read, so those past any usual number count against the limit on unpacking.
func appendCell(set *attrs.Set, cells *[]attrs.Cell, cell attrs.Cell) error {
	const usual, cellBytes = 1 << 16, 256 // with the arrays that append leaves behind
	if *cells = append(*cells, cell); len(*cells) <= usual {
		return nil
	}
	return set.Copies.Add(cellBytes)
}

func tooDeep() *fault.Error {
	return fault.New("check that this is a graph file", "the nesting is deeper than the limit of %d levels", maxDepth)
}

func tokenTooLong() *fault.Error {
	return fault.New("check that this is a graph file, and that its quotes are closed", "a token is longer than the limit of 64 MiB")
}

// nodeTable numbers the nodes of GraphML and GML as their ids first appear, in a node or an edge.
type nodeTable struct {
	limit   int
	index   map[string]entry.Key
	ids     []string
	pending map[entry.Key]int // for a node that only edges have named so far, the line of the first
	room    naming.Room
}

func newNodeTable(limit int) *nodeTable {
	return &nodeTable{limit: limit, index: map[string]entry.Key{}, pending: map[entry.Key]int{}}
}

// mention returns the vertex with the given id, which is named on the given line.
func (t *nodeTable) mention(id string, line int) (entry.Key, error) {
	if v, ok := t.index[id]; ok {
		return v, nil
	}
	switch {
	case id == "":
		return 0, fault.New("give each node an id, and each edge a source and a target", "a node's id is missing or empty")
	case len(t.ids) == t.limit:
		return 0, fault.TooManyVertices(t.limit)
	}
	v := entry.Key(len(t.ids))
	t.index[id], t.ids, t.pending[v] = v, append(t.ids, id), line
	return v, t.room.Take(id)
}

// ends returns the vertices that an edge on the given line names.
func (t *nodeTable) ends(source, target string, line int) (u, v entry.Key, err error) {
	if u, err = t.mention(source, line); err == nil {
		v, err = t.mention(target, line)
	}
	return u, v, err
}

// declare returns the vertex of a node.
func (t *nodeTable) declare(id string) (entry.Key, error) {
	v, err := t.mention(id, 0)
	if _, ok := t.pending[v]; err == nil && !ok {
		err = fault.New("give each node an id of its own", "two nodes have the id %s", fault.Excerpt([]byte(id)))
	}
	delete(t.pending, v)
	return v, err
}

// firstUndeclared returns the first id that edges name and no node has, and its line.
func (t *nodeTable) firstUndeclared() (id string, line int) {
	first := slices.Min(slices.Collect(maps.Keys(t.pending)))
	return fault.Excerpt([]byte(t.ids[first])), t.pending[first]
}

// edgeAttributes picks the one attribute of a file's edges that holds their weights, and adds the
// edges.
type edgeAttributes struct {
	entry.Collector
	chosen   string
	declared bool     // the file says which it is
	rank     int      // of the chosen one; lower is better
	others   []string // the first few other attributes that hold numbers

	value []byte // of the chosen attribute in the current edge, or empty
	line  int
}

// consider chooses the attribute if it has the best claim so far.
func (a *edgeAttributes) consider(name string) error {
	want, rank := a.Scan.Opts.Weight, -1
	switch {
	case name == a.chosen || want == entry.NoWeights || a.declared:
	case want == "":
		rank = slices.Index(lex.WeightTitles, lex.Title([]byte(name)))
	case name == want:
		rank = 0
	case strings.EqualFold(name, want):
		rank = 1
	}
	if rank < 0 || a.chosen != "" && rank >= a.rank {
		return nil
	}
	if a.Weighted {
		return fault.New("name one with ReadOptions.Weight", "both %s and %s could be the weight", fault.Excerpt([]byte(a.chosen)), fault.Excerpt([]byte(name)))
	}
	a.chosen, a.rank, a.value = name, rank, a.value[:0]
	return nil
}

// set takes an attribute of the current edge.
func (a *edgeAttributes) set(name string, value []byte, line int) error {
	const mostOthers = 8
	if err := a.consider(name); err != nil {
		return err
	}
	switch {
	case name == "":
	case name == a.chosen && len(a.value) > 0:
		return fault.New("keep one of them", "the edge has two values for %s", fault.Excerpt([]byte(name)))
	case name == a.chosen:
		a.value, a.line = append(a.value, value...), line
	case len(a.others) < mostOthers && !slices.Contains(a.others, name) && lex.IsFloat(value) && !slices.Contains(lex.NonWeightTitles, lex.Title([]byte(name))):
		a.others = append(a.others, name)
	}
	return nil
}

// addEdge adds the current edge. If it has no weight, it gets the fallback, which may be empty too.
func (a *edgeAttributes) addEdge(u, v entry.Key, fallback []byte, line int) error {
	if a.chosen != "" {
		a.Cells = slices.DeleteFunc(a.Cells, func(c attrs.Cell) bool { return c.Name == a.chosen })
	}
	value := fallback
	if len(a.value) > 0 {
		value, line, a.value = a.value, a.line, a.value[:0]
	}
	if len(value) == 0 {
		a.AddBare(u, v)
	} else if err := a.AddField(u, v, value, line); err != nil {
		return fault.AtLine(err, line)
	}
	return a.Err
}

// conclude says which attribute was taken or passed over, where that may come as a surprise.
func (a *edgeAttributes) conclude() error {
	if a.Weighted && a.Scan.Attrs != nil {
		a.Scan.Attrs.Weight = a.chosen
	}
	a.Scan.Taken.Weight = a.chosen
	var others []string
	for _, name := range a.others {
		others = append(others, fault.Excerpt([]byte(name)))
	}
	switch want, list := a.Scan.Opts.Weight, strings.Join(others, ", "); {
	case want == entry.NoWeights:
	case want != "" && !a.Weighted && a.Bare > 0:
		wayOut := "leave out ReadOptions.Weight"
		if list != "" {
			wayOut = "give ReadOptions.Weight one of " + list + ", or leave it out"
		}
		return fault.New(wayOut, "no edge has the attribute %q", want)
	case want == "" && a.Weighted && !a.declared && list != "" && (lex.Title([]byte(a.chosen)) != "weight" || slices.ContainsFunc(a.others, lex.SoundsLikeWeight)):
		a.Scan.Warn("read the attribute %s as the weight; ReadOptions.Weight names another, such as %s", fault.Excerpt([]byte(a.chosen)), list)
	case want == "" && a.Weighted && !a.declared && !slices.Contains([]string{"weight", "value"}, lex.Title([]byte(a.chosen))):
		a.Scan.Warn("read the attribute %s as the weight; ReadOptions.Weight names another, or none", fault.Excerpt([]byte(a.chosen)))
	case want == "" && !a.Weighted && list != "":
		a.Scan.Warn("read the edges without weights; ReadOptions.Weight can take them from %s", list)
	}
	return nil
}
