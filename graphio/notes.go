package graphio

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// A format that only numbers its vertices gets their names in notes, which other tools skip:
// either the first of consecutive integers, or every vertex's number and its name as a Go string.
const (
	notePrefix       = "% specsparse "
	firstNameComment = notePrefix + "first-vertex "
	nameComment      = notePrefix + "vertex "

	removeNames = `remove the "% specsparse" comments to name the vertices by their indices`
)

// nameNotes holds the names found in a file's notes.
type nameNotes struct {
	first uint64 // starts as the index that the format gives its first vertex
	names []string
	room  nameRoom
}

// parse takes note of a trimmed comment, if it holds a name.
func (n *nameNotes) parse(comment []byte, maxVertices int) error {
	ok := true
	if rest, found := bytes.CutPrefix(comment, []byte(firstNameComment)); found {
		n.first, ok = parseID(rest)
	} else if rest, found := bytes.CutPrefix(comment, []byte(nameComment)); found {
		index, quoted, _ := strings.Cut(string(rest), " ")
		name, err := strconv.Unquote(quoted)
		if len(n.names) == maxVertices {
			return tooManyVertices(maxVertices)
		}
		if err := n.room.take(name); err != nil {
			return err
		}
		n.names = append(n.names, name)
		ok = err == nil && index == strconv.Itoa(len(n.names))
	}
	if !ok {
		return fault(removeNames, "the comment that names a vertex is malformed or out of order")
	}
	return nil
}

// vertexNames returns the names of a graph of the given size.
func (n *nameNotes) vertexNames(size int) (*Names, error) {
	if n.names == nil && (size == 0 || n.first <= math.MaxUint64-uint64(size-1)) {
		return &Names{n: size, first: n.first}, nil
	}
	names, err := NewNames(n.names)
	if err != nil || names.n != size {
		return nil, fault(removeNames, "the comments do not give each of the %d vertices a name of its own", size)
	}
	return names, nil
}

// needsNotes reports whether the names differ from indices that count from first.
func needsNotes(names *Names, first uint64) bool {
	return names.n > 0 && (!names.consecutive() || names.first != first)
}

// writeNameNotes writes the notes, if any, that a format whose indices count from first needs.
func writeNameNotes(w io.Writer, names *Names, first uint64) error {
	b := bufio.NewWriter(w)
	if !names.consecutive() {
		for v := range names.n {
			fmt.Fprintf(b, "%s%d %q\n", nameComment, v+1, names.Name(v))
		}
	} else if needsNotes(names, first) {
		fmt.Fprintf(b, "%s%d\n", firstNameComment, names.first)
	}
	return b.Flush()
}

// writeHeader writes the notes of a text format, whose indices count from 1, between other lines.
func writeHeader(w io.Writer, before string, names *Names, after string) error {
	_, err := io.WriteString(w, before)
	if err == nil {
		err = writeNameNotes(w, names, 1)
	}
	if err == nil {
		_, err = io.WriteString(w, after)
	}
	return err
}

// nameRoom refuses names that together would not fit in memory.
type nameRoom struct {
	used   int64
	memory memoryBudget
}

func (r *nameRoom) take(name string) error {
	const overhead = 96 // of a string in a list and in a map
	r.used += int64(len(name)) + overhead
	return r.memory.check(0, r.used)
}
