package graphio

import (
	"fmt"
	"strconv"
)

// ParseError reports input that cannot be read as a graph.
type ParseError struct {
	File   string // the input's name
	Line   int    // counted from 1; 0 if no one line is at fault
	Cause  string // what is wrong
	WayOut string // what to do about it; options are named as the command's flags
}

func (e *ParseError) Error() string {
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

// fault returns an error whose place the caller is to fill in.
func fault(wayOut, format string, args ...any) *ParseError {
	return &ParseError{Cause: fmt.Sprintf(format, args...), WayOut: wayOut}
}

func tooManyVertices(limit int) *ParseError {
	return fault("--max-vertices raises it, up to 2147483647", "the graph has more vertices than the limit of %d", limit)
}

// excerpt quotes the start of a piece of input for a message.
func excerpt(s []byte) string {
	const most = 40
	if len(s) > most {
		return strconv.Quote(string(s[:most])) + "..."
	}
	return strconv.Quote(string(s))
}

// count returns, for instance, "1 vertex" or "2 vertices".
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
