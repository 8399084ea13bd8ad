package graphio_test

import (
	"archive/zip"
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	tight, ample = 1 << 20, 1 << 40 // allowances
	flood        = 2 << 20          // bytes of what repeats
	overLimit    = "unpacks to more than the limit of 1 MiB"

	// Two mebibytes of line feeds, as Go has no writer of bzip2.
	blankLinesInBzip2 = "425a6839314159265359fdafe6390010106000801000040008200030cc0529a604036208078bb9229c28487ed7f31c80"
)

func repeated(unit string) string { return strings.Repeat(unit, flood/len(unit)) }

func inZstd(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

// deflated returns a zip archive of the given names and contents.
func deflated(members ...string) string {
	var b strings.Builder
	z := zip.NewWriter(&b)
	for ; len(members) > 0; members = members[2:] {
		f, _ := z.Create(members[0])
		io.WriteString(f, members[1])
	}
	z.Close()
	return b.String()
}

func npyOf(dtype, shape, items string) string {
	header := "{'descr': '" + dtype + "', 'fortran_order': False, 'shape': (" + shape + ")}\n"
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + items
}

func sheetOf(shared, rows string) string {
	return deflated("xl/workbook.xml", `<workbook><sheets><sheet name="a" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="t" Type="x/sharedStrings" Target="t.xml"/><Relationship Id="1" Type="x/worksheet" Target="1.xml"/></Relationships>`,
		"xl/t.xml", "<sst>"+shared+"</sst>", "xl/1.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
}

// noise returns text that does not pack.
func noise(size int) string {
	b := make([]byte, size/2)
	rand.NewChaCha8([32]byte{}).Read(b)
	return "x" + hex.EncodeToString(b)
}

func TestUnpackingIsLimited(t *testing.T) {
	gz, blank := filetest.Gzipped, "1 2\n"+repeated("\n")
	bzip2, _ := hex.DecodeString(blankLinesInBzip2)
	const (
		graphML, nodes = `<graphml><key id="k" for="all" attr.name="k"/><graph>`, `<node id="a"/><node id="b"/>`
		sharedRow      = `<row><c><v>1</v></c><c><v>2</v></c><c><v>3</v></c><c t="s"><v>0</v></c></row>`
	)
	for name, text := range map[string]string{
		"gzip":          gz(blank),
		"gzip twice":    gz(gz(blank)),
		"bzip2":         string(bzip2),
		"xz":            filetest.InXZ(blank, flood),
		"zstd":          inZstd(blank),
		"zip":           deflated("g.txt", blank),
		"zip in zip":    deflated("g.zip", deflated("g.txt", blank)),
		"tar":           gz(filetest.Tarred("edges.txt", blank)),
		"tar, twice":    gz(filetest.Tarred("g", blank)),
		"end of tar":    gz(filetest.Tarred("edges.txt", "1 2\n") + repeated("\x00")),
		"one edge":      gz(repeated("1 2\n")),
		"one named":     gz("source,target\n" + repeated("a,b\n")),
		"mtx":           gz("%%MatrixMarket matrix coordinate pattern general\n2 2 524288\n" + repeated("1 2\n")),
		"mtx array":     gz("%%MatrixMarket matrix array real general\n1 1\n0\n" + repeated("\n")),
		"g.metis":       gz("2 1\n2\n1\n" + repeated("%\n")),
		"dimacs":        gz("p edge 2 1\ne 1 2\n" + repeated("c\n")),
		"pajek":         gz("*Vertices 2\n*Edges\n" + repeated("1 2\n")),
		"g.adjlist":     noise(8<<10) + strings.Repeat(" b", 1000) + "\n",
		"gml":           gz("graph [ node [ id 1 ] " + repeated(" ") + "]"),
		"gml key":       gz("graph [ node [ id 1 " + strings.Repeat("a 1 ", 80_000) + "] ]"),
		"graphml":       gz(graphML + nodes + repeated(`<edge source="a" target="b"/>`) + "</graph></graphml>"),
		"graphml title": `<graphml><key id="k" for="edge" attr.name="` + noise(64<<10) + `"/><graph>` + nodes + strings.Repeat(`<edge source="a" target="b"><data key="k">x</data></edge>`, 500) + "</graph></graphml>",
		"npy":           gz(npyOf("<i8", "131072, 2", repeated("\x00"))),
		"npz":           deflated("edges.npy", npyOf("<i8", "131072, 2", repeated("\x00"))),
		"xlsx":          sheetOf(repeated("<si><t>a</t></si>"), sharedRow),
		"shared string": sheetOf("<si><t>"+noise(16<<10)+"</t></si>", strings.Repeat(sharedRow, 300)),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opts := &graphio.ReadOptions{MaxUnpacked: tight, Attributes: graphio.AttributesKeep}
			_, err := graphio.Read(t.Context(), strings.NewReader(text), name, opts)
			assert.ErrorAs(t, err, new(*graphio.ParseError))
			assert.ErrorContains(t, err, overLimit)
			_, err = graphio.Scan(t.Context(), strings.NewReader(text), name, opts, func([]wgraph.Edge) error { return nil })
			assert.ErrorContains(t, err, overLimit)

			opts.MaxUnpacked = ample
			_, err = graphio.Read(t.Context(), strings.NewReader(text), name, opts)
			assert.NoError(t, err)
		})
	}
}

