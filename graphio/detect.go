package graphio

import (
	"bytes"
	"io"
	"iter"
	"regexp"
	"slices"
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
	switch {
	case bytes.HasPrefix(head, []byte(npyMagic)):
		return NPY
	case bytes.HasPrefix(head, []byte(zipMagic)):
		return NPZ
	}
	return ""
}

// detect tells the format of t from its start, with its name as a hint. It returns EdgeList for
// any table.
func detect(t *text) (Format, error) {
	ext, _ := extension(t.name)
	named := formatOfExtension(ext)
	head, whole := t.head()
	if xmlStart.Match(head[:min(len(head), sniffSize)]) {
		return GraphML, nil
	}
	if isGML(head) {
		return GML, nil
	}
	if !whole {
		head = head[:bytes.LastIndexByte(head, '\n')+1]
	}
	var first []byte
	number := 0
	for l := range trimmedLines(head) {
		switch number++; {
		case hasBanner(l):
			return MatrixMarket, nil
		case string(l) == metisComment:
			return METIS, nil
		}
		if isRow(l) {
			first = l
			break
		}
	}
	switch sizes := parseCounts(first); {
	case isPajek(head):
		return Pajek, nil
	case first != nil && isDIMACS(head, named == DIMACS):
		return DIMACS, nil
	case named == MatrixMarket && len(sizes) == 3 && sizes[0] == sizes[1]: // which lacks its banner
		return MatrixMarket, nil
	case named == GML && bytes.ContainsRune(head, '['), named == GraphML && bytes.HasPrefix(first, []byte("<")):
		return named, nil
	case named == MatrixMarket && bytes.Contains(first, []byte("%%MatrixMarket")): // whose banner is damaged
		return MatrixMarket, nil
	case first == nil && !whole && named == METIS:
		return METIS, nil
	case first == nil && whole && !slices.Contains([]Format{"", TSV, CSV}, named):
		return "", fault("the export or download may have failed; pass --from edgelist to read it as a graph without vertices", "the file holds no data")
	}
	switch agrees, tabular := guessMETIS(head, whole, named == METIS); {
	case agrees && tabular:
		return "", t.errorAt(number, "pass --from metis or --from edgelist", "this could be the header of a METIS file, or the first edge of an edge list")
	case agrees:
		return METIS, nil
	}
	return EdgeList, refuseForeign(t, head)
}

func refuseForeign(t *text, head []byte) error {
	number := 0
	for l := range trimmedLines(head) {
		if number++; number > sampleLines || bytes.Count(l, []byte(`"`))%2 == 1 { // a name goes on below
			break
		}
		for _, f := range foreignFormats {
			if f.mark.Match(l[:min(len(l), 200)]) {
				return t.errorAt(number, "convert it to an edge list or GraphML, or pass --from edgelist if it is an edge list",
					"this looks like %s, which is not supported", f.name)
			}
		}
	}
	return nil
}

// head returns the start of the text, which it leaves to be read, and whether that is all of it.
func (t *text) head() (head []byte, whole bool) {
	for t.end == nil && len(t.buf) < sampleBytes {
		t.buf, t.end = readInto(t.buf, t.r, min(max(sniffSize, 3*len(t.buf)), sampleBytes-len(t.buf)))
	}
	return t.buf, t.end == io.EOF
}

// rest returns what has not been handed out, for a format that has no use for lines.
func (t *text) rest() io.Reader {
	if t.end != nil {
		return io.MultiReader(bytes.NewReader(t.buf), errorReader{t.end})
	}
	return io.MultiReader(bytes.NewReader(t.buf), t.r)
}

func trimmedLines(s []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for l := range bytes.Lines(s) {
			if !yield(trim(bytes.TrimSuffix(l, []byte("\n")))) {
				return
			}
		}
	}
}
