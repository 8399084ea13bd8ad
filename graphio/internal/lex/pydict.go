package lex

import (
	"bytes"
	"iter"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// networkx ends each line of an edge list with the edge's attributes, as a Python dictionary.

var (
	dictStart   = regexp.MustCompile(`[ \t,;|]\{(\}$|['"][^'"]*['"]:)`)
	numpyScalar = regexp.MustCompile(`^(?:np|numpy)\.\w+\((.*)\)$`)
)

func EndsInDict(line []byte) bool {
	line = textio.Trim(line)
	return bytes.HasSuffix(line, []byte("}")) && dictStart.Match(line[:min(len(line), textio.SniffSize)])
}

// CutDict splits a line into its fields and what is between the braces of its dictionary, if any.
func CutDict(line []byte) (fields, dict []byte) {
	if s := textio.Trim(line); bytes.HasSuffix(s, []byte("}")) {
		for i := 1; i < len(s)-1; i++ {
			if s[i] == '{' && bytes.IndexByte([]byte(" \t,;|"), s[i-1]) >= 0 && bytes.IndexByte([]byte(`}'"`), s[i+1]) >= 0 {
				return s[:i-1], s[i+1 : len(s)-1]
			}
		}
	}
	return line, nil
}

// WithoutDicts returns the lines of a window without their dictionaries, or nil unless its rows
// have them.
func WithoutDicts(window []byte) (stripped []byte) {
	rows := 0
	for line := range bytes.Lines(window) {
		if line = line[:len(line)-1]; IsRow(textio.Trim(line)) {
			if rows++; !EndsInDict(line) {
				return nil
			}
			line, _ = CutDict(line)
		} else {
			line = nil
		}
		if stripped = append(append(stripped, line...), '\n'); rows == textio.SampleLines {
			break
		}
	}
	return stripped
}

// DictItems yields the keys and the values among the items of a dictionary, as they are spelled.
func DictItems(items []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		for rest := items; len(rest) > 0; {
			var key, value []byte
			key, rest = cutLiteral(rest, ':')
			if value, rest = cutLiteral(rest, ','); bytes.HasSuffix(value, []byte(")")) {
				value = numpyScalar.ReplaceAll(value, []byte("$1"))
			}
			if !yield(key, value) {
				return
			}
		}
	}
}

// DictValue returns the value of a key, in any letter case, among the items of a dictionary.
func DictValue(items []byte, key string) (value []byte, ok bool) {
	for name, value := range DictItems(items) {
		if bytes.EqualFold(bytes.Trim(name, `'"`), []byte(key)) {
			return bytes.Trim(value, `'"`), true
		}
	}
	return nil, false
}

// PythonText returns what a string literal stands for, and any other literal as it is.
func PythonText(literal []byte) (text []byte, quoted bool) {
	n := len(literal)
	if n < 2 || literal[0] != literal[n-1] || literal[0] != '\'' && literal[0] != '"' {
		return literal, false
	} else if bytes.IndexByte(literal, '\\') < 0 {
		return literal[1 : n-1], true
	}
	for s := string(literal[1 : n-1]); s != ""; {
		r, _, rest, err := strconv.UnquoteChar(s, literal[0])
		if err != nil {
			r, rest = rune(s[0]), s[1:]
		}
		text, s = utf8.AppendRune(text, r), rest
	}
	return text, true
}

// cutLiteral cuts s at the first stop that is outside strings and brackets.
func cutLiteral(s []byte, stop byte) (literal, rest []byte) {
	depth, quote := 0, byte(0)
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0:
			if c == '\\' {
				i++
			} else if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == stop && depth == 0:
			return textio.Trim(s[:i]), s[i+1:]
		}
	}
	return textio.Trim(s), nil
}

// tupleEnd returns the length of the tuple that s starts with. One that is not closed takes all of s.
func tupleEnd(s []byte) int {
	if len(s) == 0 || s[0] != '(' {
		return 0
	}
	depth := 0
	for i, c := range s {
		if c == '(' {
			depth++
		} else if c == ')' {
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

// TupleSeparator returns what stands between the two tuples that a line starts with, or 0.
func TupleSeparator(line []byte) byte {
	end := tupleEnd(line)
	if end+1 < len(line) && line[end+1] == '(' && bytes.Contains(line[:end], []byte(", ")) && bytes.IndexByte([]byte(" \t,;|"), line[end]) >= 0 {
		return line[end]
	}
	return 0
}
