package archive_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

const abc, xy, wantXY = "a b 1.5\nb c 2\n", "x y\n", "x|y: x-y=1"

// inXZ compresses text in blocks of 8 bytes.
func inXZ(text string) string { return filetest.InXZ(text, 8) }

func samples(pack func(...string) string) []filetest.Sample {
	member := func(name string) graphio.ReadOptions { return graphio.ReadOptions{Member: name} }
	const mtx = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"
	return []filetest.Sample{
		{Text: pack("d/README.txt", xy, "__MACOSX/d/g.txt", xy, "d/._g.txt", xy, "d/", "", "d/g.txt", abc, "LICENSE", xy, "empty", "", "Thumbs.db", xy), Want: filetest.ABC,
			Warning: `read "d/g.txt", and not "d/README.txt", "LICENSE";`},
		{Text: pack("nodes.csv", xy, "edges.csv", abc), Want: filetest.ABC, Warning: `read "edges.csv", and not "nodes.csv"`},
		{Text: pack("k/meta.k", xy, "k/out.k", abc, "k/README.k", xy), Want: filetest.ABC, Warning: `not "k/meta.k"`},
		{Text: pack("m/m_b.mtx", xy, "m/m.mtx", mtx), Want: "1|2: 1-2=1", Warning: "m_b.mtx"},
		{Text: pack("citation.txt", xy, "years.txt", abc), Want: filetest.ABC, Warning: `read "years.txt", and not "citation.txt"`},
		{Text: pack("g", abc, ".DS_Store", xy, "empty", ""), Want: filetest.ABC},
		{Text: pack("a.txt", abc, "b.txt", xy), Want: `!there are "a.txt", "b.txt"; choose one with ReadOptions.Member`},
		{Text: pack("a.edges", abc, "b.edges", xy), Want: "!several files"},
		{Text: pack("a.edges", "1 2 3\n4\n", "b.edges", xy), Want: "!several files"},
		{Text: pack("a.edges", abc, "./d/b.txt", xy), Opts: member("d/b.txt"), Want: wantXY},
		{Text: pack("a.edges", abc, "d/readme", xy), Opts: member("readme"), Want: wantXY},
		{Text: pack("old/g", abc, "g", xy), Opts: member("g"), Want: wantXY},
		{Text: pack("a.edges", abc), Opts: member("b"), Want: `!none of the files is called "b": there are "a.edges"`},
		{Text: pack("readme.md", xy), Want: "!none of the files looks like a graph"},
		{Text: pack(), Want: "!has no files"},
		{Text: pack("g.txt", "a b 1\nb c -1\n"), Want: `!line 2: in "g.txt", the weight -1`},
		{Text: pack("g.txt.xz", inXZ(abc)), Want: filetest.ABC},
		{Text: pack("in", pack("a", abc, "b", xy)), Opts: member("b"), Want: wantXY},
		{Text: pack("in", pack("a", abc, "b", xy), "c", abc), Opts: member("in/b"), Want: wantXY},
		{Text: pack("a", pack("b", pack("c", pack("d", xy)))), Want: "!nested deeper"},
	}
}

func TestArchives(t *testing.T) {
	path := filepath.Join(t.TempDir(), "download")
	for _, pack := range []func(...string) string{filetest.Zipped, filetest.Tarred, func(m ...string) string { return filetest.Gzipped(filetest.Tarred(m...)) }} {
		list := samples(pack)
		filetest.CheckTables(t, list)
		for _, c := range list { // a file is read where it lies, and must give the same
			require.NoError(t, os.WriteFile(path, []byte(c.Text), 0o600))
			d, err := graphio.ReadFile(t.Context(), path, &c.Opts)
			if part, refused := strings.CutPrefix(c.Want, "!"); refused {
				assert.ErrorContains(t, err, part)
			} else if assert.NoError(t, err) {
				assert.Equal(t, c.Want, filetest.Describe(d.Graph, d.Names))
			}
		}
	}
	filetest.CheckTables(t, []filetest.Sample{{Text: abc, Opts: graphio.ReadOptions{Member: "g"}, Want: "!leave out ReadOptions.Member"}})
}

