package phrase

import (
	"strings"
	"unicode/utf8"
)

// StartsLikeFormula reports whether a spreadsheet could run a cell. A negative number is safe.
func StartsLikeFormula(cell string) bool {
	if digits, ok := strings.CutPrefix(cell, "-"); ok && digits != "" && strings.Trim(strings.Replace(digits, ".", "", 1), "0123456789") == "" {
		return false
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(cell, " \n"))
	return strings.ContainsRune("=+-@\t\r＝＋－＠", first)
}
