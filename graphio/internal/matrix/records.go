package matrix

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// A TableReader reads the text of a Scanner as a table.
type TableReader func(*entry.Scanner) error

// The type of a record array is a list of fields, each a name and a type.
var (
	npyRecords = regexp.MustCompile(`['"]descr['"]\s*:\s*\[`)
	npyField   = regexp.MustCompile(`^\s*\(u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*,\s*` + npyItem + `\s*\)\s*,?`)
)

// untitled matches the names that NumPy makes up for fields.
var untitled = regexp.MustCompile(`^(f\d+)?$`)

// A field is a column of a record array. One of the kind 'V' is padding.
type field struct {
	name string
	npyArray
}

// parseFields reads the fields with which list starts.
func (a *npyArray) parseFields(list string) error {
	const wayOut = "export it in Python with `pandas.DataFrame(numpy.load(FILE)).to_csv('g.csv', index=False)`, or give each field one number or text"
	a.kind = 'V'
	for len(a.fields) == 0 || !strings.HasPrefix(strings.TrimSpace(list), "]") {
		m := npyField.FindStringSubmatch(list)
		if m == nil {
			return fault.New(wayOut, "the record array's field %s is not supported", fault.Excerpt([]byte(strings.TrimSpace(list))))
		}
		f := &field{name: m[1][1 : len(m[1])-1]}
		if err := f.setType(m[2], m[3], m[4]); err != nil {
			return fault.New("save text in fields of a fixed width, such as 'U20', or export the table as CSV", "the field %s holds pickled Python objects, which are never loaded", fault.Excerpt([]byte(f.name)))
		} else if f.itemSize > bufferSize-a.itemSize {
			return fault.New(wayOut, "a record is longer than the limit of %d bytes", bufferSize)
		} else if padding := f.kind == 'V' && f.name == ""; !padding && !f.isText() && f.checkNumbers("fiub") != nil {
			return fault.New(wayOut, "the field %s has the type %s%s, which is not supported", fault.Excerpt([]byte(f.name)), m[3], m[4])
		}
		a.fields, a.itemSize, list = append(a.fields, f), a.itemSize+f.itemSize, list[len(m[0]):]
	}
	if a.itemSize == 0 {
		return damagedArray("the array's records are empty")
	}
	return nil
}

// fromLatin1 decodes a header of version 1 or 2.
func fromLatin1(header []byte) string {
	runes := make([]rune, len(header))
	for i, c := range header {
		runes[i] = rune(c)
	}
	return string(runes)
}

// readRecords gives a record array the rules of a table in text, with its fields for titles.
func readRecords(s *entry.Scanner, a *npyArray, readTable TableReader) error {
	if len(a.shape) != 1 {
		return fault.New("save it flat, as a.ravel() gives", "the record array has %d dimensions, not 1", len(a.shape))
	}
	text, format, firstLine := &recordText{records: a, left: a.length}, s.Format, 1
	s.Opts.Separator, s.Opts.Decimal, s.Opts.Header = '\t', ".", "no"
	if slices.ContainsFunc(a.fields, func(f *field) bool { return !untitled.MatchString(f.name) }) {
		text.addLine(func(dst []byte, f *field) []byte { return appendQuoted(dst, f.name) })
		s.Opts.Header, firstLine = "yes", 2
	}
	s.Opts.Expect(false)
	s.Text = &textio.Text{R: text}
	err := readTable(s)
	s.Format, s.List = format, true
	if e := fault.Narrow(err); e != nil {
		if e.Line >= firstLine {
			e.Cause = fmt.Sprintf("at record [%d], %s", e.Line-firstLine, e.Cause)
		}
		e.Line = 0
	}
	return err
}

// recordText spells records as lines, with tabs between the fields.
type recordText struct {
	records *npyArray
	left    int64
	lines   bytes.Buffer
}

func (t *recordText) Read(p []byte) (int, error) {
	a := t.records
	for ; t.lines.Len() < len(p) && t.left > 0 && a.err == nil && (len(a.buffered) > 0 || a.fill()); t.left-- {
		for _, f := range a.fields {
			f.buffered, a.buffered = a.buffered[:f.itemSize], a.buffered[f.itemSize:]
		}
		t.addLine(func(dst []byte, f *field) []byte {
			dst = f.appendItem(dst)
			a.err = cmp.Or(a.err, f.err)
			return dst
		})
	}
	if t.lines.Len() == 0 || a.err != nil {
		return 0, cmp.Or(a.end(), io.EOF)
	}
	return t.lines.Read(p)
}

func (t *recordText) addLine(spell func(dst []byte, f *field) []byte) {
	line := t.lines.AvailableBuffer()
	for _, f := range t.records.fields {
		if f.kind != 'V' {
			line = append(spell(line, f), '\t')
		}
	}
	t.lines.Write(append(bytes.TrimSuffix(line, []byte("\t")), '\n'))
}

// appendItem spells the next item, with all its digits.
func (a *npyArray) appendItem(dst []byte) []byte {
	switch {
	case a.isText():
		return appendQuoted(dst, a.text())
	case a.kind == 'i':
		return strconv.AppendInt(dst, a.integer(), 10)
	case a.kind != 'f':
		return strconv.AppendUint(dst, a.bits(), 10)
	}
	x := a.value()
	if x == math.Trunc(x) && math.Abs(x) <= math.MaxInt64 { // as an end, it is the same vertex as the integer
		return strconv.AppendFloat(dst, x, 'f', 0, 64)
	}
	return strconv.AppendFloat(dst, x, 'g', -1, 64)
}

func appendQuoted(dst []byte, text string) []byte {
	return append(append(append(dst, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
