package lex

import (
	"bytes"
	"html"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

func IsComment(trimmed []byte) bool {
	return len(trimmed) > 0 && (trimmed[0] == '#' || trimmed[0] == '%')
}

// IsRow reports whether a trimmed line holds data: it is no comment, and more than separators.
func IsRow(trimmed []byte) bool {
	for _, c := range trimmed {
		if c != ',' && c != ';' && c != textio.EndOfFile && !textio.IsBlank(c) {
			return !IsComment(bytes.TrimPrefix(trimmed, []byte(textio.ByteOrderMark)))
		}
	}
	return false
}

func TrimmedLines(s []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for l := range bytes.Lines(s) {
			if !yield(textio.Trim(bytes.TrimSuffix(l, []byte("\n")))) {
				return
			}
		}
	}
}

// A Sample is the start of a text, from which its format is told.
type Sample struct {
	Raw   []byte   // as far as it was read
	Lines []byte   // the whole lines in Raw
	Whole bool     // there is no more
	Above [][]byte // the trimmed comments that stand above the first row
	First []byte   // that row, trimmed, or nil
	Line  int      // and its number
}

// NewSample looks at the start of t, which it leaves to be read.
func NewSample(t *textio.Text) *Sample {
	s := &Sample{}
	s.Raw, s.Whole = t.Head()
	if s.Lines = s.Raw; !s.Whole {
		s.Lines = s.Raw[:bytes.LastIndexByte(s.Raw, '\n')+1]
	}
	for l := range TrimmedLines(s.Lines) {
		if s.Line++; IsRow(l) {
			s.First = l
			break
		} else if IsComment(l) {
			s.Above = append(s.Above, l)
		}
	}
	return s
}

func IsLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

// CutWord splits a trimmed line into its first word and the trimmed rest.
func CutWord(s []byte) (word, rest []byte) {
	end := 0
	for end < len(s) && !textio.IsBlank(s[end]) {
		end++
	}
	next := end
	for next < len(s) && textio.IsBlank(s[next]) {
		next++
	}
	return s[:end], s[next:]
}

// ParseCount reads a whole number without a sign.
func ParseCount[S string | []byte](word S) (n uint64, ok bool) {
	const alwaysFit = 19 // digits
	if len(word) > alwaysFit {
		n, err := strconv.ParseUint(string(word), 10, 64)
		return n, err == nil
	}
	for i := range len(word) {
		if word[i]-'0' > 9 {
			return 0, false
		}
		n = n*10 + uint64(word[i]-'0')
	}
	return n, len(word) > 0
}

// ParseCounts reads a trimmed line of up to four whole numbers. It returns nil for any other.
func ParseCounts(s []byte) (counts []uint64) {
	for len(s) > 0 {
		word, rest := CutWord(s)
		n, ok := ParseCount(word)
		if !ok || len(counts) == 4 {
			return nil
		}
		counts, s = append(counts, n), rest
	}
	return counts
}

// ParseIndex returns the vertex of an index that counts from 1.
func ParseIndex(word []byte, size int) (uint32, *fault.Error) {
	i, ok := ParseCount(word)
	if !ok || i == 0 || i > uint64(size) {
		return 0, fault.New("correct it, or the number of vertices that the file declares", "the index %s is not a whole number from 1 to %d", fault.Excerpt(word), size)
	}
	return uint32(i - 1), nil
}

// CutEnds reads the two indices that a trimmed line starts with.
func CutEnds(s []byte, size int) (u, v uint32, rest []byte, err *fault.Error) {
	tail, s := CutWord(s)
	head, s := CutWord(s)
	if u, err = ParseIndex(tail, size); err == nil {
		v, err = ParseIndex(head, size)
	}
	return u, v, s, err
}

// ParseValue reads a weight in a format whose numbers have a decimal point.
func ParseValue(word []byte) (float64, *fault.Error) {
	if n, ok := ParseCount(word); ok {
		return float64(n), nil
	}
	w, err := ParseWeight(word)
	if err != nil && !IsFloat(word) {
		err.WayOut = `write it as a number with a decimal point, or pass ReadOptions{Weight: "none"} to ignore weights`
	}
	return w, err
}

// IsFloat reports whether a word is spelled as a number, however large.
func IsFloat(word []byte) bool {
	_, err := strconv.ParseFloat(string(word), 64)
	return err == nil || err.(*strconv.NumError).Err == strconv.ErrRange
}

var entity = regexp.MustCompile(`&#?\w+;`)

// DecodeEntities replaces the likes of &quot; and &#233;, by which GML and Pajek escape characters.
func DecodeEntities(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity.ReplaceAllStringFunc(s, func(e string) string {
		// Like a browser, UnescapeString would find &copy in "&copyleft;".
		if text := html.UnescapeString(e); text == ";" || !strings.HasSuffix(text, ";") {
			return text
		}
		return e
	})
}

// The titles of weights, best first, and those of numbers that are no weights, as Title spells them.
var (
	WeightTitles = []string{"weight", "weights", "edgeweight", "w", "wt", "gewicht", "poids", "peso",
		"value", "length", "distance", "cost", "capacity", "count"}
	NonWeightTitles = []string{"", "unnamed0", "id", "edgeid", "key", "index", "label", "type", "time", "timestamp", "ts", "date", "year"}
)

// Title returns the letters and digits of a header's field in lower case, less a unit in brackets.
func Title(field []byte) string {
	const longest = 200
	field = field[:min(len(field), longest)]
	if unit := bytes.IndexAny(field, "(["); unit > 0 {
		field = field[:unit]
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, string(field))
}
