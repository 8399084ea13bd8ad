package attrs

import (
	"regexp"
	"strconv"
	"strings"
)

// Kind is the type of a value or a column.
type Kind uint8

// The kinds. Each number holds those before it, but for Long and Float.
const (
	Missing Kind = iota // no value, or a mark for none: it fits any column
	Bool
	Int
	Long
	Float
	Double
	Text
	Untyped // the file does not say, so the spelling does
)

// kindNames are those of GraphML.
var kindNames = [...]string{Missing: "string", Bool: "boolean", Int: "int", Long: "long", Float: "float", Double: "double", Text: "string"}

func (k Kind) String() string { return kindNames[k] }

// KindNamed returns the kind that GraphML calls so, which is Text unless it is another.
func KindNamed(name string) Kind {
	for k := Bool; k < Text; k++ {
		if strings.EqualFold(name, kindNames[k]) || k == Int && name == "integer" {
			return k
		}
	}
	return Text
}

// IsText reports whether the values of a column are to be taken as they stand.
func (k Kind) IsText() bool { return k == Text || k == Missing }

// join returns the narrowest kind that holds the values of both.
func (k Kind) join(other Kind) Kind {
	switch low, high := min(k, other), max(k, other); {
	case low == Missing || low == high:
		return high
	case low == Bool:
		return Text
	case low == Long && high == Float:
		return Double
	default:
		return high
	}
}

var decimal = regexp.MustCompile(`^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|NaN|nan|NAN|Inf|inf|INF|Infinity)$`)

// IsMissing reports whether a value stands for none, in a column that is not text.
func IsMissing(value []byte) bool { return len(value) == 0 || string(value) == "NA" }

// IsTrue reads a value of the kind Bool.
func IsTrue(value []byte) bool { return value[0]|0x20 == 't' || value[0] == '1' }

// of returns the kind of a value that its file declares as k. One that does not fit is text.
func (k Kind) of(value []byte) Kind {
	if k == Text {
		return Text
	}
	s := string(value)
	switch digits := strings.TrimLeft(s, "+-"); {
	case IsMissing(value):
		return Missing
	case strings.EqualFold(s, "true") || strings.EqualFold(s, "false") || k == Bool && (s == "0" || s == "1"):
		if k == Bool || k == Untyped {
			return Bool
		}
	case k == Bool || k == Untyped && len(digits) > 1 && digits[0] == '0' && digits[1]-'0' <= 9: // 007 is a code
	case strings.Trim(digits, "0123456789") != "":
		if !decimal.Match(value) {
			break
		} else if k == Float {
			return Float
		}
		return Double
	case k == Float || k == Double:
		if decimal.Match(value) {
			return k
		}
	default:
		if _, err := strconv.ParseInt(s, 10, 64); err != nil || k == Untyped && s[0] == '+' {
			break // a serial or a telephone number
		} else if k == Int {
			return Int
		}
		return Long
	}
	return Text
}

// Parse returns a value of a column of this kind as a bool, an int64, a float64 or a string.
func (k Kind) Parse(value []byte) any {
	switch k {
	case Bool:
		return IsTrue(value)
	case Int, Long:
		n, _ := strconv.ParseInt(string(value), 10, 64)
		return n
	case Float, Double:
		x, _ := strconv.ParseFloat(string(value), 64)
		return x
	}
	return string(value)
}
