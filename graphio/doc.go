// Package graphio reads and writes graphs as edge lists, Matrix Market, METIS, GraphML and SciPy
// sparse matrices, plain or compressed. It also reads DIMACS, GML, Pajek and dense matrices, and
// writes DOT.
//
// The format of an input is told from its content. Vertex names are text, and come out as they
// went in. Whatever is dropped or merged on the way to a simple undirected graph is counted, and
// input that cannot be read as one gives a [*ParseError] that names the line and the way out.
//
// Writing, and the reading of edge lists and Matrix Market, use all cores and give the same result
// on any number of them. Reading never holds the file's text: at its peak it takes about 13 bytes
// for each entry of an unweighted file and 30 for each entry of a weighted one.
package graphio

// Reading has four layers. decompress undoes compression. text undoes the encoding, and cuts the
// result into lines or chunks of whole lines. A format turns those, or the bytes themselves, into
// blocks of arcs, and hands them in file order to a sink. The sink that Read uses, builder, numbers
// the vertices and merges the arcs into a graph.