func TestUnpackingOfTablesAndPairsIsLimited(t *testing.T) {
	text := filetest.Gzipped("a 1\nb 2\n" + repeated("\n"))
	names, _ := graphio.NewNames([]string{"a", "b", "1", "2"})
	for _, read := range readersOfTables(t, names) {
		assert.ErrorContains(t, read(text, &graphio.ReadOptions{MaxUnpacked: tight}), overLimit)
		assert.NoError(t, read(text, nil))
		assert.ErrorAs(t, read(text, &graphio.ReadOptions{MaxUnpacked: -1}), new(*wgraph.ArgumentError))
	}
}

// readersOfTables returns each way to read text as a table.
func readersOfTables(t *testing.T, names *graphio.Names) []func(string, *graphio.ReadOptions) error {
	second := func(_ any, err error) error { return err }
	return []func(string, *graphio.ReadOptions) error{
		func(text string, o *graphio.ReadOptions) error { return second(filetest.Read(text, o)) },
		func(text string, o *graphio.ReadOptions) error {
			return second(graphio.ReadTable(t.Context(), strings.NewReader(text), "in", o))
		},
		func(text string, o *graphio.ReadOptions) error {
			return second(graphio.ReadByVertex(t.Context(), strings.NewReader(text), "in", names, o))
		},
		func(text string, o *graphio.ReadOptions) error {
			return second(graphio.ReadPairsWith(t.Context(), strings.NewReader(text), "in", names, o))
		},
	}
}

func TestDefaultLimitStopsAnEndlessInput(t *testing.T) {
	member := inZstd(repeated("#" + strings.Repeat(" ", 1000) + "\n"))
	_, err := filetest.Read(strings.Repeat(member, 10_000), nil)
	assert.ErrorContains(t, err, "limit of 128 MiB beyond 100 times its size")
}

// Each of these is refused if its cells or its edges earn nothing.
func TestRealFilesThatPackWellAreRead(t *testing.T) {
	const n, zero, one = 700, "0.000000000000000000e+00", "1.000000000000000000e+00"
	matrix := func(zero, one, sep, end string) string { // with the one edge 0-1
		return zero + sep + one + sep + strings.Repeat(zero+sep, n-2) + end + strings.Repeat(strings.Repeat(zero+sep, n)+end, n-1)
	}
	binary := npyOf("<i8", "700, 700", matrix("\x00\x00\x00\x00\x00\x00\x00\x00", "\x01\x00\x00\x00\x00\x00\x00\x00", "", ""))
	for name, text := range map[string]string{
		"text":  inZstd(matrix(zero, one, " ", "\n")),
		"mtx":   inZstd("%%MatrixMarket matrix array real general\n700 700\n" + matrix(zero, one, "\n", "")),
		"pajek": inZstd("*Vertices 700\n*Matrix\n" + matrix(zero, one, " ", "\n")),
		"npy":   inZstd(binary),
		"npz":   deflated("a.npy", binary),
		"tar":   inZstd(filetest.Tarred("README", matrix(zero, one, " ", "\n"), "g", matrix("0", "1", " ", "\n"))),
	} {
		opts := &graphio.ReadOptions{MaxUnpacked: 3 << 20} // more than is read ahead
		d, err := filetest.Read(text, opts)
		require.NoError(t, err, name)
		assert.Equal(t, []int{n, 1}, []int{d.Graph.NumVertices(), d.Graph.NumEdges()}, name)
		if name != "pajek" {
			table, err := graphio.ReadTable(t.Context(), strings.NewReader(text), name, opts)
			require.NoError(t, err, name)
			rows, columns := table.Rows.Dims()
			assert.Equal(t, []int{n, n}, []int{rows, columns}, name)
		}
	}

	var complete bytes.Buffer
	const size = 400
	for u := range size {
		for v := range u {
			fmt.Fprintf(&complete, "%d %d%240s\n", u, v, "")
		}
	}
	d, err := filetest.Read(filetest.Gzipped(filetest.Gzipped(complete.String())), &graphio.ReadOptions{MaxUnpacked: 8 << 20})
	require.NoError(t, err)
	assert.Equal(t, size*(size-1)/2, d.Graph.NumEdges())
}

func TestTooManyFieldsAreNamed(t *testing.T) {
	names, _ := graphio.NewNames([]string{"1", "2"})
	for _, sep := range []string{" ", ","} {
		wide, titles, usual := strings.Repeat("1"+sep, 69_999)+"1\n", strings.Repeat("x"+sep, 69_999)+"x\n", "1"+sep+"2\n"
		for text, line := range map[string]int{wide: 1, titles + wide: 1, wide + usual + usual: 1, usual + usual + wide: 3} {
			for _, read := range readersOfTables(t, names) {
				assert.ErrorContains(t, read(text, nil), fmt.Sprintf("line %d: the line has more fields than the limit of 65535", line), "%.20q", text)
			}
		}
	}
}
