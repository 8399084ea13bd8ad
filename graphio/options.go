package graphio

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
	"github.com/specsparse/specsparse/wgraph"
)

// Merge says what weight a pair of vertices gets when a file names it more than once.
//
// By default it is 1 in a file without weights. With weights, repeats in one direction add, and of
// the two directions the heavier wins; of lengths, the shortest wins. Every other rule applies to
// all of the pair's entries alike, whatever their direction.
type Merge string

// The rules that replace the default.
const (
	MergeSum  Merge = "sum"
	MergeMax  Merge = "max"
	MergeMin  Merge = "min"
	MergeMean Merge = "mean"
)

// Negative says what becomes of a negative weight. By default it is an error.
type Negative string

// The ways to accept negative weights.
const (
	NegativeDrop Negative = "drop" // leave the entry out
	NegativeAbs  Negative = "abs"  // take its absolute value
)

// Missing says what becomes of a table's row that lacks a value. By default it is an error.
type Missing string

// MissingDrop leaves the row out. The others keep their names or numbers.
const MissingDrop Missing = "drop"

// defaultMaxVertices keeps a short file that declares a huge size from taking gigabytes.
const defaultMaxVertices = 200_000_000

// ReadOptions controls reading. A nil *ReadOptions, like the zero value, means the defaults.
type ReadOptions struct {
	// Format is the input's format. If empty, it is told from the content.
	Format Format

	// Member chooses a file in an archive, a sheet of a workbook, or an array of a .npz file. A slash
	// leads from one to the next, as in "book.xlsx/Edges". If empty, it is told from their names.
	Member string

	// Source, Target and Weight choose a table's columns, by title or by number from 1. Weight also
	// names the attribute that holds the weights in GraphML and GML, and "none" ignores weights.
	Source, Target, Weight string

	// NameColumn, for [ReadTable], is the column that names the rows, by title or by number from 1.
	// "none" numbers them. If empty, it is told from the content.
	NameColumn string

	// Columns, for [ReadTable], lists the columns to use, as in "x,y,5-9", or is "all". With a minus,
	// as in "-age,-1", columns are left out of those that would be used. They keep the file's order.
	Columns string

	// Missing, for [ReadTable], applies to the file's rows, in the columns that are used.
	Missing Missing

	// Transpose, for [ReadTable], then makes those columns the rows, named by their titles.
	Transpose bool

	// Standardize, for [ReadTable], then gives each column of the result the mean 0 and the deviation 1,
	// or zeros if it is constant. A sparse table is scaled but not centred, which gives the same distances.
	Standardize bool

	// Distances tells [ReadTable] that the rows will be compared by their distances. It then warns of
	// a column that alone decides them, as an id or a timestamp does.
	Distances bool

	// Header is "yes" if a table's first row holds titles, and "no" if it holds data.
	Header string

	// Comments is "none" if no line of a table is a comment. By default those that start with # or % are, and a warning
	// counts the ones that would also do as rows. A workbook has none.
	Comments string

	// Encoding is the text's encoding, by a name such as "utf-8", "utf-16le" or "windows-1251".
	Encoding string

	// Decimal is the decimal mark of a table's numbers: "." or ",".
	Decimal string

	// Separator is the character between a table's fields, or "tab", or "space" for any run of
	// spaces and tabs. Like the fields before it, it is told from the content if empty.
	Separator string

	Merge    Merge
	Negative Negative

	// Lengths says that weights are lengths: zero is a length, and of repeats the shortest wins.
	Lengths bool

	// Capacities says that weights are capacities, for a cut. An infinite one is an edge that cannot be
	// cut, and weighs [math.MaxFloat64]. [Read] warns if the file's edges have a direction.
	Capacities bool

	// Laplacian says that the input is a Laplacian: a weight is minus an off-diagonal entry. That
	// always holds for a matrix format. An edge list or another graph format is taken for a
	// Laplacian's entries only if its first weight off the diagonal is negative.
	Laplacian bool

	// Ground keeps what a Laplacian's diagonal has beyond the degrees, in Data.Ground, and refuses a diagonal that
	// is below them. Otherwise, and always in [Scan], a warning says that the difference is dropped.
	Ground bool

	// KeepIDs makes the vertex named i vertex i, and so row i of a matrix, counted from 0. Gaps become
	// isolated vertices, and other names than non-negative integers are refused. Matrices and METIS
	// files that number their rows from 1 stay as they are. After [Scan] it is Arrange that does this.
	KeepIDs bool

	// Attributes says what becomes of the attributes of the graph, its vertices and its edges.
	Attributes AttributeRule

	// Bipartite says that the rows and the columns of a matrix, or the two ends in an edge list, are
	// different vertices even if they have the same name. Rows come before columns. Where names could
	// clash, those of the second side get the prefix "b".
	Bipartite bool

	// MaxVertices is the most vertices to accept, up to 2³¹−1. Zero means 200 million.
	MaxVertices int

	// MaxUnpacked is how many bytes an input may unpack to, beyond 100 times its size and what its
	// distinct edges and the cells of a dense matrix account for. Zero means 128 MiB.
	MaxUnpacked int64

	// Progress, if not nil, is told how many bytes of the input are done. The total is 0 if it is
	// not known. Calls come from any goroutine, one at a time.
	Progress func(stage string, done, total int64)

	// Layout, if not nil, is told by [Scan] how the input holds its edges, before the first of them.
	Layout func(Layout)
}

