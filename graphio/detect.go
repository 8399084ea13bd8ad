package graphio

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/numbered"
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
}

// binaryFormat returns the binary format of uncompressed data that starts with head, if any.
func binaryFormat(head []byte) Format {
	return find(func(f format) bool { return f.magic != "" && bytes.HasPrefix(head, []byte(f.magic)) }).name
}

// detect tells the format of t from its start, with its name as a hint. It returns EdgeList for
// any table.
func detect(t *textio.Text, name string) (format, error) {
	ext, _ := extension(name)
	s, named := lex.NewSample(t), formatOfExtension(ext)
	if f := find(func(f format) bool { return f.signature != nil && f.signature(s, false) }); f.name != "" {
		return f, nil
	}
	if named.signature != nil && named.signature(s, true) {
		return named, nil
	}
	if s.First == nil && s.Whole && !slices.Contains([]Format{"", TSV, CSV}, named.name) {
		return named, fault.New("the export or download may have failed; pass --from edgelist to read it as a graph without vertices", "the file holds no data")
	}
	// What is left is a table, or the METIS file of another program, which has no mark.
	switch agrees, tabular := numbered.GuessMETIS(s.Lines, s.Whole, named.name == METIS); {
	case agrees && tabular:
		return named, fault.At(s.Line, "pass --from metis or --from edgelist", "this could be the header of a METIS file, or the first edge of an edge list")
	case agrees:
		return METIS.row(), nil
	}
	return EdgeList.row(), refuseForeign(s.Lines)
}

func refuseForeign(head []byte) error {
	number := 0
	for l := range lex.TrimmedLines(head) {
		if number++; number > textio.SampleLines || bytes.Count(l, []byte(`"`))%2 == 1 { // a name goes on below
			break
		}
		for _, f := range foreignFormats {
			if f.mark.Match(l[:min(len(l), 200)]) {
				return fault.At(number, "convert it to an edge list or GraphML, or pass --from edgelist if it is an edge list",
					"this looks like %s, which is not supported", f.name)
			}
		}
	}
	return nil
}
