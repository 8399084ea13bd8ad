package matrix_test

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/wgraph"
)

var mtxSamples = []filetest.Sample{
	{Text: "%%MatrixMarket matrix coordinate pattern symmetric\n% specsparse first-vertex 5\n3 3 1\n2 1\n", Want: "5|6|7: 5-6=1"},
	{Text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 -3\n", Opts: graphio.ReadOptions{Weight: "none"}, Want: "1|2: 1-2=1"},
	{Text: "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 3\n", Opts: graphio.ReadOptions{Weight: "w"}, Want: "1|2: 1-2=3", Warning: `ignored ReadOptions{Weight: "w"}`},
	{Text: "%%MatrixMarket matrix array real general\n% specsparse vertex 1 \"a\"\n% specsparse vertex 2 \"b\"\n2 2\n0 .5\n.5\n0\n", Want: "a|b: a-b=0.5"},
}

func TestMatrixMarket(t *testing.T) { filetest.CheckSamples(t, graphio.MatrixMarket, mtxSamples) }

func FuzzMatrixMarket(f *testing.F) { filetest.FuzzFormat(f, graphio.MatrixMarket, mtxSamples) }

func TestWriteLaplacian(t *testing.T) {
	g, _ := wgraph.New(3, []wgraph.Edge{{U: 0, V: 1, Weight: 2}, {U: 1, V: 2, Weight: 0.5}})
	text, _ := filetest.Written(t, g, (*graphio.Names)(naming.Consecutive(3, 1)), graphio.WriteOptions{Format: graphio.MatrixMarket, Laplacian: true})
	assert.Equal(t, "%%MatrixMarket matrix coordinate real symmetric\n3 3 5\n1 1 2\n2 1 -2\n2 2 2.5\n3 2 -0.5\n3 3 0.5\n", text)

	text, _ = filetest.Written(t, g, nil, graphio.WriteOptions{Format: graphio.NPZ, Laplacian: true})
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{{text, 0, "pass ReadOptions{Laplacian: true}"}})
}

// npy returns a .npy file with the given items, a slice of fixed-size values.
func npy(dtype, shape string, items any) string {
	var order binary.ByteOrder = binary.LittleEndian
	if dtype[0] == '>' {
		order = binary.BigEndian
	}
	header := "{'descr': '" + dtype + "', 'fortran_order': False, 'shape': " + shape + ", }\n"
	file, _ := binary.Append(append([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, byte(len(header)), 0}, header...), order, items)
	return string(file)
}

func inFortranOrder(file string) string { return strings.Replace(file, "False", "True ", 1) }

// npz returns an archive of the given names and contents, without compression.
func npz(members ...string) string {
	for i := 0; i < len(members); i += 2 {
		members[i] += ".npy"
	}
	return filetest.Zipped(members...)
}

func sparse(layout string, size int64, members ...string) string {
	return npz(append(members, "format", npy("|S3", "()", []byte(layout)), "shape", npy("<i8", "(2,)", []int64{size, size}))...)
}

func vector(items ...int32) string {
	return npy("<i4", "("+string(rune('0'+len(items)))+",)", items)
}

