// Package graphio reads and writes graphs as edge lists, Matrix Market, METIS, GraphML and SciPy
// sparse matrices, plain or compressed. It also reads DIMACS, GML, Pajek, dense matrices, NumPy
// arrays and Excel workbooks, alone or in a zip or tar archive, and writes DOT.
//
// The format of an input is told from its content. Vertex names are text, and come out as they
// went in. Whatever is dropped or merged on the way to a simple undirected graph is counted, and
// input that cannot be read as one gives a [*ParseError] that names the line and the way out.
//
// Writing, and the reading of edge lists and Matrix Market, use all cores and give the same result
// on any number of them. Reading never holds the file's text: at its peak it takes about 13 bytes
// for each entry of an unweighted file and 30 for each entry of a weighted one.
//
// # Layers
//
// The work is done in packages under internal, each of which imports only those named before it.
//
//   - fault is the error for bad input.
//   - textio turns bytes into text, and lex turns text into fields.
//   - archive finds the graph among the files of an archive.
//   - naming holds the names of vertices, and entry the entries that a reader finds.
//   - triplet reads lines of one entry each, and output writes edges, both on all cores.
//   - table, matrix, numbered and markup hold the formats, side by side.
//   - build turns entries into a graph.
//
// A new format is a file in one of the four packages of formats, and a row of the table in format.go.
package graphio
