package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/markup"
	"github.com/specsparse/specsparse/graphio/internal/matrix"
	"github.com/specsparse/specsparse/graphio/internal/numbered"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/table"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

// Format names a file format.
type Format string

// The formats. [ReadFormats] and [WriteFormats] say which can be read and which written.
const (
	EdgeList      Format = "edgelist" // u v weight, separated by blanks
	TSV           Format = "tsv"      // an edge list separated by tabs
	CSV           Format = "csv"      // an edge list separated by commas or, in reading, semicolons
	MatrixMarket  Format = "mtx"      // a matrix in coordinates or, in reading, as an array
	METIS         Format = "metis"    // adjacency lists with whole weights
	GraphML       Format = "graphml"  // nodes and edges in XML
	NPZ           Format = "npz"      // a SciPy sparse matrix or, in reading, any NumPy arrays that hold a graph
	NPY           Format = "npy"      // a NumPy array: a dense matrix, or a list of edges
	XLSX          Format = "xlsx"     // an Excel workbook, with an edge list or a dense matrix on a sheet
	Dense         Format = "dense"    // a dense matrix as text, a row to a line
	DIMACS        Format = "dimacs"   // a clique, colouring, shortest-path or flow problem
	GML           Format = "gml"      // the Graph Modelling Language
	Pajek         Format = "pajek"    // a .net file
	AdjacencyList Format = "adjlist"  // a vertex and its neighbours on each line
	SIF           Format = "sif"      // the same with a relation between them, as Cytoscape has it
	DOT           Format = "dot"      // the language of Graphviz
)

// A format is a row of the table of formats.
type format struct {
	name       Format
	extensions string
	magic      string // starts a binary format
	// signature tells a text format by its start. If the file is named for it, less will do.
	signature func(s *lex.Sample, named bool) bool
	read      func(*entry.Scanner) error
	write     func(output.Job) (warnings []string, err error)
	layout    Layout // if not a list
	oneValue  bool   // an edge has no attributes or columns for ReadOptions.Weight to choose from
}

// formats is all that this package knows of each format. The first signature that fits wins.
var formats = []format{
	{name: EdgeList, read: table.Read, write: table.Write},
	{name: TSV, extensions: ".tsv .tab", read: table.Read, write: table.Write},
	{name: CSV, extensions: ".csv", read: table.Read, write: table.Write},
	{name: MatrixMarket, extensions: ".mtx .mm", signature: matrix.IsMatrixMarket, read: matrix.ReadMatrixMarket, write: matrix.WriteMatrixMarket, layout: LayoutMatrix, oneValue: true},
	{name: METIS, extensions: ".metis .graph .mgraph", signature: numbered.IsMETIS, read: numbered.ReadMETIS, write: numbered.WriteMETIS, layout: LayoutTriangle, oneValue: true},
	{name: GraphML, extensions: ".graphml .xml", signature: markup.IsGraphML, read: markup.ReadGraphML, write: markup.WriteGraphML},
	{name: NPZ, extensions: ".npz", magic: textio.ZipMagic, read: readNPZ, write: matrix.WriteNPZ, layout: LayoutMatrix, oneValue: true},
	{name: NPY, extensions: ".npy", magic: matrix.NPYMagic, read: readNPY, layout: LayoutMatrix, oneValue: true},
	{name: XLSX, extensions: ".xlsx .xlsm", magic: textio.ZipMagic, read: readWorkbook},
	{name: Dense, read: table.Read, layout: LayoutMatrix},
	{name: DIMACS, extensions: ".dimacs .clq .col .gr .max", signature: numbered.IsDIMACS, read: numbered.ReadDIMACS, oneValue: true},
	{name: GML, extensions: ".gml", signature: markup.IsGML, read: markup.ReadGML},
	{name: Pajek, extensions: ".net .paj .pajek", signature: numbered.IsPajek, read: numbered.ReadPajek, oneValue: true},
	{name: AdjacencyList, extensions: ".adjlist", signature: table.IsAdjacencyList, read: table.ReadLists},
	{name: SIF, extensions: ".sif", signature: table.IsSIF, read: table.ReadLists},
	{name: DOT, extensions: ".dot .gv", write: markup.WriteDOT},
}

// find returns the first format that passes a test, or one without a name.
func find(is func(format) bool) format {
	if i := slices.IndexFunc(formats, is); i >= 0 {
		return formats[i]
	}
	return format{}
}

func (f Format) row() format { return find(func(row format) bool { return row.name == f }) }

func formatOfExtension(ext string) format {
	return find(func(f format) bool { return slices.Contains(strings.Fields(f.extensions), ext) })
}

// ReadFormats returns the formats that can be read.
func ReadFormats() []Format { return formatsThat(func(f format) bool { return f.read != nil }) }

// WriteFormats returns the formats that can be written.
func WriteFormats() []Format { return formatsThat(func(f format) bool { return f.write != nil }) }

func formatsThat(can func(format) bool) (names []Format) {
	for _, f := range formats {
		if can(f) {
			names = append(names, f.name)
		}
	}
	return names
}

// checkAmong makes sure that f is empty or one of the known formats.
func (f Format) checkAmong(known []Format) error {
	if f == "" || slices.Contains(known, f) {
		return nil
	}
	want := strings.ReplaceAll(strings.Trim(fmt.Sprint(known), "[]"), " ", ", ")
	return &wgraph.ArgumentError{Name: "format", Value: f, Want: "one of " + want}
}

