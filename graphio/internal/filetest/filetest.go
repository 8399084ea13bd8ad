// Package filetest checks the formats through graphio's API, for the tests of every layer.
package filetest

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

func Read(text string, opts *graphio.ReadOptions) (*graphio.Data, error) {
	return graphio.Read(context.Background(), strings.NewReader(text), "in", opts)
}

// PastTheSample returns comments that fill the first chunk, which is all that detection has seen.
// What follows them comes in chunks of the usual size.
func PastTheSample() string {
	const width = 4 << 10
	return strings.Repeat("% "+strings.Repeat("x", width)+"\n", (textio.SampleBytes+textio.ChunkSize)/width)
}

func MustRead(t testing.TB, text string) *graphio.Data {
	d, err := Read(text, nil)
	require.NoError(t, err)
	return d
}

// Describe returns the vertices in order, then the edges.
func Describe(g *wgraph.Graph, names *graphio.Names) string {
	var list []string
	for v := range g.NumVertices() {
		list = append(list, names.Name(v))
	}
	list = []string{strings.Join(list, "|") + ":"}
	for _, e := range g.Edges() {
		list = append(list, fmt.Sprintf("%s-%s=%v", names.Name(e.U), names.Name(e.V), e.Weight))
	}
	return strings.Join(list, " ")
}

func Gzipped(text string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	z.Write([]byte(text))
	z.Close()
	return b.String()
}

func Written(t testing.TB, g *wgraph.Graph, names *graphio.Names, opts graphio.WriteOptions) (text, warnings string) {
	var b strings.Builder
	list, err := graphio.Write(t.Context(), &b, g, names, &opts)
	require.NoError(t, err)
	return b.String(), strings.Join(list, "\n")
}

// A Sample is an input, what Describe gives for it, and a part of its warnings, if it has any.
type Sample struct {
	Text, Want, Warning string
	Opts                graphio.ReadOptions
}

// check allows no warning unless one is expected. A Want that starts with "!" is a part of the error.
func (c Sample) check(t *testing.T, r io.Reader) *graphio.Data {
	t.Helper()
	d, err := graphio.Read(t.Context(), r, "in", &c.Opts)
	if part, refused := strings.CutPrefix(c.Want, "!"); refused {
		assert.ErrorAs(t, err, new(*graphio.ParseError), "%.120q", c.Text)
		assert.ErrorContains(t, err, part, "%.120q", c.Text)
	} else if assert.NoError(t, err, "%.120q", c.Text) {
		assert.Equal(t, c.Want, Describe(d.Graph, d.Names), "%.120q", c.Text)
		assert.Contains(t, strings.Join(d.Warnings, "\n"), c.Warning, "%.120q", c.Text)
		assert.True(t, c.Warning != "" || len(d.Warnings) == 0, "%.120q: %v", c.Text, d.Warnings)
	}
	return d
}

// CheckSamples reads each file without a telling name, plain and compressed, and in small pieces.
func CheckSamples(t *testing.T, format graphio.Format, samples []Sample) {
	t.Helper()
	for _, c := range samples {
		for _, text := range []string{c.Text, Gzipped(c.Text)} {
			if d := c.check(t, iotest.HalfReader(strings.NewReader(text))); d != nil {
				assert.Equal(t, format, d.Format, c.Text)
			}
		}
	}
}

// ABC is what most samples of tables must give.
const ABC = "a|b|c: a-b=1.5 b-c=2"

// CheckTables reads each sample a byte at a time, whatever its format.
func CheckTables(t *testing.T, samples []Sample) {
	t.Helper()
	for _, c := range samples {
		c.check(t, iotest.OneByteReader(strings.NewReader(c.Text)))
	}
}

// A BadFile is an input, the line at fault and part of the message.
type BadFile = struct {
	Text string
	Line int
	Want string
}

func CheckBadFiles(t *testing.T, name string, files []BadFile) {
	t.Helper()
	for _, c := range files {
		_, err := graphio.Read(t.Context(), strings.NewReader(c.Text), name, nil)
		if e, ok := errors.AsType[*graphio.ParseError](err); assert.True(t, ok, "%s: %v", c.Want, err) {
			assert.ErrorContains(t, err, c.Want)
			assert.Equal(t, c.Line, e.Line, err)
			assert.Equal(t, name, e.File)
			assert.NotEmpty(t, e.WayOut)
		}
	}
}

// FuzzFormat checks that any input gives a *ParseError, or a graph that can be written and read back.
func FuzzFormat(f *testing.F, format graphio.Format, seeds []Sample) {
	for _, seed := range seeds {
		f.Add(seed.Text, false)
	}
	f.Fuzz(func(t *testing.T, text string, detect bool) {
		opts := &graphio.ReadOptions{Format: format, MaxVertices: 1000}
		if detect {
			opts.Format = ""
		}
		d, err := Read(text, opts)
		if err != nil {
			require.ErrorAs(t, err, new(*graphio.ParseError))
			return
		}
		require.Equal(t, d.Graph.NumVertices(), d.Names.Len())
		for _, e := range d.Graph.Edges() {
			require.True(t, e.U < e.V && e.Weight > 0 && e.Weight <= math.MaxFloat64, e)
		}
		CheckRoundTrip(t, d.Graph, d.Names, graphio.WriteOptions{Format: graphio.GraphML}, graphio.WriteOptions{Format: graphio.MatrixMarket})
	})
}

// CheckRoundTrip writes g in each format, and expects the same edges between the same names. Only a
// table may lose isolated vertices, or their order.
func CheckRoundTrip(t *testing.T, g *wgraph.Graph, names *graphio.Names, formats ...graphio.WriteOptions) {
	for _, opts := range formats {
		text, _ := Written(t, g, names, opts)
		back, err := Read(text, &graphio.ReadOptions{Lengths: true})
		require.NoError(t, err, "%q", text)
		if slices.ContainsFunc(Tables, func(o graphio.WriteOptions) bool { return o.Format == opts.Format }) {
			_, back.Graph, back.Names, err = graphio.Align(&graphio.Data{Graph: g, Names: names}, back)
			require.NoError(t, err)
		}
		require.Equal(t, Describe(g, names), Describe(back.Graph, back.Names), "%q", text)
	}
}

// Tables are the ways to write an edge list.
var Tables = []graphio.WriteOptions{{Format: graphio.EdgeList}, {Format: graphio.TSV}, {Format: graphio.CSV},
	{Format: graphio.TSV, NoFormulaGuard: true}, {Format: graphio.CSV, NoFormulaGuard: true}}

// Zipped returns an archive of the given names and contents, without compression.
func Zipped(members ...string) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for ; len(members) > 0; members = members[2:] {
		f, _ := z.CreateHeader(&zip.FileHeader{Name: members[0]})
		io.WriteString(f, members[1])
	}
	z.Close()
	return b.String()
}

// Tarred returns a tar archive of a link, and then the given names and contents.
func Tarred(members ...string) string {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	w.WriteHeader(&tar.Header{Name: "link.edges", Typeflag: tar.TypeSymlink, Linkname: "elsewhere"})
	for ; len(members) > 0; members = members[2:] {
		w.WriteHeader(&tar.Header{Name: members[0], Size: int64(len(members[1]))})
		io.WriteString(w, members[1])
	}
	w.Close()
	return b.String()
}

// InXZ compresses text in blocks of the given size.
func InXZ(text string, blockSize int64) string {
	var b bytes.Buffer
	w, _ := xz.WriterConfig{DictCap: 4096, BlockSize: blockSize}.NewWriter(&b)
	io.WriteString(w, text)
	w.Close()
	return b.String()
}
