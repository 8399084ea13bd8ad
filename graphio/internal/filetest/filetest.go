// Package filetest checks the formats through graphio's API, for the tests of every layer.
package filetest

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/wgraph"
)

func Read(text string, opts *graphio.ReadOptions) (*graphio.Data, error) {
	return graphio.Read(context.Background(), strings.NewReader(text), "in", opts)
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

// CheckSamples reads each file without a telling name, plain and compressed. It allows no warning
// unless one is expected.
func CheckSamples(t *testing.T, format graphio.Format, samples []Sample) {
	t.Helper()
	for _, c := range samples {
		for _, text := range []string{c.Text, Gzipped(c.Text)} {
			d, err := graphio.Read(t.Context(), iotest.HalfReader(strings.NewReader(text)), "in", &c.Opts)
			if !assert.NoError(t, err, c.Text) {
				break
			}
			assert.Equal(t, format, d.Format, c.Text)
			assert.Equal(t, c.Want, Describe(d.Graph, d.Names), c.Text)
			if assert.Contains(t, strings.Join(d.Warnings, "\n"), c.Warning, c.Text); c.Warning == "" {
				assert.Empty(t, d.Warnings, c.Text)
			}
		}
	}
}

// ABC is what most samples of tables must give.
const ABC = "a|b|c: a-b=1.5 b-c=2"

// CheckTables is for samples of any format. A want that starts with "!" is a part of the error.
func CheckTables(t *testing.T, cases []Sample) {
	t.Helper()
	for _, c := range cases {
		d, err := Read(c.Text, &c.Opts)
		label := c.Text[:min(len(c.Text), 120)]
		if part, refused := strings.CutPrefix(c.Want, "!"); refused {
			assert.ErrorAs(t, err, new(*graphio.ParseError), "%q", label)
			assert.ErrorContains(t, err, part, "%q", label)
		} else if assert.NoError(t, err, "%q", label) {
			assert.Equal(t, c.Want, Describe(d.Graph, d.Names), "%q", label)
			if c.Warning == "" {
				assert.Empty(t, d.Warnings, "%q", label)
			} else {
				assert.Contains(t, strings.Join(d.Warnings, "\n"), c.Warning, "%q", label)
			}
		}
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
		out, _ := Written(t, d.Graph, d.Names, graphio.WriteOptions{Format: graphio.GraphML})
		back := MustRead(t, out)
		require.Equal(t, Describe(d.Graph, d.Names), Describe(back.Graph, back.Names))
	})
}

// CheckTableRoundTrip writes g as each kind of table, and expects the same edges between the same names.
func CheckTableRoundTrip(t *testing.T, g *wgraph.Graph, names *graphio.Names) {
	for _, opts := range []graphio.WriteOptions{{Format: graphio.EdgeList}, {Format: graphio.TSV}, {Format: graphio.CSV}, {Format: graphio.CSV, NoFormulaGuard: true}} {
		var text strings.Builder
		_, err := graphio.Write(context.Background(), &text, g, names, &opts)
		require.NoError(t, err)
		back, err := Read(text.String(), &graphio.ReadOptions{Lengths: true})
		require.NoError(t, err, "%q", text.String())
		_, h, all, err := graphio.Align(&graphio.Data{Graph: g, Names: names}, back)
		require.NoError(t, err)
		require.Equal(t, Describe(g, names), Describe(h, all), "%q", text.String())
	}
}