var npySamples = []filetest.Sample{
	{Text: npy("<f8", "(2, 2)", []float64{0, 0.1, 0.1, 0}), Want: "0|1: 0-1=0.1"},
	{Text: inFortranOrder(npy(">f4", "(2L, 2L)", []float32{0, 0.5, 0, 0})), Want: "0|1: 0-1=0.5"},
	{Text: npy("<f2", "(2, 2)", []uint16{0, 0x3e00, 0x8000, 0}), Want: "0|1: 0-1=1.5"},
	{Text: npy("<f16", "(2, 2)", []uint64{0, 0, 3 << 62, 0x4000, 0, 0, 0, 0}), Want: "0|1: 0-1=3"},
	{Text: npy(">i2", "(2, 2)", []int16{300, -300, -300, 300}), Opts: graphio.ReadOptions{Laplacian: true}, Want: "0|1: 0-1=300"},
	{Text: npy("|u1", "(2, 2)", []uint8{0, 200, 0, 0}), Want: "0|1: 0-1=200"},
	{Text: npy("<u8", "(2, 2)", []uint64{0, 1 << 63, 0, 0}), Want: "0|1: 0-1=9.223372036854776e+18"},
	{Text: npy("|b1", "(2, 2)", []bool{false, true, true, false}), Want: "0|1: 0-1=1"},
	{Text: npy("<f8", "(2, 2)", make([]float64, 4)), Opts: graphio.ReadOptions{Lengths: true}, Want: "0|1:"},
	{Text: npy("<f8", "(2, 2)", []float64{nan, nan, 3, nan}), Want: "0|1: 0-1=3"},
	{Text: npy("<f8", "(3, 3)", []float64{0, nan, 1, 1, 0, 1, 1, 1, 0}), Want: "!at [0, 1], the weight is NaN"},
	{Text: npy("<f8", "(3, 3)", []float64{inf, 2, inf, 2, inf, inf, inf, inf, inf}), Opts: graphio.ReadOptions{Lengths: true}, Want: "0|1|2: 0-1=2"},
	{Text: npy("<f8", "(2, 2)", []float64{0, inf, inf, 0}), Want: "!Lengths: true"},

	{Text: npy("<i8", "(3, 2)", []int64{5, 1, 1, 1 << 40, 7, 7}), Want: "1|5|7|1099511627776: 1-5=1 1-1099511627776=1", Warning: "1 self-loop"},
	{Text: npy("|u1", "(2, 4)", []byte{0, 1, 1, 2, 1, 0, 2, 1}), Want: "0|1|2: 0-1=1 1-2=1"},
	{Text: inFortranOrder(npy("|u1", "(2, 4)", []byte{0, 1, 1, 0, 1, 2, 2, 1})), Want: "0|1|2: 0-1=1 1-2=1"},
	{Text: inFortranOrder(npy("<f4", "(4, 3)", []float32{0, 1, 2, 3, 1, 2, 3, 4, .5, 2, 3, 4})), Want: "0|1|2|3|4: 0-1=0.5 1-2=2 2-3=3 3-4=4"},
	{Text: npy("|u1", "(2, 3)", []byte{0, 1, 2, 1, 2, 3}), Want: "0|1|2|3: 0-1=1 1-2=1 2-3=1", Warning: "three edges"},
	{Text: npy("|u1", "(3, 3)", []byte{0, 1, 9, 1, 2, 8, 2, 3, 7}), Opts: graphio.ReadOptions{Source: "1", Target: "2"}, Want: "0|1|2|3: 0-1=9 1-2=8 2-3=7"},
	{Text: npy("|u1", "(2, 2)", []byte{0, 1, 1, 2}), Want: "0|1: 0-1=1", Warning: `ReadOptions{Source: "1", Target: "2"}`},
	{Text: inFortranOrder(npy("|u1", "(2, 3)", []byte{1, 0, 0, 2, 3, 0})), Opts: graphio.ReadOptions{Bipartite: true}, Want: "0|1|b0|b1|b2: 0-b0=1 0-b2=3 1-b1=2"},
	{Text: npy("<U2", "(1, 3)", []rune("é\x00ab.5")), Want: "é|ab: é-ab=0.5"},
	{Text: npy("<f8", "(1, 2)", []float64{0, 0.5}), Want: "!at edge [0], the end 0.5"},
	{Text: npy("<f4", "(1, 2)", []float32{0, 1 << 25}), Want: "!not an exact whole number"},
	{Text: npy("|i1", "(1, 3)", []int8{0, 1, -2}), Want: "!at edge [0], the weight -2 is negative"},
	{Text: npy("|u1", "(2, 1000000000000)", []byte{0}), Want: "!cut short"},
	{Text: npy("<f8", "(1, 2)", []float64{0, 0.5}), Want: "!points needs graphio.ReadTable"},
	{Text: npy("<f8", "(5, 4)", make([]float64, 20)), Want: "!points needs graphio.ReadTable"},

	{Text: records("('f0', '|u1'), ('f1', '|u1'), ('f2', '|u1')", 1, "\x00\x01\x07"), Want: "0|1: 0-1=7"},
	{Text: namedRecords, Want: "#|b: #-b=3"},
	{Text: records("('source', '>i2'), ('target', '<f2')", 1, "\x01\x00\x00\x3c"), Want: "1|256: 1-256=1"},
	{Text: records("('u', '|u1'), ('v', '|u1'), ('weight', '|i1')", 2, "\x00\x01\x01\x01\x02\xff"), Want: "!at record [1], the weight -1"},
	{Text: records("('u', '|u1'), ('v', '|u1')", 2, "\x00\x01\x01"), Want: "!cut short"},
	{Text: records("('u', '|u1'), ('v', '|u1')", 1, "\x00\x01\x01"), Want: "!more data"},
	{Text: records("('u', '|O')", 1, ""), Want: "!never loaded"},
	{Text: records("('u', '<f8', (3,))", 1, ""), Want: "!not supported"},
}

