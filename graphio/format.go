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
