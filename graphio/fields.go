package graphio

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const (
	// blanks, as a separator, stands for any run of spaces and tabs.
	blanks = ' '

	// maxFields keeps one long line from taking many times its size in memory.
	maxFields = 1 << 16
)

// split overwrites fields with those of a line, trimmed and unquoted, less any empty ones at the
// end. Where blanks separate, a field that starts with # or % starts a comment.
func split(fields [][]byte, s []byte, sep byte) ([][]byte, *ParseError) {
	fields = fields[:0]
	filled := 0
	for len(fields) < maxFields {
		for len(s) > 0 && isBlank(s[0]) && (s[0] != sep || sep == blanks) {
			s = s[1:]
		}
		if len(s) == 0 || sep == blanks && isComment(s) {
			return fields[:filled], nil
		}
		var field []byte
		quoted, closed := s[0] == '"', true
		if quoted {
			field, s, closed = unquote(s)
		}
		end := 0
		for end < len(s) && s[end] != sep && (sep != blanks || !isBlank(s[end])) {
			end++
		}
		if rest := trim(s[:end]); !quoted {
			field = rest
		} else if !closed || len(rest) > 0 {
			return nil, fault(`end the field with a quote on the same line, and double any quote within it`, "a quoted field is malformed")
		}
		if fields, s = append(fields, field), s[min(end+1, len(s)):]; len(field) > 0 {
			filled = len(fields)
		}
	}
	return nil, fault("check that this is an edge list", "the line has more than %d fields", maxFields-1)
}

// unquote cuts a quoted field from the start of s. Within it, two quotes stand for one.
func unquote(s []byte) (field, rest []byte, closed bool) {
	doubled := false
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] != '"':
		case i+1 < len(s) && s[i+1] == '"':
			doubled = true
			i++
		case doubled:
			return bytes.ReplaceAll(s[1:i], []byte(`""`), []byte(`"`)), s[i+1:], true
		default:
			return s[1:i], s[i+1:], true
		}
	}
	return nil, nil, false
}

// quote returns a name as a field. It quotes whatever could be taken for a separator, a comment,
// or the mark of another format or encoding.
func quote(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	if first >= ' ' && !strings.ContainsRune("#%*<[{\ufeff", first) && compressionOf([]byte(name)) == "" &&
		utf8.ValidString(name) && !strings.ContainsAny(name, " \t,;\"") {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}