func records(fields string, length int, items string) string {
	file := npy("?", "("+strconv.Itoa(length)+",)", []byte(items))
	file = strings.Replace(file, "'?'", "["+fields+"]", 1)
	return file[:8] + string([]byte{file[8] + byte(len(fields)-1)}) + file[9:]
}

var namedRecords = records("('weight', '|u1'), ('', '|V2'), ('source', '|S2'), ('target', '<U1')", 1, "\x03??#\x00b\x00\x00\x00")

func TestRecordsAsPoints(t *testing.T) {
	file := records("('name', '|S1'), ('x', '|u1'), ('y', '|i1')", 2, "p\x05\xffq\x03\x04")
	for _, file := range []string{file, npz("points", file)} {
		table, err := graphio.ReadTable(t.Context(), strings.NewReader(file), "in", nil)
		require.NoError(t, err)
		assert.Equal(t, []string{"x", "y"}, table.Columns)
		assert.Equal(t, "q", table.Names.Name(1))
		assert.Equal(t, -1.0, table.Rows.At(0, 1))
	}
}

var nan, inf = math.NaN(), math.Inf(1)

func FuzzNPY(f *testing.F) { filetest.FuzzFormat(f, graphio.NPY, npySamples) }

func TestNPY(t *testing.T) {
	filetest.CheckSamples(t, graphio.NPY, npySamples)
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{npy("<f8", "(100000000, 100000000)", []float64{0}), 0, "cut short"},
		{npy("<f8", "(300000000, 300000000)", []float64{0}), 0, "ReadOptions.MaxVertices"},
		{npy("<f8", "(4294967296, 4294967296)", []float64{0}), 0, "too large"},
		{npy("<f8", "(1, 1)", []float64{0, 0}), 0, "more data"},
		{npy("<f8", "(5, 4)", make([]float64, 20)), 0, "not square"},
		{npy("<f8", "(1,)", []float64{0}), 0, "1 dimension"},
		{npy("|O", "()", []byte("pickle")), 0, "never loaded"},
		{npy("<c16", "(1, 1)", []float64{0, 0}), 0, "complex"},
		{npy("<f16", "(1, 1)", []uint64{0, 0x3fff << 48}), 0, "x86"},
		{npy("<f8", "(2, 2)", []float64{0, math.NaN(), 0, 0}), 0, "at [0, 1], the weight is NaN"},
		{inFortranOrder(npy("|i1", "(2, 2)", []int8{0, -1, 0, 0})), 0, "at [1, 0], the weight -1 is negative"},
	})
}

var twoEdges = npy("|u1", "(2, 2)", []byte{0, 1, 2, 3})