// separator returns the byte that Separator stands for, or 0 if there is none.
func (o *ReadOptions) separator() byte {
	switch s := strings.ToLower(o.Separator); {
	case s == "tab" || s == `\t`:
		return '\t'
	case s == "space":
		return lex.Blanks
	case s == "comma":
		return ','
	case s == "semicolon":
		return ';'
	case len(s) == 1 && s[0] < utf8.RuneSelf && lex.Title([]byte(s)) == "" && !strings.ContainsAny(s, "\"\r\n"):
		return s[0]
	}
	return 0
}

// resolve checks the options, and fills in the defaults.
func (o *ReadOptions) resolve() (*entry.Options, error) {
	switch {
	case !slices.Contains([]Merge{"", MergeSum, MergeMax, MergeMin, MergeMean}, o.Merge):
		return nil, &wgraph.ArgumentError{Name: "merge", Value: o.Merge, Want: "sum, max, min or mean"}
	case o.Negative != "" && o.Negative != NegativeDrop && o.Negative != NegativeAbs:
		return nil, &wgraph.ArgumentError{Name: "negative", Value: o.Negative, Want: "drop or abs"}
	case o.Capacities && o.Lengths:
		return nil, &wgraph.ArgumentError{Name: "capacities", Value: true, Want: "false if the weights are lengths"}
	case o.Missing != "" && o.Missing != MissingDrop:
		return nil, &wgraph.ArgumentError{Name: "missing", Value: o.Missing, Want: "drop"}
	case o.Attributes != "" && o.Attributes != AttributesKeep && o.Attributes != AttributesWarn:
		return nil, &wgraph.ArgumentError{Name: "attributes", Value: o.Attributes, Want: "keep or warn"}
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return nil, &wgraph.ArgumentError{Name: "header", Value: o.Header, Want: "yes or no"}
	case o.Comments != "" && o.Comments != "none":
		return nil, &wgraph.ArgumentError{Name: "comments", Value: o.Comments, Want: "none"}
	case o.Decimal != "" && o.Decimal != "." && o.Decimal != ",":
		return nil, &wgraph.ArgumentError{Name: "decimal", Value: o.Decimal, Want: `"." or ","`}
	case o.Separator != "" && o.separator() == 0:
		return nil, &wgraph.ArgumentError{Name: "separator", Value: o.Separator, Want: "tab, space, or one ASCII punctuation mark other than a quote"}
	case o.Encoding != "":
		if _, err := textio.FindEncoding(o.Encoding); err != nil {
			return nil, err
		}
	}
	if o.MaxVertices < 0 || o.MaxVertices > csr.MaxSize {
		return nil, &wgraph.ArgumentError{Name: "max vertices", Value: o.MaxVertices, Want: "between 1 and 2147483647"}
	} else if o.MaxUnpacked < 0 {
		return nil, &wgraph.ArgumentError{Name: "max unpacked", Value: o.MaxUnpacked, Want: "a number of bytes, or 0 for the default"}
	}
	r := &entry.Options{Format: string(o.Format), Source: o.Source, Target: o.Target, Weight: o.Weight, Header: o.Header,
		Encoding: o.Encoding, Decimal: o.Decimal, Separator: o.separator(), Merge: mergerule.Rule(o.Merge), Negative: string(o.Negative),
		KeepIDs: o.KeepIDs, Lengths: o.Lengths, Laplacian: o.Laplacian, AskedLaplacian: o.Laplacian, Ground: o.Ground, NoComments: o.Comments == "none",
		Capacities: o.Capacities, Bipartite: o.Bipartite, MaxVertices: cmp.Or(o.MaxVertices, defaultMaxVertices)}
	if o.Lengths && o.Merge == "" {
		r.Merge = mergerule.Min
	}
	return r, o.Format.checkAmong(ReadFormats())
}

// WriteOptions controls writing. A nil *WriteOptions, like the zero value, means the defaults.
type WriteOptions struct {
	// Format is the output's format. If empty, WriteFile goes by the file's name and Write uses
	// EdgeList.
	Format Format

	// Laplacian asks for the Laplacian in place of the adjacency matrix. The format must be
	// MatrixMarket or NPZ.
	Laplacian bool

	// Attributes, if not nil, are written with the vertices and the edges that the graph has. GraphML
	// holds all, DOT those of vertices and edges, and CSV and TSV those of edges.
	Attributes *Attributes

	// NoFormulaGuard turns off the guard that keeps a spreadsheet from reading a text in a CSV or
	// TSV file as a formula.
	NoFormulaGuard bool

	// Progress, if not nil, is told how much of the output is done. Calls come from any goroutine,
	// one at a time.
	Progress func(stage string, done, total int64)
}
