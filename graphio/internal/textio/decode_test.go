package textio_test

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/wgraph"
)

func TestEncodings(t *testing.T) {
	const text, want = "Köln,東京,2\r\n", "Köln|東京: Köln-東京=2"
	for _, name := range []string{"utf-8", "utf-16le", "UTF-16BE", "utf_32", "utf-32be"} {
		enc, err := textio.FindEncoding(name)
		require.NoError(t, err)
		marked, _ := enc.NewEncoder().String(textio.ByteOrderMark + text)
		bare, _ := enc.NewEncoder().String(text)
		filetest.CheckTables(t, []filetest.Sample{
			{Text: marked, Want: want},
			{Text: marked, Want: want, Opts: graphio.ReadOptions{Encoding: "latin-1"}},
			{Text: bare, Want: want, Opts: graphio.ReadOptions{Encoding: name}},
		})
		if strings.Contains(name, "16") {
			filetest.CheckTables(t, []filetest.Sample{{Text: filetest.Gzipped(bare), Want: want}})
		}
	}
	ascii := strings.Repeat("a b\n", 100_000)
	filetest.CheckTables(t, []filetest.Sample{
		{Text: ascii + "a \x80\xe9\n", Want: "a|b|€é: a-b=1 a-€é=1", Warning: "Windows-1252"},
		{Text: "\xe9\xe9 gro\xdf\x93\n", Want: "éé|groß“: éé-groß“=1", Warning: "Windows-1252"},
		{Text: "é a\n" + ascii + "\xe9 b\n" + ascii + "é a\n", Want: "é|a|b: é-a=1 é-b=1 a-b=1", Warning: "Windows-1252"},
		{Text: "\xff \xfe\n", Want: "я|ю: я-ю=1", Opts: graphio.ReadOptions{Encoding: "cp1251"}},
		{Text: "a b\na \xe9\n", Want: "!line 2: the text is not UTF-8", Opts: graphio.ReadOptions{Encoding: "utf-8"}},
		{Text: strings.Repeat("東京 😀é\r\n", 30_000), Want: "東京|😀é: 東京-😀é=1"},
		{Text: "é e\u0301\n", Want: "é|e\u0301: é-e\u0301=1", Warning: "two vertices"},
		{Text: "Ann ann\n", Want: "Ann|ann: Ann-ann=1", Warning: "two vertices"},
		{Text: "a b 1.5\rb c 2\r", Want: filetest.ABC},
		{Text: "# note\n# more\ra b 1.5\rb c 2\r\n", Want: filetest.ABC},
		{Text: "a b 1\r\r\nb c x\r\r\n", Want: "!line 2"},
		{Text: strings.Repeat("ab c\r\n", 50_000) + "x y z w\r\n", Want: "!line 50001"},
	})
	for _, opts := range []graphio.ReadOptions{{Encoding: "x"}, {Header: "x"}, {Decimal: ";"}, {Separator: "ab"}, {Separator: `"`}} {
		_, err := filetest.Read("", &opts)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func TestCompression(t *testing.T) {
	const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xff\x8d\x3e\xa3\x00\x00\x05\x59\x00\x00\x10\x40\x01\x32\x00\x38\x00\x20\x00\x22\x1a\x06\xd4\x20\xc9\x88\xcd\x61\x43\x80\xa4\xbc\x5d\xc9\x14\xe1\x42\x43\xfe\x34\xfa\x8c"
	filetest.CheckTables(t, []filetest.Sample{
		{Text: bzipped, Want: filetest.ABC},
		{Text: bzipped[:30], Want: "!bzip2 data is damaged"},
		{Text: filetest.Gzipped(bzipped), Want: filetest.ABC},
		{Text: "\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00", Want: "!zstd window"},
	})
	names, _ := graphio.NewNames([]string{"a", "b"})
	rows, dir := maps.All(map[[2]int]float64{{0, 1}: 2}), t.TempDir()
	for name, kind := range map[string]string{"v.txt": "", "v.GZ": "gzip", "v.txt.zst": "zstd"} {
		path := filepath.Join(dir, name)
		require.NoError(t, graphio.WriteValuesFile(t.Context(), path, names, rows))
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, kind, textio.CompressionOf(content))
		filetest.CheckTables(t, []filetest.Sample{{Text: string(content), Want: "a|b: a-b=2"}})
		if kind != "" {
			filetest.CheckTables(t, []filetest.Sample{{Text: string(content[:len(content)-2]), Want: "!" + kind + " data is damaged"}})
		}
	}
	assert.ErrorAs(t, graphio.WriteValuesFile(t.Context(), filepath.Join(dir, "v.bz2"), names, rows), new(*wgraph.ArgumentError))
}
