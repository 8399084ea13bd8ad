// Package specsparse makes a graph with too many edges small, and checks how close the result is.
// It holds no code: this page says which package to open.
//
// Most programs read a graph with graphio.ReadFile or build one with wgraph.New, and pass it to
// spectral.Sparsify. The result has the small graph and its certified error ε.
//
// To make a graph small:
//
//   - [github.com/specsparse/specsparse/spectral]
//     keeps its cuts, eigenvalues and flows. Start here. It also reduces a graph to a few of its vertices.
//   - [github.com/specsparse/specsparse/similarity]
//     does so for the graph that a table of points implies, which it never stores. It also
//     builds the graph of their nearest neighbours, to find clusters in.
//   - [github.com/specsparse/specsparse/stream]
//     does so for a graph that does not fit in memory.
//   - [github.com/specsparse/specsparse/cut]
//     keeps the cuts, and also finds minimum cuts and the connectivity of edges.
//   - [github.com/specsparse/specsparse/spanner]
//     keeps the distances.
//
// To ask questions of a graph:
//
//   - [github.com/specsparse/specsparse/laplacian]
//     finds clusters, coordinates, potentials and effective resistances, and certifies
//     one graph against another. Its subpackage laplaciantest asserts that in a test.
//   - [github.com/specsparse/specsparse/oracle]
//     estimates distances.
//   - [github.com/specsparse/specsparse/robust]
//     estimates robust connectivity.
//
// To get a graph:
//
//   - [github.com/specsparse/specsparse/wgraph]
//     has the type that the others share, and converts gonum's graphs and matrices.
//   - [github.com/specsparse/specsparse/graphio]
//     reads and writes files.
//   - [github.com/specsparse/specsparse/generate]
//     builds well-known families.
//
// The command is in cmd/specsparse, and the manual in the folder docs.
package specsparse
