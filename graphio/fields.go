package graphio

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

const (
	// blanks, as a separator, stands for any run of spaces and tabs.
	blanks = ' '

	// maxFields keeps one long line from taking many times its size in memory.
	maxFields = 1 << 16
)

// A dialect says how text is cut into records, and those into fields.
type dialect struct {
	sep       byte
	multiline bool // a quoted field may hold line breaks
	guarded   bool // a quoted field may start with the guard against formulas
}

// split overwrites fields with those of a line, as dialect.split does, less any empty ones at the end.
func split(fields [][]byte, s []byte, sep byte) ([][]byte, *ParseError) {
	fields, err := dialect{sep: sep}.split(fields, s)
	return filled(fields), err
}

// filled returns fields less any empty ones at the end.
func filled(fields [][]byte) [][]byte {
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func (d dialect) isSeparator(c byte) bool { return c == d.sep || d.sep == blanks && isBlank(c) }

// isPadding reports whether c may stand between a field and its separator.
func (d dialect) isPadding(c byte) bool { return isBlank(c) && (c != d.sep || c == blanks) }

// split overwrites fields with those of a record, trimmed and unquoted. Where blanks separate, a
// field that starts with # or % starts a comment.
func (d dialect) split(fields [][]byte, s []byte) ([][]byte, *ParseError) {
	// Files that were joined end to end have byte-order marks within.
	fields, s = fields[:0], bytes.TrimPrefix(s, []byte(byteOrderMark))
	for len(fields) < maxFields {
		for len(s) > 0 && d.isPadding(s[0]) {
			s = s[1:]
		}
		if d.sep == blanks && (len(s) == 0 || isComment(s)) {
			return fields, nil
		}
		var field []byte
		quoted, closed := len(s) > 0 && s[0] == '"', true
		if quoted {
			field, s, closed = d.unquote(s)
		}
		end := 0
		for end < len(s) && !d.isSeparator(s[end]) {
			end++
		}
		if rest := trimSpace(s[:end]); !quoted {
			field = rest
		} else if !closed || len(rest) > 0 {
			return nil, fault(`end the field with a quote, and double any quote within it`, "a quoted field is malformed")
		}
		if fields = append(fields, field); end == len(s) {
			return fields, nil
		}
		s = s[end+1:]
	}
	return nil, fault("check that this is a graph file, or name its separator with --separator", "the line has more fields than the limit of %d", maxFields-1)
}

// trimSpace is trim for a field, and also takes off the spaces that come with text pasted from the web.
func trimSpace(s []byte) []byte {
	if s = trim(s); len(s) > 0 && s[0]|s[len(s)-1] >= utf8.RuneSelf {
		return bytes.TrimFunc(s, isSpace)
	}
	return s
}

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// closingQuote returns the offset of the quote that closes the field at the start of s, or -1, and
// how a quote within it is spelled. That is with two, or with a backslash as R's write.table has it.
func (d dialect) closingQuote(s []byte) (end int, inner string) {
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
func (d dialect) unquote(s []byte) (field, rest []byte, closed bool) {
	end, inner := d.closingQuote(s)
	if end < 0 {
		return nil, nil, false
	}
	if field = s[1:end]; inner != "" {
		field = bytes.ReplaceAll(field, []byte(inner), []byte(`"`))
	}
	if d.guarded && isGuarded(field) {
		field = field[1:]
	}
	return field, s[end+1:], true
}

// recordEnd returns the offset of the line feed that ends the record at the start of s, which is
// whole lines. If a quote is still open at the end of s, it reports false and the record is one line.
func (d dialect) recordEnd(s []byte) (end int, closed bool) {
	first := bytes.IndexByte(s, '\n')
	if !d.multiline || bytes.IndexByte(s[:first], '"') < 0 || isComment(trim(s[:first])) {
		return first, true
	}
	i := len(s) - len(bytes.TrimPrefix(s, []byte(byteOrderMark)))
	for atStart := true; s[i] != '\n'; i++ {
		switch c := s[i]; {
		case d.isSeparator(c):
			atStart = true
		case !atStart || isBlank(c):
		case d.sep == blanks && isComment(s[i:]):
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

// wholeRecords returns how much of s, which is whole lines, is whole records.
func (d dialect) wholeRecords(s []byte) (n int) {
	if !d.multiline || bytes.IndexByte(s, '"') < 0 {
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

// cutRecord cuts the first record from s, which is whole lines, and counts its lines.
func (d dialect) cutRecord(s []byte) (record, rest []byte, lines int) {
	end := bytes.IndexByte(s, '\n')
	if lines = 1; d.multiline && bytes.IndexByte(s[:end], '"') >= 0 {
		end, _ = d.recordEnd(s)
		lines += bytes.Count(s[:end], []byte("\n"))
	}
	return s[:end], s[end+1:], lines
}
