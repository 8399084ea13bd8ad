package graphio

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// foreignFormats are the marks of text formats that are not read, but could pass for an edge list.
var foreignFormats = []struct {
	name string
	mark *regexp.Regexp
}{
	{"JSON", regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`)},
	{"DOT", regexp.MustCompile(`^(strict )?(di)?graph\b("[^"]*"|[^"])*\{(\s|$)`)},
	{"UCINET DL", regexp.MustCompile(`(?i)^dl[\s,]+n\s*=`)},
	{"GDF", regexp.MustCompile(`^nodedef>`)},
	{"LEDA", regexp.MustCompile(`^LEDA\.GRAPH$`)},
	{"Tulip", regexp.MustCompile(`^\(tlp "`)},
	{"Netdraw VNA", regexp.MustCompile(`(?i)^\*(node|tie) data$`)},
	{"SciPy's printout of a matrix", regexp.MustCompile(`^\(\d+, \d+\)\t-?\d[\d.e+-]*$`)},
	{"graph6", regexp.MustCompile(`^>>(di)?(graph|sparse)6<<`)},
}

// foreignStarts are formats of points, meshes and grids. Any one of their lines could be an edge, so
// they are known by their first rows together: trimmed, without comments, and each with its line feed.
var foreignStarts = []struct {
	name, wayOut string
	fits         func(rows []byte) bool
}{
	{"ARFF", "export it in Python with `pandas.DataFrame(scipy.io.arff.loadarff(FILE)[0]).to_csv('points.csv', index=False)`",
		regexp.MustCompile(`(?i)^@relation\s.*\n@attribute\s+\S.*[\s'"](numeric|real|integer|string|date|relational)\b|^@relation\s.*\n@attribute\s.*\{`).Match},
	{"libsvm", "export it in Python with `scipy.sparse.save_npz('points.npz', sklearn.datasets.load_svmlight_file(FILE)[0])`", isLibSVM},
	{"PLY", archive.FromMesh, regexp.MustCompile(`^ply\nformat\s+(ascii|binary_\w+)\s`).Match},
	{"OFF", archive.FromMesh, regexp.MustCompile(`^(ST)?C?N?4?OFF(\n\d+[ \t]+\d+|\s*\d+([ \t]+\d+){2})\n` + decimal + `([ \t]+` + decimal + `){2,}\n`).Match},
	{"g2o", "export its edges with `awk '/^EDGE/ {print $2, $3}' FILE > g.txt`",
		regexp.MustCompile(`^((FIX|PARAMS_\w+)\s.*\n)*(VERTEX|EDGE)_(SE[23]|SIM3|XY|TRACKXYZ|POINT_?XY|CAM)[\w:]*[ \t]+\d+([ \t]+` + decimal + `){2,}\n`).Match},
	{"an ASCII raster", "export its cells as points with `gdal_translate -of XYZ FILE points.xyz`", // of Esri, GRASS or Surfer
		regexp.MustCompile(`(?i)^((ncols|nrows|[xy]ll(corner|center)|cellsize)[ \t]+[-+.,\de]+\n){4}|^(proj:.*\nzone:.*\n)?((north|south|east|west):[ \t]*\S+\n){4}(rows|cols):|^DSAA\n\d+[ \t]+\d+\n`).Match},
}

const decimal = `[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`

var (
	libSVMLabel   = regexp.MustCompile(`^` + decimal + `(,\d+)*$`)
	libSVMFeature = regexp.MustCompile(`^(0|[1-9]\d*):(` + decimal + `)$`)
)

// isLibSVM reports whether each row is a label and then features such as 3:0.5, in rising order. Two
// with whole values could be the ends of an edge, or times of day, so some row must have more.
func isLibSVM(rows []byte) (telling bool) {
	for row := range bytes.Lines(rows) {
		row, _, _ = bytes.Cut(row, []byte("#"))
		words := slices.DeleteFunc(bytes.Fields(row), func(word []byte) bool { return bytes.HasPrefix(word, []byte("qid:")) })
		if len(words) == 0 || !libSVMLabel.Match(words[0]) {
			return false
		}
		last, features := -1, words[1:]
		for _, word := range features {
			m := libSVMFeature.FindSubmatch(word)
			if m == nil {
				return false
			}
			index, _ := strconv.Atoi(string(m[1]))
			if index <= last {
				return false
			}
			last, telling = index, telling || len(features) > 2 || len(features) == 2 && !lex.AllDigits(string(m[2]))
		}
	}
	return telling
}

// firstRows returns the rows by which foreignStarts go. The last may be cut short, after a word.
func firstRows(head []byte) (rows []byte) {
	for l := range lex.TrimmedLines(head) {
		if room := textio.SniffSize - len(rows); !lex.IsRow(l) {
			continue
		} else if len(l) > room {
			if end := bytes.LastIndexAny(l[:max(room, 0)], " \t"); end > 0 {
				rows = append(append(rows, l[:end]...), '\n')
			}
			break
		}
		rows = append(append(rows, l...), '\n')
	}
	return rows
}

func refuseForeign(s *lex.Sample) error {
	rows := firstRows(s.Lines)
	for _, f := range foreignStarts {
		if f.fits(rows) {
			return fault.At(s.Line, f.wayOut+`, or pass ReadOptions{Format: "edgelist"} if it is a plain table`, looksForeign, f.name)
		}
	}
	number := 0
	for l := range lex.TrimmedLines(s.Lines) {
		if number++; number > textio.SampleLines || bytes.Count(l, []byte(`"`))%2 == 1 { // a name goes on below
			break
		}
		for _, f := range foreignFormats {
			if f.mark.Match(l[:min(len(l), 200)]) {
				return unsupported(number, f.name)
			}
		}
	}
	return nil
}

const looksForeign = "this looks like %s, which is not supported"

func unsupported(line int, name string) error {
	return fault.At(line, `convert it to an edge list or GraphML, or pass ReadOptions{Format: "edgelist"} if it is an edge list`, looksForeign, name)
}

// isLGL reports whether text has only comments of one word, of which a later one names a vertex
// that starts a row, or follows rows that are each a name and a weight. In LGL such a comment is the
// vertex whose neighbours follow.
func isLGL(s *lex.Sample) bool {
	if len(s.Above) == 0 {
		return false
	}
	starts, lines, weighted := map[string]bool{}, 0, true
	for l := range lex.TrimmedLines(s.Lines) {
		word, rest := lex.CutWord(l)
		second, more := lex.CutWord(rest)
		if lines++; len(more) > 0 || lines > 100*textio.SampleLines || lex.IsComment(l) && string(word) != "#" {
			return false
		} else if string(word) == "#" && len(second) > 0 && (starts[string(second)] || weighted && len(starts) > 0) {
			return true
		} else if lex.IsRow(l) {
			starts[string(word)] = true
			weighted = weighted && lex.IsFloat(second) && (!lex.IsFloat(word) || phrase.IsInteger(word) && !phrase.IsInteger(lex.PlainInteger(second)))
		}
	}
	return false
}

// standIns are what a failed download leaves in place of the data.
var standIns = []struct {
	what, wayOut string
	mark         *regexp.Regexp
}{
	{"a Git LFS pointer", "run `git lfs pull`, or download the file itself", regexp.MustCompile(`^version https://git-lfs\.`)},
	{"a git-annex pointer", "run `git annex get`, or download the file itself", regexp.MustCompile(`^(/|(\.\./)*\.git/)annex/objects/`)},
	{"an HTML page", "download the raw file, and not the page that shows it or asks you to sign in", regexp.MustCompile(`(?i)^<(!doctype html|html[ >]|head>|body[ >])`)},
	{"a server's error message", "check the address, and download it again", regexp.MustCompile(
		`(?i)^([45]\d\d:? )?((page |file |entry )?not found|forbidden|unauthorized|access denied|bad (request|gateway)|too many requests|internal server error|service unavailable)\.?$`)},
}

func refuseStandIn(s *lex.Sample) error {
	for _, f := range standIns {
		if f.mark.Match(s.First[:min(len(s.First), 200)]) {
			return fault.At(s.Line, f.wayOut, "this is %s, not a graph", f.what)
		}
	}
	return nil
}
