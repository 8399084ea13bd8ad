package graphio

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// marks says how a table's numbers use points and commas.
type marks uint8

const (
	pointAssumed marks = iota // nothing shows it, so a number with a comma is refused
	pointDecimal              // 1,234.5
	commaDecimal              // 1.234,5
	eitherMark                // each number must show it by itself: 1.5 and 1,5 do, 1.234 does not
)

// findMarks tells the decimal mark from the numbers that the window has in columns from to to.
func (sh *sheet) findMarks(opts *ReadOptions, from, to int) marks {
	switch opts.Decimal {
	case ".":
		return pointDecimal
	case ",":
		return commaDecimal
	}
	points, commas, seen := false, false, 0
	if bytes.IndexByte(sh.window, '.') >= 0 || bytes.IndexByte(sh.window, ',') >= 0 && (sh.sep != ',' || bytes.IndexByte(sh.window, '"') >= 0) {
		for r := range sh.dialect.rows(sh.window, 0) {
			for c := from; c <= to && c < len(r.fields); c++ {
				if field := r.fields[c]; bytes.ContainsAny(field, ".,") {
					_, point := respell(field, '.')
					_, comma := respell(field, ',')
					points, commas = points || point && !comma, commas || comma && !point
				}
			}
			if seen++; seen >= sampleLines && (points || commas) {
				break
			}
		}
	}
	switch {
	case points && !commas:
		return pointDecimal
	case commas && !points:
		return commaDecimal
	case points || sh.sep == ';':
		return eitherMark
	}
	return pointAssumed
}

// parse reads a weight in any common spelling.
func (m marks) parse(s []byte) (float64, *ParseError) {
	w, err := parseWeight(s)
	if err == nil && (m <= pointDecimal || bytes.IndexByte(s, '.') < 0) {
		return w, nil
	}
	point, isPoint := respell(s, '.')
	comma, isComma := respell(s, ',')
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
	case isPoint && (m == pointDecimal || isComma && point == comma || !isComma && m != commaDecimal):
		return parseWeight([]byte(point))
	case isComma && (m == commaDecimal || !isPoint && m == eitherMark):
		return parseWeight([]byte(comma))
	case isPoint && isComma:
		return 0, fault("pass --decimal . or --decimal , to say which is the decimal mark", "the weight %s could be %s or %s", excerpt(s), point, comma)
	}
	return 0, fault("use one decimal mark throughout, and name it with --decimal . or --decimal ,", "the weight %s does not have the decimal mark of the table", excerpt(s))
}

func notANumber(s []byte) *ParseError {
	const otherColumn = "--weight picks another column, and --weight none ignores weights"
	if len(s) == 0 {
		return fault("fill it in or remove the line; "+otherColumn, "the weight is missing")
	}
	return fault("correct it, or start the line with # to skip it; "+otherColumn, "the weight %s is not a number", excerpt(s))
}

// respell returns a number in the spelling of strconv, if s is one with the given decimal mark. It
// may have its digits in groups, a currency sign, a percent sign, a typographic minus, brackets for
// a minus, or Fortran's exponent.
func respell(s []byte, mark byte) (plain string, ok bool) {
	const longest = 400 // more digits than a float64 has places
	if len(s) > longest || !bytes.ContainsFunc(s, unicode.IsDigit) {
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
	if whole, ok = ungroup(whole); !ok || !allDigits(fraction) || whole+fraction == "" {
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
		return s, allDigits(s)
	}
	groups := strings.Split(s, s[at:at+1])
	ok = at >= 1 && at <= 3 && s[0] != '0' && len(groups[len(groups)-1]) == 3
	for _, group := range groups[1 : len(groups)-1] {
		ok = ok && (len(group) == 3 || len(group) == 2 && s[at] == ',')
	}
	digits = strings.Join(groups, "")
	return digits, ok && allDigits(digits)
}

func allDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// isNumber reports whether a field is a number, however it is spelled.
func isNumber(field []byte) bool {
	if len(field) > sniffSize {
		return false
	}
	if _, err := strconv.ParseFloat(string(field), 64); err == nil {
		return true
	}
	_, ok := respell(field, '.')
	if !ok {
		_, ok = respell(field, ',')
	}
	return ok
}

// isValue reports whether a field is a number, a truth value, or a mark for a missing number.
func isValue(field []byte) bool {
	if len(field) <= len("false") {
		switch strings.ToLower(string(field)) {
		case "na", "n/a", "#n/a", "null", "none", "?", "true", "false":
			return true
		}
	}
	return isNumber(field)
}

// isNumeric reports whether a column holds a value in most of the rows that fill it.
func isNumeric(rows []row, column int) bool {
	excess := 0
	for _, r := range rows {
		if field := r.field(column); isValue(field) {
			excess++
		} else if len(field) > 0 {
			excess--
		}
	}
	return excess > 0
}

// isSavetxt reports whether a field is an unsigned number in the default spelling of NumPy's savetxt.
func isSavetxt(field []byte) bool {
	const model = "1.000000000000000000e+00"
	return len(field) == len(model) && field[1] == '.' && field[len(model)-4] == 'e'
}

// plainInteger returns a whole number from savetxt in its plain spelling, and any other field as it is.
func plainInteger(field []byte) []byte {
	if x, err := strconv.ParseFloat(string(field), 64); err == nil && isSavetxt(field) && x == math.Trunc(x) && x < 1<<63 {
		return strconv.AppendUint(nil, uint64(x), 10)
	}
	return field
}
