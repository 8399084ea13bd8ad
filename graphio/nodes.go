package graphio

import (
	"html"
	"regexp"
	"strings"
)

const (
	maxDepth = 64

	severalGraphs = "the file holds several graphs; read only the first"
)

func tooDeep() *ParseError {
	return fault("check that this is a graph file", "the nesting is deeper than the limit of %d levels", maxDepth)
}

func tokenTooLong() *ParseError {
	return fault("check that this is a graph file, and that its quotes are closed", "a token is longer than the limit of 64 MiB")
}

// nodeTable numbers the nodes of GraphML and GML as their ids first appear, in a node or an edge.
type nodeTable struct {
	limit   int
	index   map[string]key
	ids     []string
	pending map[key]int // for a node that only edges have named so far, the line of the first
	room    nameRoom
}

func newNodeTable(limit int) *nodeTable {
	return &nodeTable{limit: limit, index: map[string]key{}, pending: map[key]int{}}
}

// mention returns the vertex with the given id, which is named on the given line.
func (t *nodeTable) mention(id string, line int) (key, error) {
	if v, ok := t.index[id]; ok {
		return v, nil
	}
	switch {
	case id == "":
		return 0, fault("give each node an id, and each edge a source and a target", "a node's id is missing or empty")
	case len(t.ids) == t.limit:
		return 0, tooManyVertices(t.limit)
	}
	v := key(len(t.ids))
	t.index[id], t.ids, t.pending[v] = v, append(t.ids, id), line
	return v, t.room.take(id)
}

// ends returns the vertices that an edge on the given line names.
func (t *nodeTable) ends(source, target string, line int) (u, v key, err error) {
	if u, err = t.mention(source, line); err == nil {
		v, err = t.mention(target, line)
	}
	return u, v, err
}

// declare returns the vertex of a node.
func (t *nodeTable) declare(id string) (key, error) {
	v, err := t.mention(id, 0)
	if _, ok := t.pending[v]; err == nil && !ok {
		err = fault("give each node an id of its own", "two nodes have the id %s", excerpt([]byte(id)))
	}
	delete(t.pending, v)
	return v, err
}

// firstUndeclared returns the first id that edges name and no node has, and its line.
func (t *nodeTable) firstUndeclared() (id string, line int) {
	first := key(len(t.ids))
	for v := range t.pending {
		first = min(first, v)
	}
	return excerpt([]byte(t.ids[first])), t.pending[first]
}

// namesFromLabels returns the labels as names or, if some are missing or repeated, warns and
// returns nil.
func (s *scanner) namesFromLabels(labels []string) *Names {
	names, err := NewNames(labels)
	if err != nil || len(labels) == 0 {
		s.warn("named the vertices by their ids, as some labels are missing or repeated")
		return nil
	}
	return names
}

var entity = regexp.MustCompile(`&#?\w+;`)

// decodeEntities replaces the likes of &quot; and &#233;, by which GML and Pajek escape characters.
func decodeEntities(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity.ReplaceAllStringFunc(s, func(e string) string {
		// Like a browser, UnescapeString would find &copy in "&copyleft;".
		if text := html.UnescapeString(e); text == ";" || !strings.HasSuffix(text, ";") {
			return text
		}
		return e
	})
}
