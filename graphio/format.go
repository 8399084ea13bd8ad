package graphio

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/specsparse/specsparse/wgraph"
)

// Format names a file format.
type Format string

// The formats that can be read and written.
const (
	EdgeList     Format = "edgelist" // u v weight, separated by blanks
	TSV          Format = "tsv"      // an edge list separated by tabs
	CSV          Format = "csv"      // an edge list separated by commas or, in reading, semicolons
	MatrixMarket Format = "mtx"      // an adjacency matrix
)

func (f Format) check() error {
	switch f {
	case "", EdgeList, TSV, CSV, MatrixMarket:
		return nil
	}
	return &wgraph.ArgumentError{Name: "format", Value: f, Want: "edgelist, tsv, csv or mtx"}
}

// extension returns a file name's extension in lower case, looking past a final ".gz".
func extension(name string) (ext string, gzipped bool) {
	name, gzipped = strings.CutSuffix(strings.ToLower(name), ".gz")
	return filepath.Ext(name), gzipped
}

// formatOfName returns the format that a file's name asks for. It reports false if that is one
// that the package does not write.
func formatOfName(name string) (Format, bool) {
	switch ext, _ := extension(name); ext {
	case ".tsv", ".tab":
		return TSV, true
	case ".csv":
		return CSV, true
	case ".mtx", ".mm":
		return MatrixMarket, true
	case ".graph", ".metis", ".graphml", ".gml", ".gexf", ".net", ".dot", ".gv", ".npz", ".npy", ".xlsx",
		".zst", ".bz2", ".xz", ".zip":
		return "", false
	}
	return EdgeList, true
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