var npzSamples = []filetest.Sample{
	{Text: sparse("csr", 3, "indptr", vector(0, 1, 2, 2), "indices", vector(1, 0), "data", vector(4, 4)), Want: "0|1|2: 0-1=4"},
	{Text: sparse("csc", 2, "indptr", vector(0, 0, 1), "indices", npy(">u8", "(1,)", []uint64{0}), "data", vector(0)), Opts: graphio.ReadOptions{Lengths: true}, Want: "0|1: 0-1=0"},
	{Text: sparse("coo", 2, "row", vector(0, 0), "col", vector(1, 1), "data", vector(2, 3)), Want: "0|1: 0-1=5", Warning: "added up"},
	{Text: sparse("bsr", 4, "indptr", vector(0, 1, 1), "indices", vector(1), "data", npy("|u1", "(1, 2, 2)", []byte{0, 5, 6, 0})), Want: "0|1|2|3: 0-3=5 1-2=6"},
	{Text: sparse("dia", 3, "offsets", vector(1, -2), "data", npy("|u1", "(2, 3)", []byte{9, 2, 3, 4, 9, 9})), Want: "0|1|2: 0-1=2 0-2=4 1-2=3"},
	{Text: npz("shape", vector(2, 2), "row", vector(0), "col", vector(1), "data", vector(7)), Want: "0|1: 0-1=7"},
	{Text: sparse("coo", 3, "coords", npy("|u1", "(2, 3)", []byte{0, 1, 0, 1, 2, 2}), "data", vector(4, 5, 6)), Want: "0|1|2: 0-1=4 0-2=6 1-2=5"},
	{Text: sparse("coo", 3, "coords", inFortranOrder(npy("|u1", "(2, 2)", []byte{0, 1, 1, 2})), "data", vector(4, 5)), Want: "0|1|2: 0-1=4 1-2=5"},
	{Text: sparse("coo", 3, "coords", twoEdges, "data", vector(4)), Want: "!not 2 by 1"},
	{Text: sparse("coo", 2, "row", vector(0, 1, 0), "col", vector(1, 0, 1), "data", vector(3, 2, -1)), Want: "0|1: 0-1=2", Warning: "1 repeated entry"},
	{Text: sparse("coo", 2, "row", vector(0, 0), "col", vector(1, 1), "data", vector(-3, 1)), Opts: graphio.ReadOptions{Negative: "abs"}, Want: "0|1: 0-1=2", Warning: "absolute"},
	{Text: sparse("coo", 2, "row", vector(0, 0), "col", vector(1, 1), "data", vector(-3, 1)), Want: "!at [0, 1], the weight -2 is negative"},
	{Text: sparse("coo", 2, "row", vector(0, 0, 0, 1), "col", vector(0, 1, 1, 1), "data", vector(2, 1, -3, 2)), Opts: graphio.ReadOptions{Laplacian: true}, Want: "0|1: 0-1=2", Warning: "added up"},
	{Text: npz("edges", namedRecords, "year", vector(1)), Want: "#|b: #-b=3", Warning: "left out 1 array"},
	{Text: filetest.Zipped("a.npy", npySamples[0].Text, "citation.txt", "a b"), Want: "0|1: 0-1=0.1", Warning: `not "citation.txt"`},
	{Text: npz("arr_0", npySamples[0].Text), Want: "0|1: 0-1=0.1"},
	{Text: npz("indptr", vector(0, 1, 1, 1), "indices", vector(1), "data", vector(4)), Want: "0|1|2: 0-1=4"},
	{Text: npz("indptr", vector(0, 1, 1), "indices", vector(1)), Want: "0|1: 0-1=1"},
	{Text: npz("indptr", vector(0, 1, 1), "indices", vector(1), "weights", vector(6)), Want: "0|1: 0-1=6"},
	{Text: npz("attr_indptr", vector(0, 0, 0), "attr_indices", vector(), "attr_shape", vector(2, 9), "labels", npy("|O", "(2,)", []byte("pickle")),
		"net.indptr", vector(0, 1, 1), "net.indices", vector(1), "net.data", vector(4), "net.shape", vector(2, 2)), Want: "0|1: 0-1=4", Warning: "left out 4 arrays"},
	{Text: npz("x", npySamples[0].Text, "genes", npy(">U1", "(2,)", []rune("pq"))), Want: "p|q: p-q=0.1", Warning: `"genes"`},
	{Text: npz("x", npySamples[0].Text, "y", npySamples[1].Text), Want: `!several arrays could be the graph: there are "x", "y"; choose one with ReadOptions.Member`},
	{Text: npz("x", npySamples[0].Text, "y", npySamples[1].Text), Opts: graphio.ReadOptions{Member: "y"}, Want: "0|1: 0-1=0.5", Warning: "left out"},
	{Text: npz("x", npySamples[0].Text, "adj", npySamples[1].Text), Want: "0|1: 0-1=0.5", Warning: `read "adj", and not "x"`},
	{Text: npz("edge_index", twoEdges, "edge_weight", vector(5, 6), "num_nodes", npy("<i4", "()", []int32{5})), Want: "0|1|2|3|4: 0-2=5 1-3=6"},
	{Text: npz("edges", twoEdges, "names", npy("|S1", "(4,)", []byte("abcd"))), Want: "a|b|c|d: a-b=1 c-d=1", Warning: `"names"`},
	{Text: npz("edges", twoEdges, "names", npy("|S1", "(3,)", []byte("abc"))), Want: "!not among the 3 vertices"},
	{Text: npz("src", vector(1), "dst", vector(4), "year", vector(9)), Want: "1|4: 1-4=1", Warning: "ReadOptions.Weight"},
	{Text: npz("src", vector(1), "dst", vector(4), "year", vector(9)), Opts: graphio.ReadOptions{Weight: "year"}, Want: "1|4: 1-4=9"},
	{Text: npz("edges", npy("|u1", "(1, 2)", []byte{0, 0})), Opts: graphio.ReadOptions{Bipartite: true}, Want: "0|b0: 0-b0=1", Warning: "bipartite"},
	{Text: npz("format", npy("|S3", "()", []byte("csc")), "shape", vector(1, 2), "indptr", vector(0, 0, 1), "indices", vector(0), "data", vector(3)),
		Opts: graphio.ReadOptions{Bipartite: true}, Want: "0|b0|b1: 0-b1=3"},
	{Text: npz("row", vector(1), "col", vector(4), "data", vector(9)), Want: "1|4: 1-4=9"},
}

