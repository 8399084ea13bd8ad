package naming

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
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

// NeedsNotes reports whether the names differ from indices that count from first.
func NeedsNotes(names *List, first uint64) bool {
	return names.n > 0 && (!names.consecutive() || names.first != first)
}

// WriteNotes writes the notes, if any, that a format whose indices count from first needs.
func WriteNotes(w io.Writer, names *List, first uint64) error {
	b := bufio.NewWriter(w)
	if !names.consecutive() {
		for v := range names.n {
			fmt.Fprintf(b, "%s%d %q\n", nameComment, v+1, names.Name(v))
		}
	} else if NeedsNotes(names, first) {
		fmt.Fprintf(b, "%s%d\n", firstNameComment, names.first)
	}
	return b.Flush()
}

// WriteHeader writes the notes of a text format, whose indices count from 1, between other lines.
func WriteHeader(w io.Writer, before string, names *List, after string) error {
	_, err := io.WriteString(w, before)
	if err == nil {
		err = WriteNotes(w, names, 1)
	}
	if err == nil {
		_, err = io.WriteString(w, after)
	}
	return err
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
