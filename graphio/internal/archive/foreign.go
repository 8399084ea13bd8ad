package archive

import (
	"path"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

const saveAsWorkbook = "save it as .xlsx or CSV, as by `soffice --convert-to xlsx FILE`"

// FromMesh is the way out for a mesh or a cloud of points.
const FromMesh = "export its points in Python with `numpy.save('points.npy', meshio.read(FILE).points)`"

// foreign lists binary formats that are not read, by their first bytes or by a file in their zip.
var foreign = []struct {
	name, wayOut string
	marks        []string
	part         string
}{
	{name: "a MATLAB file", marks: []string{"MATLAB 5.0 MAT-file"},
		wayOut: "export the matrix A in Python with `scipy.io.mmwrite('g.mtx', scipy.io.loadmat(FILE)['A'])`"},
	{name: "a MATLAB 7.3 file, in HDF5", marks: []string{"MATLAB 7.3 MAT-file"},
		wayOut: "export the matrix A in MATLAB with `[i, j, w] = find(A); writematrix([i j w], 'g.csv')`"},
	{name: "an HDF5 file", marks: []string{"\x89HDF\r\n\x1a\n"},
		wayOut: "export the matrix in Python with `numpy.save('g.npy', h5py.File(FILE)['A'][:])`, or from .h5ad with `scipy.sparse.save_npz('g.npz', anndata.read_h5ad(FILE).obsp['connectivities'])`"},
	{name: "a Parquet file", marks: []string{"PAR1"},
		wayOut: "export it in Python with `pandas.read_parquet(FILE).to_csv('g.csv', index=False)`"},
	{name: "an Arrow or Feather file", marks: []string{"ARROW1", "FEA1"},
		wayOut: "export it in Python with `pandas.read_feather(FILE).to_csv('g.csv', index=False)`"},
	{name: "a Python pickle", marks: []string{"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"},
		wayOut: "if you trust it, load it in Python and export it with `networkx.write_graphml(G, 'g.graphml')` or `scipy.sparse.save_npz('g.npz', A)`"},
	{name: "a PyTorch file", part: "data.pkl",
		wayOut: "export the edges in Python with `numpy.save('g.npy', data.edge_index.numpy())`"},
	{name: "an RDS file of R", marks: []string{"X\n\x00\x00\x00"},
		wayOut: "export it in R with `write.csv(readRDS(FILE), 'g.csv')`, or a graph with `igraph::write_graph(readRDS(FILE), 'g.graphml', 'graphml')`"},
	{name: "an RData file of R", marks: []string{"RDX2\n", "RDX3\n"},
		wayOut: "export the table x in R with `load(FILE); write.csv(x, 'g.csv')`"},
	{name: "an SQLite database", marks: []string{"SQLite format 3\x00"},
		wayOut: "export the table with `sqlite3 -header -csv FILE 'select * from edges' > g.csv`"},
	{name: "a binary PLY file", marks: []string{"ply\nformat binary_", "ply\r\nformat binary_"}, wayOut: FromMesh},
	{name: "an old Excel file (.xls), or an Office file with a password", marks: []string{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"}, wayOut: saveAsWorkbook},
	{name: "a binary Excel workbook (.xlsb)", part: "xl/workbook.bin", wayOut: saveAsWorkbook},
	{name: "an OpenDocument file (.ods)", part: "META-INF/manifest.xml", wayOut: saveAsWorkbook},
	{name: "a 7z archive", marks: []string{"7z\xbc\xaf\x27\x1c"}, wayOut: "unpack it with `7z x FILE`"},
	{name: "a RAR archive", marks: []string{"Rar!\x1a\x07"}, wayOut: "unpack it with `unrar x FILE`"},
	{name: "an LZ4 file", marks: []string{"\x04\x22\x4d\x18"}, wayOut: "unpack it with `lz4 -d FILE`"},
	{name: "a file of Unix compress (.Z)", marks: []string{"\x1f\x9d"}, wayOut: "unpack it with `gzip -d FILE`"},
}

const notRead = "this is %s, which is not supported"

// refuseForeign goes by the start of a file. That must not be text, as PAR1 is also a gene.
func refuseForeign(head []byte) error {
	for _, f := range foreign {
		if hasAt(head, 0, f.marks...) && slices.ContainsFunc(head, func(c byte) bool { return c < '\t' }) {
			return fault.New(f.wayOut, notRead, f.name)
		}
	}
	return nil
}

// refuseForeignZip goes by a file in a zip archive. PyTorch puts everything in one folder.
func refuseForeignZip(name string, first bool) error {
	for _, f := range foreign {
		if f.part == name || first && f.part == path.Base(name) {
			return fault.New(f.wayOut, notRead, f.name)
		}
	}
	return nil
}