// extension returns a file name's extension in lower case, and that of the compression that follows
// it: ".gz", ".zst", ".bz2", ".xz" or none.
func extension(name string) (ext, compression string) {
	name, compression = textio.CutCompression(name)
	return strings.ToLower(filepath.Ext(name)), compression
}

// foreignExtensions name formats that are not written: of graphs, of arrays and tables, of archives,
// and of pictures and pages.
const foreignExtensions = `.gexf .gdf .sif .xgmml .cx .cx2 .cyjs .cys .gephi .graphmlz .gxl .gt .gw .leda .lgl .tgf .tlp .dl .vna
	.g6 .s6 .graph6 .sparse6 .adjlist .gpickle .rdf .ttl .nt .owl .hb .rb .rua .rsa
	.json .jsonl .ndjson .geojson .yaml .yml .toml .h5 .h5ad .h5mu .hdf .hdf5 .he5 .loom .zarr .nc .mat .jld .jld2
	.pkl .pickle .joblib .pt .pth .safetensors .rds .rda .rdata .qs .fst .sav .dta .sas7bdat .feather .arrow .ipc .parquet .pq
	.orc .avro .msgpack .pb .xlsx .xlsm .xlsb .xls .ods .numbers .db .sqlite .sqlite3 .duckdb .sql .shp .gpkg .kml
	.zip .tar .tgz .tbz .tbz2 .txz .xz .lzma .lz4 .lz .br .7z .rar .zstd .gzip .bgz
	.html .htm .svg .pdf .eps .png .jpg .jpeg .gif .tif .tiff .docx`

// FormatOfName returns the format in which [WriteFile] writes a file of the given name, which is
// EdgeList unless the extension asks for another. A name that asks for a format or a compression
// that cannot be written gives a *wgraph.ArgumentError.
func FormatOfName(path string) (Format, error) {
	ext, compression := extension(path)
	format := cmp.Or(formatOfExtension(ext).name, EdgeList)
	if !slices.Contains([]string{"", ".gz", ".zst"}, compression) || slices.Contains(strings.Fields(foreignExtensions), ext) || !slices.Contains(WriteFormats(), format) {
		return "", &wgraph.ArgumentError{Name: "output name", Value: path,
			Want: "that of a supported format: .txt, .tsv, .csv, .mtx, .metis, .graphml, .npz or .dot, with or without .gz or .zst"}
	}
	return format, nil
}

// binaryFormat returns the binary format of an input, if it has one.
func binaryFormat(c *archive.Content) Format {
	if c.Workbook {
		return XLSX
	}
	return find(func(f format) bool { return f.magic != "" && bytes.HasPrefix(c.Start, []byte(f.magic)) }).name
}

// namesGraph reports whether a file's extension is one that a table or a text would not have.
func namesGraph(name string) bool {
	ext, _ := extension(name)
	f := formatOfExtension(ext)
	return f.signature != nil && ext != ".xml" || f.layout == LayoutMatrix
}

// namesMatrix reports whether a file's extension is that of a matrix.
func namesMatrix(name string) bool {
	ext, _ := extension(name)
	return formatOfExtension(ext).layout == LayoutMatrix
}

// readWorkbook gives a sheet the rules of a table in text.
func readWorkbook(s *entry.Scanner) error {
	err := markup.ReadWorkbook(s, table.Read)
	s.Format, s.Matrix = string(XLSX), s.Matrix || s.Format == string(Dense)
	return err
}

// readNPY and readNPZ do the same for a record array.
func readNPY(s *entry.Scanner) error { return matrix.ReadNPY(s, table.Read) }
func readNPZ(s *entry.Scanner) error { return matrix.ReadNPZ(s, table.Read) }

// detect tells the format of t from its start, with its name as a hint. It returns EdgeList for
// any table. Unless a graph is wanted, bare numbers are always one.
func detect(t *textio.Text, name string, graph bool) (format, error) {
	ext, _ := extension(name)
	s, named := lex.NewSample(t), formatOfExtension(ext)
	if err := refuseStandIn(s); err != nil {
		return named, err
	}
	if f := find(func(f format) bool { return f.signature != nil && f.signature(s, false) }); f.name != "" {
		return f, nil
	}
	if named.signature != nil && named.signature(s, true) {
		return named, nil
	}
	if graph && s.First == nil && s.Whole && !slices.Contains([]Format{"", TSV, CSV}, named.name) {
		return named, fault.New(`the export or download may have failed; pass ReadOptions{Format: "edgelist"} to read it as a graph without vertices`, "the file holds no data")
	}
	if ext == ".lgl" && len(s.Above) > 0 || isLGL(s) {
		return named, unsupported(1, "LGL")
	} else if ext == ".tgf" && slices.ContainsFunc(slices.Collect(lex.TrimmedLines(s.Lines)), func(l []byte) bool { return string(l) == "#" }) {
		return named, unsupported(1, "TGF")
	}
	// What is left is a table, or the METIS file of another program, which has no mark.
	switch agrees, tabular := numbered.GuessMETIS(s.Lines, s.Whole, named.name == METIS); {
	case !graph:
	case agrees && tabular:
		return named, fault.At(s.Line, `pass ReadOptions{Format: "metis"} or ReadOptions{Format: "edgelist"}`, "this could be the header of a METIS file, or the first edge of an edge list")
	case agrees:
		return METIS.row(), nil
	}
	return EdgeList.row(), refuseForeign(s)
}
