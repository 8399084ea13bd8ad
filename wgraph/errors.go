package wgraph

import "fmt"

// EdgeError reports an edge that a graph cannot hold.
type EdgeError struct {
	Edge   Edge
	Reason string
}

func (e *EdgeError) Error() string {
	return fmt.Sprintf("edge %d-%d of weight %g: %s", e.Edge.U, e.Edge.V, e.Edge.Weight, e.Reason)
}

// ArgumentError reports an argument or option outside its range. Every package of the module
// uses it.
type ArgumentError struct {
	Name  string // the argument or option, in lower case
	Value any    // what was given
	Want  string // what would do, worded to follow "must be"
}

func (e *ArgumentError) Error() string {
	return fmt.Sprintf("%s is %v: it must be %s", e.Name, e.Value, e.Want)
}
