// Package fault has the error that every layer gives for bad input, and the words that they share.
package fault

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/memory"
)

// Error is input that cannot be read. It has the fields of graphio.ParseError, which it becomes.
type Error struct {
	File          string
	Line          int
	Cause, WayOut string
}

func (e *Error) Error() string {
	s := e.Cause
	if e.Line > 0 {
		s = fmt.Sprintf("line %d: %s", e.Line, s)
	}
	if e.File != "" {
		s = e.File + ": " + s
	}
	if e.WayOut != "" {
		s += "; " + e.WayOut
	}
	return s
}

// New returns an error whose place the caller is to fill in.
func New(wayOut, format string, args ...any) *Error {
	return &Error{Cause: fmt.Sprintf(format, args...), WayOut: wayOut}
}

// At returns an error on the given line.
func At(line int, wayOut, format string, args ...any) error {
	return AtLine(New(wayOut, format, args...), line)
}

func TooManyVertices(limit int) *Error {
	return New("ReadOptions.MaxVertices raises it, up to 2147483647", "the graph has more vertices than the limit of %d", limit)
}

// Excerpt quotes the start of a piece of input for a message.
func Excerpt(s []byte) string {
	const most = 40
	if len(s) > most {
		return strconv.Quote(string(s[:most])) + "..."
	}
	return strconv.Quote(string(s))
}

// Count returns, for instance, "1 vertex" or "2 vertices".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// AtLine gives err the line, if it is an *Error that has none.
func AtLine(err error, line int) error {
	if e, ok := errors.AsType[*Error](err); ok && e.Line == 0 {
		e.Line = line
	}
	return err
}

// Narrow returns err if it is an *Error, and else nil.
func Narrow(err error) *Error {
	e, _ := err.(*Error)
	return e
}

// WrongCount reports that a file has another number of things than its header declares.
func WrongCount(header string, line int, things string, declared, found uint64) error {
	wayOut := "correct the " + header
	if found < declared {
		wayOut = "the file may be cut short; if it is whole, " + wayOut
	}
	return At(line, wayOut, "the %s calls for %d %s, but the file has %d", header, declared, things, found)
}

// Budget refuses a graph that cannot fit, before the process dies of it.
type Budget struct{ budget memory.Budget }

// Check makes sure that there is room for so many bytes of entries and of vertices.
func (m *Budget) Check(entries, vertices int64) error {
	short, ok := errors.AsType[*memory.Shortage](m.budget.Check(entries + vertices))
	if !ok {
		return nil
	}
	wayOut := short.Limit.Remedy()
	if entries > vertices {
		wayOut += ", or sparsify it with " + advice.OnDisk + ", which holds only the vertices and the result"
	}
	return New(wayOut, memory.NotEnough+": the graph is too large for %v", short.Limit)
}