func FuzzNPZ(f *testing.F) { filetest.FuzzFormat(f, graphio.NPZ, npzSamples) }

// FuzzNPZMembers gets past the archive's checksums.
func FuzzNPZMembers(f *testing.F) {
	f.Add("csr", vector(0, 1, 2, 2, 2), vector(1, 0), vector(4, 4))
	f.Add("coo", vector(0, 1), vector(1, 0), vector(4, 4))
	f.Add("bsr", vector(0, 1, 1), vector(1), npy("|u1", "(1, 2, 2)", []byte{0, 5, 6, 0}))
	f.Add("dia", "", vector(1), npy("|u1", "(1, 3)", []byte{1, 2, 3}))
	f.Fuzz(func(t *testing.T, layout, a, b, data string) {
		if _, err := filetest.Read(sparse(layout, 4, "indptr", a, "row", a, "indices", b, "col", b, "offsets", b, "data", data), nil); err != nil {
			require.ErrorAs(t, err, new(*graphio.ParseError))
		}
	})
}

// FuzzNPZArrays does the same for arrays of any name.
func FuzzNPZArrays(f *testing.F) {
	f.Add("edge_index", twoEdges, "w", vector(5, 6), "n", vector(4), false)
	f.Add("src", vector(0), "dst", vector(1), "names", npy("|S1", "(2,)", []byte("ab")), false)
	f.Add("a_indptr", vector(0, 1), "a_indices", vector(1), "a_shape", vector(1, 2), true)
	f.Fuzz(func(t *testing.T, a, x, b, y, c, z string, bipartite bool) {
		if _, err := filetest.Read(npz(a, x, b, y, c, z), &graphio.ReadOptions{MaxVertices: 1000, Bipartite: bipartite}); err != nil {
			require.ErrorAs(t, err, new(*graphio.ParseError))
		}
	})
}

func TestArraysSayWhatWasRead(t *testing.T) {
	d := filetest.MustRead(t, filetest.Zipped("d/g.npz", npz("edge_index", twoEdges, "w", vector(5, 6))))
	assert.Equal(t, graphio.ReadAs{Format: graphio.NPZ, Member: "d/g.npz/edge_index", Source: "1", Target: "2", Weight: "w", Weighted: true}, d.ReadAs)
}

func TestNPZ(t *testing.T) {
	filetest.CheckSamples(t, graphio.NPZ, npzSamples)
	good := npzSamples[0].Text
	filetest.CheckBadFiles(t, "in", []filetest.BadFile{
		{good[:len(good)-30], 0, "cut short"},
		{strings.Replace(good, vector(4, 4), vector(4, 5), 1), 0, "checksum"},
		{strings.ReplaceAll(good, ".npy", ".xml"), 0, "ReadOptions.Member"},
		{npz("a", vector(1), "b", vector(1)), 0, `no graph is among the arrays "a", "b"`},
		{sparse("lil", 2, "data", vector()), 0, "not supported"},
		{sparse("csr", 3e8), 0, "ReadOptions.MaxVertices"},
		{sparse("csr", 2, "data", npy("<f8", "(2000000000,)", []float64{1})), 0, "less data"},
		{sparse("csr", 2, "indptr", vector(0, 2, 1), "indices", vector(1), "data", vector(1)), 0, "does not rise"},
		{sparse("csr", 2, "indptr", vector(0, 1), "indices", vector(1), "data", vector(1)), 0, "3 are called for"},
		{sparse("coo", 2, "row", vector(-1), "col", vector(1), "data", vector(1)), 0, "[-1, 1] is outside"},
	})

	path := filepath.Join(t.TempDir(), "g")
	require.NoError(t, os.WriteFile(path, []byte(good), 0o600))
	d, err := graphio.ReadFile(t.Context(), path, &graphio.ReadOptions{Progress: func(_ string, done, total int64) { assert.LessOrEqual(t, done, total) }})
	require.NoError(t, err)
	assert.Equal(t, npzSamples[0].Want, filetest.Describe(d.Graph, d.Names))
}