func TestATableOutranksEdges(t *testing.T) {
	for want, names := range map[string][]string{
		"features.csv": {"edges.csv", "features.csv", "labels.csv"},
		"nodes.csv":    {"adj.mtx", "nodes.csv", "graph.txt"},
		"matrix.mtx":   {"features.tsv", "barcodes.tsv", "matrix.mtx"},
		"edges.csv":    {"README", "edges.csv"},
	} {
		var members []string
		for _, name := range names {
			members = append(members, name, xy)
		}
		for _, packed := range []string{filetest.Zipped(members...), filetest.Tarred(members...)} {
			src := textio.NewSource(t.Context(), strings.NewReader(packed), 0, nil)
			c, err := archive.OpenTable(src, "", func(name string) bool { return strings.HasSuffix(name, ".mtx") })
			require.NoError(t, c.Close(err))
			assert.Equal(t, []string{want}, c.Path)
			assert.Len(t, c.Warnings, 1)
		}
	}
}

func TestWhatPipesAndTapesLeave(t *testing.T) {
	var piped bytes.Buffer
	z, header := zip.NewWriter(&piped), &zip.FileHeader{Name: "-"}
	header.SetMode(fs.ModeNamedPipe | 0o600)
	member, _ := z.CreateHeader(header)
	io.WriteString(member, abc)
	z.Close()
	zeros := strings.Repeat("\x00", 100_001)
	filetest.CheckTables(t, []filetest.Sample{
		{Text: piped.String(), Want: filetest.ABC},
		{Text: filetest.Gzipped(abc) + zeros, Want: filetest.ABC},
		{Text: filetest.Gzipped(filetest.Tarred("g", abc)) + "\x00", Want: filetest.ABC},
		{Text: filetest.Gzipped(abc[:5]) + filetest.Gzipped("") + zeros + filetest.Gzipped(abc[5:]), Want: filetest.ABC},
		{Text: filetest.Gzipped(abc) + zeros + "c d 1\n", Want: "!damaged"},
		{Text: filetest.Gzipped(abc) + "\x1f", Want: "!damaged"},
	})
}

func TestDamageIsNoticed(t *testing.T) {
	packed := inXZ(abc)
	for _, whole := range []string{packed, filetest.Gzipped(filetest.Tarred("g.edges", abc)), filetest.Gzipped(filetest.Tarred("g", abc))} {
		for n := 6; n < len(whole); n++ {
			_, err := filetest.Read(whole[:n], nil)
			require.ErrorContains(t, err, "cut short", n)
		}
	}
	// The second block asks for a dictionary of 3 GiB.
	greedy := []byte(packed)
	header := greedy[bytes.LastIndex(greedy, greedy[12:24]):]
	header[4] = 39
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	astray := []byte(filetest.Zipped("g", abc))
	astray[bytes.Index(astray, []byte("PK\x01\x02"))+43] = 1 // the member's offset
	filetest.CheckTables(t, []filetest.Sample{
		{Text: string(astray), Want: "!cut short"},
		{Text: string(greedy), Want: "!dictionary is larger than the limit"},
		{Text: packed + "\x00\x00\x00\x00" + inXZ("c d 1\n"), Want: "a|b|c|d: a-b=1.5 b-c=2 c-d=1"},
		{Text: strings.Replace(filetest.Zipped("g", abc), "1.5", "1.6", 1), Want: "!checksum"},
	})
}

func TestOtherFormatsAreNamed(t *testing.T) {
	filetest.CheckTables(t, []filetest.Sample{
		{Text: "MATLAB 5.0 MAT-file, Platform: posix\x00\x01IM", Want: "!loadmat"},
		{Text: filetest.Zipped("g.h5", "\x89HDF\r\n\x1a\n\x00"), Want: "!HDF5"},
		{Text: filetest.Gzipped("X\n\x00\x00\x00\x03"), Want: "!readRDS"},
		{Text: filetest.Zipped("model/data.pkl", "\x80\x02"), Want: "!PyTorch"},
		{Text: "ply\nformat binary_little_endian 1.0\nend_header\n\x00", Want: "!PLY"},
		{Text: "PAR1\x15\x04", Want: "!Parquet"},
		{Text: "PAR1 F2\n", Want: "PAR1|F2: PAR1-F2=1"},
	})
}

func FuzzArchive(f *testing.F) {
	seeds := append(samples(filetest.Zipped)[:4], samples(filetest.Tarred)[1:6]...)
	filetest.FuzzFormat(f, "", append(seeds, filetest.Sample{Text: inXZ(abc)}, filetest.Sample{Text: filetest.Zipped("a", filetest.Tarred("b", xy))}))
}
