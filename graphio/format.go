package graphio

import (
	"cmp"
	"path/filepath"
	"regexp"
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
	name = strings.ToLower(name)
	switch ext = filepath.Ext(name); ext {
	case ".gz", ".zst", ".bz2":
		return filepath.Ext(strings.TrimSuffix(name, ext)), ext
	}
	return ext, ""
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

// foreignFormats are the marks of text formats that could pass for an edge list.
var foreignFormats = []struct {
	name string
	mark *regexp.Regexp
}{
	{"XML", regexp.MustCompile(`^<(\?xml|graphml|gexf|!DOCTYPE|html)`)},
	{"JSON", regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`)},
	{"Pajek", regexp.MustCompile(`(?i)^\*(vertices|network)\b`)},
	{"GML", regexp.MustCompile(`^graph\s*(\[|$)`)},
	{"DOT", regexp.MustCompile(`^(strict )?(di)?graph\b.*\{$`)},
	{"DIMACS", regexp.MustCompile(`^p\s+[a-z]+\s+\d+\s+\d+$`)},
}

// detect tells the format of t from its first lines, with its name as a hint. It returns EdgeList
// for an edge list with any separator.
func detect(t *text) (Format, error) {
	const wayOut = "convert it to an edge list or Matrix Market, or pass --from edgelist if it is one"
	for _, l := range t.sample(func(line []byte) bool { return len(line) > 0 }) {
		if hasBanner(l.text) {
			return MatrixMarket, nil
		}
		if !isComment(trim(l.text)) {
			break
		}
	}
	rows := t.sample(isRow)
	for _, l := range rows {
		for _, f := range foreignFormats {
			if f.mark.Match(trim(l.text[:min(len(l.text), 200)])) {
				return "", t.errorAt(l.number, wayOut, "this looks like %s, which is not supported", f.name)
			}
		}
	}
	// Neither of these has a mark of its own, and both begin with sizes that read as an edge.
	switch ext, _ := extension(t.name); {
	case len(rows) == 0:
	case ext == ".graph" || ext == ".metis" || ext == ".mgraph":
		return "", t.errorAt(0, wayOut, "the name suggests METIS, which is not supported")
	case (ext == ".mtx" || ext == ".mm") && hasSizeLine(rows):
		return MatrixMarket, nil
	}
	return EdgeList, nil
}
