// Package lex turns text into fields: it cuts lines into words and quoted fields, and reads numbers
// however they are spelled. It knows no format.
package lex

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

const (
	// Blanks, as a separator, stands for any run of spaces and tabs.
	Blanks = ' '

	// MaxFields keeps one long line from taking many times its size in memory.
	MaxFields = 1 << 16
)

// A Dialect says how text is cut into records, and those into fields.
type Dialect struct {
	Sep       byte
	Multiline bool // a quoted field may hold line breaks
	Tuples    bool // a field in round brackets may hold the separator, as Python prints it
	Guarded   bool // a quoted field may start with the guard against formulas

	NoComments bool // # and % are like any other character
	NoQuotes   bool // and so is the quote
	Margin     int  // so many empty fields at the start of a row are no part of it
}

// IsRow reports whether a trimmed line holds data.
func (d Dialect) IsRow(trimmed []byte) bool {
	return IsRow(trimmed) || d.NoComments && IsComment(bytes.TrimPrefix(trimmed, []byte(textio.ByteOrderMark)))
}

func (d Dialect) isComment(s []byte) bool { return !d.NoComments && IsComment(s) }

// Filled returns fields less any empty ones at the end.
func Filled(fields [][]byte) [][]byte {
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func (d Dialect) isSeparator(c byte) bool { return c == d.Sep || d.Sep == Blanks && textio.IsBlank(c) }

// isPadding reports whether c may stand between a field and its separator.
func (d Dialect) isPadding(c byte) bool { return textio.IsBlank(c) && (c != d.Sep || c == Blanks) }

// Split overwrites fields with those of a record, trimmed and unquoted. Where blanks separate, a
// field that starts with # or % starts a comment. Of too many fields, the first come with the error.
func (d Dialect) Split(fields [][]byte, s []byte) ([][]byte, *fault.Error) {
	fields, err := d.split(fields, s)
	if d.Margin > 0 && len(fields) >= d.Margin && len(Filled(fields[:d.Margin])) == 0 {
		fields = append(fields[:0], fields[d.Margin:]...)
	}
	return fields, err
}

func (d Dialect) split(fields [][]byte, s []byte) ([][]byte, *fault.Error) {
	// Files that were joined end to end have byte-order marks within.
	fields, s = fields[:0], bytes.TrimPrefix(s, []byte(textio.ByteOrderMark))
	for len(fields) < MaxFields {
		for len(s) > 0 && d.isPadding(s[0]) {
			s = s[1:]
		}
		if d.Sep == Blanks && (len(s) == 0 || d.isComment(s)) {
			return fields, nil
		}
		var field []byte
		quoted, closed := len(s) > 0 && s[0] == '"' && !d.NoQuotes, true
		if quoted {
			field, s, closed = d.unquote(s)
		}
		end := 0
		if d.Tuples && !quoted {
			end = tupleEnd(s)
		}
		for end < len(s) && !d.isSeparator(s[end]) {
			end++
		}
		if rest := trimSpace(s[:end]); !quoted {
			field = rest
		} else if !closed || len(rest) > 0 {
			return nil, fault.New(`end the field with a quote, and double any quote within it`, "a quoted field is malformed")
		}
		if fields = append(fields, field); end == len(s) {
			return fields, nil
		}
		s = s[end+1:]
	}
	return fields, fault.New("check that this is a graph file, or name its separator with ReadOptions.Separator", "the line has more fields than the limit of %d", MaxFields-1)
}

// trimSpace is trim for a field, and also takes off the spaces that come with text pasted from the web.
func trimSpace(s []byte) []byte {
	if s = textio.Trim(s); len(s) > 0 && s[0]|s[len(s)-1] >= utf8.RuneSelf {
		return bytes.TrimFunc(s, IsSpace)
	}
	return s
}

func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// closingQuote returns the offset of the quote that closes the field at the start of s, or -1, and
// how a quote within it is spelled. That is with two, or with a backslash as R's write.table has it.
func (d Dialect) closingQuote(s []byte) (end int, inner string) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		next := byte('\n')
		if i+1 < len(s) {
			next = s[i+1]
		}
		switch {
		case s[i-1] == '\\' && (inner == `\"` || inner == "" && next != '"' && next != '\n' && next != '\r' && !d.isSeparator(next)):
			inner = `\"`
		case next == '"':
			inner = `""`
			i++
		default:
			return i, inner
		}
	}
	return -1, ""
}

