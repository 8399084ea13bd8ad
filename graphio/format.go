package graphio

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/wgraph"
)

// Format names a file format.
type Format string

// The formats. [ReadFormats] and [WriteFormats] say which can be read and which written.
const (
	EdgeList     Format = "edgelist" // u v weight, separated by blanks
	TSV          Format = "tsv"      // an edge list separated by tabs
	CSV          Format = "csv"      // an edge list separated by commas or, in reading, semicolons
	MatrixMarket Format = "mtx"      // a matrix in coordinates or, in reading, as an array
	METIS        Format = "metis"    // adjacency lists with whole weights
	GraphML      Format = "graphml"  // nodes and edges in XML
	NPZ          Format = "npz"      // a SciPy sparse matrix
	NPY          Format = "npy"      // a dense NumPy matrix
	Dense        Format = "dense"    // a dense matrix as text, a row to a line
	DIMACS       Format = "dimacs"   // a clique, colouring, shortest-path or flow problem
	GML          Format = "gml"      // the Graph Modelling Language
	Pajek        Format = "pajek"    // a .net file
	DOT          Format = "dot"      // the language of Graphviz
)

// ReadFormats returns the formats that can be read.
func ReadFormats() []Format {
	return []Format{EdgeList, TSV, CSV, MatrixMarket, METIS, GraphML, NPZ, NPY, Dense, DIMACS, GML, Pajek}
}

// WriteFormats returns the formats that can be written.
func WriteFormats() []Format {
	return []Format{EdgeList, TSV, CSV, MatrixMarket, METIS, GraphML, NPZ, DOT}
}

// check makes sure that f is empty or can be read.
func (f Format) check() error { return f.checkAmong(ReadFormats()) }

func (f Format) checkAmong(known []Format) error {
	if f == "" || slices.Contains(known, f) {
		return nil
	}
	want := "one of " + string(known[0])
	for _, k := range known[1:] {
		want += ", " + string(k)
	}
	return &wgraph.ArgumentError{Name: "format", Value: f, Want: want}
}

// extension returns a file name's extension in lower case, and that of the compression that follows
// it: ".gz", ".zst", ".bz2" or none.
func extension(name string) (ext, compression string) {
	name, compression = cutCompression(name)
	return strings.ToLower(filepath.Ext(name)), compression
}

// formatOfExtension returns the format that an extension stands for, if any.
func formatOfExtension(ext string) Format {
	switch ext {
	case ".tsv", ".tab":
		return TSV
	case ".csv":
		return CSV
	case ".mtx", ".mm":
		return MatrixMarket
	case ".metis", ".graph", ".mgraph":
		return METIS
	case ".graphml", ".xml":
		return GraphML
	case ".npz":
		return NPZ
	case ".npy":
		return NPY
	case ".dimacs", ".clq", ".col", ".gr", ".max":
		return DIMACS
	case ".gml":
		return GML
	case ".net", ".paj", ".pajek":
		return Pajek
	case ".dot", ".gv":
		return DOT
	}
	return ""
}

// FormatOfName returns the format in which [WriteFile] writes a file of the given name, which is
// EdgeList unless the extension asks for another. A name that asks for a format or a compression
// that cannot be written gives a *wgraph.ArgumentError.
func FormatOfName(path string) (Format, error) {
	ext, compression := extension(path)
	format := cmp.Or(formatOfExtension(ext), EdgeList)
	foreign := []string{".gexf", ".json", ".xlsx", ".xls", ".mat", ".parquet", ".xz", ".zip", ".tar", ".tgz"}
	if compression == ".bz2" || slices.Contains(foreign, ext) || !slices.Contains(WriteFormats(), format) {
		return "", &wgraph.ArgumentError{Name: "output name", Value: path,
			Want: "that of a supported format: .txt, .tsv, .csv, .mtx, .metis, .graphml, .npz or .dot, with or without .gz or .zst"}
	}
	return format, nil
}
