// Package graphio reads and writes graphs as edge lists and Matrix Market files, plain or gzipped.
//
// The format of an input is told from its content. Vertex names are text, and come out as they
// went in. Whatever is dropped or merged on the way to a simple undirected graph is counted, and
// input that cannot be read as one gives a [*ParseError] that names the line and the way out.
//
// Reading and writing use all cores and give the same result on any number of them. Reading never
// holds the file's text: at its peak it takes about 13 bytes for each line of an unweighted file
// and 30 for each line of a weighted one.
package graphio

// Reading has four layers. decode undoes compression and encoding. text cuts the result into
// lines, or into chunks of whole lines. A format turns those into blocks of arcs, and hands them
// in file order to a sink. The sink that Read uses, builder, numbers the vertices and merges the
// arcs into a graph.
