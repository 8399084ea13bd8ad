// Package generate builds graphs of well-known families, for tests and benchmarks.
//
// The same build, arguments and seed give the same graph on any number of threads. Edges are
// written straight into their final place, so a generator needs little more memory than its
// result: 4 bytes an edge, or 12 with weights.
//
// An argument out of range, or a graph of more than 2³¹−1 vertices or edges, gives a
// *wgraph.ArgumentError.
package generate
