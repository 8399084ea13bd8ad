package lex

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// Marks says how a table's numbers use points and commas.
type Marks uint8

const (
	PointAssumed Marks = iota // nothing shows it, so a number with a comma is refused
	PointDecimal              // 1,234.5
	CommaDecimal              // 1.234,5
	EitherMark                // each number must show it by itself: 1.5 and 1,5 do, 1.234 does not
)

// Parse reads a weight in any common spelling.
func (m Marks) Parse(s []byte) (float64, *fault.Error) {
	w, err := ParseWeight(s)
	if err == nil && (m <= PointDecimal || bytes.IndexByte(s, '.') < 0) {
		return w, nil
	}
	point, isPoint := Respell(s, '.')
	comma, isComma := Respell(s, ',')
	switch {
	case !isPoint && !isComma && err == nil:
		return w, nil
	case !isPoint && !isComma:
		if truth := strings.ToLower(string(s[:min(len(s), 6)])); truth == "true" {
			return 1, nil
		} else if truth == "false" {
			return 0, nil
		}
		return 0, notANumber(s)
	case isPoint && (m == PointDecimal || isComma && point == comma || !isComma && m != CommaDecimal):
		return ParseWeight([]byte(point))
	case isComma && (m == CommaDecimal || !isPoint && m == EitherMark):
		return ParseWeight([]byte(comma))
	case isPoint && isComma:
		return 0, fault.New(`pass ReadOptions{Decimal: "."} or ReadOptions{Decimal: ","} to say which is the decimal mark`, "the weight %s could be %s or %s", fault.Excerpt(s), point, comma)
	}
	return 0, fault.New(`use one decimal mark throughout, and name it with ReadOptions{Decimal: "."} or ReadOptions{Decimal: ","}`, "the weight %s does not have the decimal mark of the table", fault.Excerpt(s))
}

func notANumber(s []byte) *fault.Error {
	const otherColumn = `ReadOptions.Weight picks another column, and ReadOptions{Weight: "none"} ignores weights`
	if len(s) == 0 {
		return fault.New("fill it in or remove the line; "+otherColumn, "the weight is missing")
	}
	return fault.New("correct it, or start the line with # to skip it; "+otherColumn, "the weight %s is not a number", fault.Excerpt(s))
}

// Respell returns a number in the spelling of strconv, if s is one with the given decimal mark. It
// may have its digits in groups, a currency sign, a percent sign, a typographic minus, brackets for
// a minus, or Fortran's exponent.
func Respell(s []byte, mark byte) (plain string, ok bool) {
	const longest = 400 // more digits than a float64 has places
	if string(s) == "∞" {
		return "inf", true
	} else if len(s) > longest || !bytes.ContainsFunc(s, unicode.IsDigit) {
		return "", false
	}
	text := strings.Map(plainRune, string(s))
	if len(text) > 3 && text[:2] == `="` { // as text is kept from a spreadsheet's conversions
		text = strings.TrimSuffix(text[2:], `"`)
	}
	text, sign := strings.Trim(text, " $'"), ""
	switch {
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		text, sign = text[1:len(text)-1], "-"
	case strings.HasPrefix(text, "-"):
		text, sign = text[1:], "-"
	default:
		text = strings.TrimPrefix(text, "+")
	}
	text, percent := strings.CutSuffix(text, "%")
	text, power := strings.Trim(text, " $"), 0
	if e := strings.IndexAny(text, "eEdD"); e >= 0 {
		var err error
		if power, err = strconv.Atoi(text[e+1:]); err != nil {
			return "", false
		}
		text = text[:e]
	}
	if percent {
		power = max(power, math.MinInt+2) - 2
	}
	whole, fraction, hasMark := strings.Cut(text, string(mark))
	if whole, ok = ungroup(whole); !ok || !AllDigits(fraction) || whole+fraction == "" {
		return "", false
	}
	if plain = sign + whole; hasMark {
		plain += "." + fraction
	}
	if power != 0 {
		plain += "e" + strconv.Itoa(power)
	}
	return plain, true
}

// plainRune maps the variants of a character in a number to one in ASCII.
func plainRune(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case r >= '！' && r <= '～': // full width
		return r - '！' + '!'
	case unicode.Is(unicode.Zs, r):
		return ' '
	case unicode.Is(unicode.Sc, r):
		return '$'
	}
	return r
}

// ungroup returns the digits of a whole number that may be in groups of three, or in India of two
// before the last.
func ungroup(s string) (digits string, ok bool) {
	at := strings.IndexAny(s, ".,' _")
	if at < 0 {
		return s, AllDigits(s)
	}
	groups := strings.Split(s, s[at:at+1])
	ok = at >= 1 && at <= 3 && s[0] != '0' && len(groups[len(groups)-1]) == 3
	for _, group := range groups[1 : len(groups)-1] {
		ok = ok && (len(group) == 3 || len(group) == 2 && s[at] == ',')
	}
	digits = strings.Join(groups, "")
	return digits, ok && AllDigits(digits)
}

func AllDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// IsNumber reports whether a field is a number, however it is spelled.
func IsNumber(field []byte) bool {
	if len(field) > textio.SniffSize {
		return false
	}
	if _, err := strconv.ParseFloat(string(field), 64); err == nil {
		return true
	}
	_, point := Respell(field, '.')
	_, comma := Respell(field, ',')
	return point || comma
}

// IsValue reports whether a field is a number, a truth value, or a mark for a missing number.
func IsValue(field []byte) bool {
	return IsMissing(field) || IsTruth(field) || IsNumber(field)
}

func IsTruth(field []byte) bool {
	return bytes.EqualFold(field, []byte("true")) || bytes.EqualFold(field, []byte("false"))
}

// IsMissing reports whether a field is a mark for a missing number.
func IsMissing(field []byte) bool {
	return len(field) <= len("#n/a") && slices.Contains([]string{"na", "nan", "n/a", "#n/a", "null", "none", "?"}, strings.ToLower(string(field)))
}
