package markup

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
)

// richText appends the runs of text in e, without their phonetic guides.
func richText(w *xmlWalker, e *element, text []byte) ([]byte, error) {
	var visit func(e *element) error
	visit = func(e *element) error {
		switch e.Name.Local {
		case "t":
			return w.walk(e, &text, nil)
		case "r":
			return w.walk(e, nil, visit)
		}
		return nil
	}
	err := w.walk(e, nil, visit)
	return text, err
}

// escapedCharacter matches a pair of surrogates, or else one unit of UTF-16.
var escapedCharacter = regexp.MustCompile(`_x(?i:d[89ab][0-9a-f]{2})__x(?i:d[c-f][0-9a-f]{2})_|_x[0-9A-Fa-f]{4}_`)

// unescape reads the escapes in a workbook's text. Half a pair is no character, and stays as it is
// written, which keeps it apart from others.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
		var units []uint16
		for _, digits := range strings.FieldsFunc(escape, func(r rune) bool { return r == '_' || r == 'x' }) {
			unit, _ := strconv.ParseUint(digits, 16, 16)
			units = append(units, uint16(unit))
		}
		if len(units) == 1 && utf16.IsSurrogate(rune(units[0])) {
			return escape
		}
		return string(utf16.Decode(units))
	})
}

// cellText returns a cell as a field of a table.
func (b *workbook) cellText(w *xmlWalker, cell *element) (string, error) {
	var value []byte
	formula := false
	err := w.walk(cell, nil, func(e *element) (err error) {
		switch e.Name.Local {
		case "f":
			formula = true
		case "v":
			value, err = w.text(e, nil)
		case "is":
			value, err = richText(w, e, nil)
		}
		return err
	})
	text, kind := string(value), cell.attr("t")
	switch {
	case err == nil && text == "" && formula && kind != "str":
		return "", fault.New("open the workbook in a spreadsheet program and save it", "the formula in cell %.20s has not been computed", cell.attr("r"))
	case err != nil || text == "":
		return "", err
	case kind == "" || kind == "n":
		style, _ := strconv.ParseUint(cell.attr("s"), 10, 31)
		text = b.number(text, int(style) < len(b.dated) && b.dated[style])
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(text != "0" && text != "false")), nil
	case kind == "s":
		i, err := strconv.ParseUint(text, 10, 31)
		if err != nil || int(i) >= len(b.shared) {
			return "", damagedWorkbook("cell %.20s refers to text that is not there", cell.attr("r"))
		}
		text = b.shared[i]
		if err := b.scan.Limit.Copies.Add(int64(len(text))); err != nil {
			return "", err
		}
	default:
		text = unescape(text)
	}
	if kind == "e" || strings.ContainsAny(text, "\t\r\n\"") { // an error such as #N/A is no comment
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text, nil
}

// number spells a stored number in the shortest way, so that 7.0 and 7 are one name.
func (b *workbook) number(stored string, dated bool) string {
	const lastDay = 3e6 // past the year 9999
	x, err := strconv.ParseFloat(stored, 64)
	switch {
	case err == nil && dated && x >= 0 && x < lastDay:
		return b.date(sinceEpoch(x, stored))
	case err != nil || lex.AllDigits(stored):
		return stored
	case x == math.Trunc(x) && math.Abs(x) < 1e21:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), ".", b.scan.Opts.Decimal, 1)
}
