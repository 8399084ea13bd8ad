package graphio

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/wgraph"
)

func TestEncodings(t *testing.T) {
	const text, want = "Köln,東京,2\r\n", "Köln|東京: Köln-東京=2"
	for _, name := range []string{"utf-8", "utf-16le", "UTF-16BE", "utf_32", "utf-32be"} {
		enc, err := findEncoding(name)
		require.NoError(t, err)
		marked, _ := enc.NewEncoder().String(byteOrderMark + text)
		bare, _ := enc.NewEncoder().String(text)
		checkTables(t, []tableCase{
			{text: marked, want: want},
			{text: marked, want: want, opts: ReadOptions{Encoding: "latin-1"}},
			{text: bare, want: want, opts: ReadOptions{Encoding: name}},
		})
		if strings.Contains(name, "16") {
			checkTables(t, []tableCase{{text: gzipped(bare), want: want}})
		}
	}
	ascii := strings.Repeat("a b\n", 100_000)
	checkTables(t, []tableCase{
		{text: ascii + "a \x80\xe9\n", want: "a|b|€é: a-b=1 a-€é=1", warning: "Windows-1252"},
		{text: "\xe9\xe9 gro\xdf\x93\n", want: "éé|groß“: éé-groß“=1", warning: "Windows-1252"},
		{text: "é a\n" + ascii + "\xe9 b\n" + ascii + "é a\n", want: "é|a|b: é-a=1 é-b=1 a-b=1", warning: "Windows-1252"},
		{text: "\xff \xfe\n", want: "я|ю: я-ю=1", opts: ReadOptions{Encoding: "cp1251"}},
		{text: "a b\na \xe9\n", want: "!line 2: the text is not UTF-8", opts: ReadOptions{Encoding: "utf-8"}},
		{text: strings.Repeat("東京 😀é\r\n", 30_000), want: "東京|😀é: 東京-😀é=1"},
		{text: "é e\u0301\n", want: "é|e\u0301: é-e\u0301=1", warning: "two vertices"},
		{text: "Ann ann\n", want: "Ann|ann: Ann-ann=1", warning: "two vertices"},
		{text: "a b 1.5\rb c 2\r", want: abc},
		{text: "# note\n# more\ra b 1.5\rb c 2\r\n", want: abc},
		{text: "a b 1\r\r\nb c x\r\r\n", want: "!line 2"},
		{text: strings.Repeat("ab c\r\n", 50_000) + "x\r\n", want: "!line 50001"},
	})
	for _, opts := range []ReadOptions{{Encoding: "x"}, {Header: "x"}, {Decimal: ";"}, {Separator: "ab"}, {Separator: `"`}} {
		_, err := read("", &opts)
		assert.ErrorAs(t, err, new(*wgraph.ArgumentError))
	}
}

func TestCompression(t *testing.T) {
	const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xff\x8d\x3e\xa3\x00\x00\x05\x59\x00\x00\x10\x40\x01\x32\x00\x38\x00\x20\x00\x22\x1a\x06\xd4\x20\xc9\x88\xcd\x61\x43\x80\xa4\xbc\x5d\xc9\x14\xe1\x42\x43\xfe\x34\xfa\x8c"
	checkTables(t, []tableCase{
		{text: bzipped, want: abc},
		{text: bzipped[:30], want: "!bzip2 data is damaged"},
		{text: gzipped(bzipped), want: abc},
		{text: "\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00", want: "!zstd window"},
	})
	names, _ := NewNames([]string{"a", "b"})
	rows, dir := maps.All(map[[2]int]float64{{0, 1}: 2}), t.TempDir()
	for name, kind := range map[string]string{"v.txt": "", "v.GZ": "gzip", "v.txt.zst": "zstd"} {
		path := filepath.Join(dir, name)
		require.NoError(t, WriteValuesFile(t.Context(), path, names, rows))
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, kind, compressionOf(content))
		checkTables(t, []tableCase{{text: string(content), want: "a|b: a-b=2"}})
		if kind != "" {
			checkTables(t, []tableCase{{text: string(content[:len(content)-2]), want: "!" + kind + " data is damaged"}})
		}
	}
	assert.ErrorAs(t, WriteValuesFile(t.Context(), filepath.Join(dir, "v.bz2"), names, rows), new(*wgraph.ArgumentError))
}
