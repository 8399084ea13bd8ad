package naming

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
)

// A format that only numbers its vertices gets their names in notes, which other tools skip:
// either the first of consecutive integers, or every vertex's number and its name as a Go string.
const (
	NotePrefix       = "% specsparse "
	firstNameComment = NotePrefix + "first-vertex "
	nameComment      = NotePrefix + "vertex "

	removeNames = `remove the "% specsparse" comments to name the vertices by their indices`
)

// Notes holds the names found in a file's notes.
type Notes struct {
	First uint64 // starts as the index that the format gives its first vertex
	names []string
	room  Room
}

// Parse takes note of a trimmed comment, if it holds a name.
func (n *Notes) Parse(comment []byte, maxVertices int) error {
	ok := true
	if rest, found := bytes.CutPrefix(comment, []byte(firstNameComment)); found {
		n.First, ok = lex.ParseID(rest)
	} else if rest, found := bytes.CutPrefix(comment, []byte(nameComment)); found {
		index, quoted, _ := strings.Cut(string(rest), " ")
		name, err := strconv.Unquote(quoted)
		if len(n.names) == maxVertices {
			return fault.TooManyVertices(maxVertices)
		}
		if err := n.room.Take(name); err != nil {
			return err
		}
		n.names = append(n.names, name)
		ok = err == nil && index == strconv.Itoa(len(n.names))
	}
	if !ok {
		return fault.New(removeNames, "the comment that names a vertex is malformed or out of order")
	}
	return nil
}

// VertexNames returns the names of a graph of the given size.
func (n *Notes) VertexNames(size int) (*List, error) {
	if n.names == nil && (size == 0 || n.First <= math.MaxUint64-uint64(size-1)) {
		return &List{n: size, first: n.First}, nil
	}
	names, err := New(n.names)
	if err != nil || names.n != size {
		return nil, fault.New(removeNames, "the comments do not give each of the %d vertices a name of its own", size)
	}
	return names, nil
}

// Notes returns the lines, if any, that keep the names in a format whose indices count from first.
func (ns *List) Notes(first uint64) string {
	var b strings.Builder
	if ns.ids != nil || ns.text != nil {
		for v := range ns.n {
			fmt.Fprintf(&b, "%s%d %q\n", nameComment, v+1, ns.Name(v))
		}
	} else if ns.n > 0 && ns.first != first {
		fmt.Fprintf(&b, "%s%d\n", firstNameComment, ns.first)
	}
	return b.String()
}

// Room refuses names that together would not fit in memory.
type Room struct {
	used   int64
	memory fault.Budget
}

func (r *Room) Take(name string) error {
	const overhead = 96 // of a string in a list and in a map
	r.used += int64(len(name)) + overhead
	return r.memory.Check(0, r.used)
}

// METISComment marks the METIS files that we write, as the format has no mark of its own.
const METISComment = NotePrefix + "format metis"

func IsMETISComment(l []byte) bool { return string(l) == METISComment }
