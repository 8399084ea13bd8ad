package graphio

import (
	"bytes"
	"regexp"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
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

func refuseForeign(head []byte) error {
	number := 0
	for l := range lex.TrimmedLines(head) {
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

func unsupported(line int, name string) error {
	return fault.At(line, `convert it to an edge list or GraphML, or pass ReadOptions{Format: "edgelist"} if it is an edge list`, "this looks like %s, which is not supported", name)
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
			weighted = weighted && lex.IsFloat(second) && (!lex.IsFloat(word) || lex.IsInteger(word) && !lex.IsInteger(lex.PlainInteger(second)))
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