// unquote cuts a quoted field from the start of s.
func (d Dialect) unquote(s []byte) (field, rest []byte, closed bool) {
	end, inner := d.closingQuote(s)
	if end < 0 {
		return nil, nil, false
	}
	if field = s[1:end]; inner != "" {
		field = bytes.ReplaceAll(field, []byte(inner), []byte(`"`))
	}
	if d.Guarded && IsGuarded(field) {
		field = field[1:]
	}
	return field, s[end+1:], true
}

// recordEnd returns the offset of the line feed that ends the record at the start of s, which is
// whole lines. If a quote is still open at the end of s, it reports false and the record is one line.
func (d Dialect) recordEnd(s []byte) (end int, closed bool) {
	first := bytes.IndexByte(s, '\n')
	if !d.Multiline || bytes.IndexByte(s[:first], '"') < 0 || d.isComment(textio.Trim(s[:first])) {
		return first, true
	}
	i := len(s) - len(bytes.TrimPrefix(s, []byte(textio.ByteOrderMark)))
	for atStart := true; s[i] != '\n'; i++ {
		switch c := s[i]; {
		case d.isSeparator(c):
			atStart = true
		case !atStart || textio.IsBlank(c):
		case d.Sep == Blanks && d.isComment(s[i:]):
			return i + bytes.IndexByte(s[i:], '\n'), true
		case c == '"':
			n, _ := d.closingQuote(s[i:])
			if n < 0 {
				return first, false
			}
			i, atStart = i+n, false
		default:
			atStart = false
		}
	}
	return i, true
}

// WholeRecords returns how much of s, which is whole lines, is whole records.
func (d Dialect) WholeRecords(s []byte) (n int) {
	if !d.Multiline || bytes.IndexByte(s, '"') < 0 {
		return len(s)
	}
	for n < len(s) {
		end, closed := d.recordEnd(s[n:])
		if !closed {
			break
		}
		n += end + 1
	}
	return n
}

// CutRecord cuts the first record from s, which is whole lines, and counts its lines.
func (d Dialect) CutRecord(s []byte) (record, rest []byte, lines int) {
	end := bytes.IndexByte(s, '\n')
	if lines = 1; d.Multiline && bytes.IndexByte(s[:end], '"') >= 0 {
		end, _ = d.recordEnd(s)
		lines += bytes.Count(s[:end], []byte("\n"))
	}
	return s[:end], s[end+1:], lines
}

// EachRecord calls fn with each remaining record, comments and empty lines too, and the number of its first line. A
// *fault.Error without a line is given that one.
func (d Dialect) EachRecord(t *textio.Text, fn func(raw []byte, line int) error) error {
	for chunk, ok := t.Records(nil, d.WholeRecords); ok; chunk, ok = t.Records(chunk, d.WholeRecords) {
		for rest := chunk; len(rest) > 0; {
			var raw []byte
			var lines int
			raw, rest, lines = d.CutRecord(rest)
			if err := fn(raw, t.Line+1); err != nil {
				return fault.AtLine(err, t.Line+1)
			}
			t.Line += lines
		}
	}
	return t.Err()
}

// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. We write
// that guard in quotes and under a header of our own, and only there is it taken off in reading: other
// programs do not quote a name for starting with an apostrophe, unless they quote the header too.
const (
	CSVHeader = "source,target,weight"
	Guard     = "'"
)

// IsGuarded reports whether a field is one guard or more before a formula.
func IsGuarded(field []byte) bool {
	return bytes.HasPrefix(field, []byte(Guard)) && phrase.StartsLikeFormula(string(bytes.TrimLeft(field, Guard)))
}
