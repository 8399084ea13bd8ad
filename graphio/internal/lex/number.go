package lex

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// ParseID returns the value of a name that is an integer and fits 64 bits.
func ParseID[S string | []byte](s S) (id uint64, ok bool) {
	if len(s) > len("18446744073709551615") || !phrase.IsInteger(s) {
		return 0, false
	}
	return ParseCount(s)
}

// PlainInteger returns 7 for a field such as 7.0, 7.000000e+00 or 7e+00, and any other as it is.
func PlainInteger(field []byte) []byte {
	if whole, zeros, ok := bytes.Cut(field, []byte(".")); ok && len(zeros) > 0 && phrase.IsInteger(whole) && len(bytes.Trim(zeros, "0")) == 0 {
		return whole
	}
	if bytes.Contains(field, []byte("e+")) && field[0]-'0' <= 9 {
		if x, err := strconv.ParseFloat(string(field), 64); err == nil && x == math.Trunc(x) && x < 1<<63 {
			return strconv.AppendUint(nil, uint64(x), 10)
		}
	}
	return field
}

// ParseWeight reads a decimal number, an infinity or NaN.
func ParseWeight(s []byte) (float64, *fault.Error) {
	w, err := strconv.ParseFloat(string(s), 64)
	if err != nil && len(s) > 0 && !IsLetter(s[0]) {
		if d := bytes.IndexAny(s, "dD"); d > 0 { // Fortran's exponent
			if plain := slices.Concat(s[:d], []byte("e"), s[d+1:]); IsFloat(plain) {
				return ParseWeight(plain)
			}
		}
	}
	switch {
	case errors.Is(err, strconv.ErrRange) || err == nil && w == 0 && hasNonzeroDigit(s):
		return 0, fault.New("scale the weights", "the weight %s is beyond the range of 64-bit floating point", fault.Excerpt(s))
	case err == nil:
		return w, nil
	case bytes.ContainsRune(s, ','):
		return 0, fault.New("write it with a decimal point and no commas", "the weight %s is not a number", fault.Excerpt(s))
	}
	return 0, fault.New("correct it, or start the line with # to skip it", "the weight %s is not a number", fault.Excerpt(s))
}

func hasNonzeroDigit(number []byte) bool {
	mantissa, _, _ := bytes.Cut(bytes.ToLower(number), []byte("e"))
	return bytes.ContainsAny(mantissa, "123456789")
}

// LoadDigits returns the word at s[i], with the digits '0' to '9' turned into the bytes 0 to 9.
func LoadDigits(s []byte, i int) uint64 {
	return binary.LittleEndian.Uint64(s[i:i+textio.WordSize]) ^ 0x3030303030303030
}

// DigitCount returns how many digits a word from LoadDigits starts with.
func DigitCount(x uint64) int {
	return bits.TrailingZeros64((x+0x7676767676767676|x)&0x8080808080808080) >> 3
}

// DigitValue returns the number in the first n digits of a word, for n from 1 to 8. It joins
// neighbours into pairs, then fours, then all eight.
func DigitValue(x uint64, n int) uint64 {
	x <<= uint(64-8*n) & 63
	x = x * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	x = x * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return x * (10000<<32 + 1) >> 32
}

// AppendDigits appends the digits at s[i] to the number m, and returns where they end. The number
// wraps around if it has more than 19.
func AppendDigits(m uint64, s []byte, i int) (_ uint64, end int) {
	for {
		x := LoadDigits(s, i)
		n := DigitCount(x)
		if n > 0 {
			m = m*(powersOf5[n]<<n) + DigitValue(x, n)
		}
		if i += n; n < textio.WordSize {
			return m, i
		}
	}
}

// powersOf5 holds all that fit 63 bits.
var powersOf5 = func() (p [28]uint64) {
	p[0] = 1
	for i := 1; i < len(p); i++ {
		p[i] = 5 * p[i-1]
	}
	return p
}()

// ScanWeight reads the unsigned decimal number at s[i], and returns where it ends. The result is
// correctly rounded, and is 0 if there is no finite number. A line feed must follow in s, and then
// room for a word.
func ScanWeight(s []byte, i int) (w float64, end int) {
	m, end := AppendDigits(0, s, i)
	digits, exp := end-i, 0
	if digits == 0 {
		return 0, i
	}
	if s[end] == '.' {
		fraction := end + 1
		if end = fraction; digits == 1 && m == 0 {
			for digits = 0; s[end] == '0'; end++ {
				digits--
			}
		}
		m, end = AppendDigits(m, s, end)
		digits, exp = digits+end-fraction, fraction-end
	}
	if s[end]|0x20 == 'e' {
		first, sign := end+1, 1
		if s[first] == '-' {
			first, sign = first+1, -1
		} else if s[first] == '+' {
			first++
		}
		var e uint64
		if e, end = AppendDigits(0, s, first); end == first || end > first+4 {
			return 0, i
		}
		exp += sign * int(e)
	}
	switch {
	case digits > 19 || exp > 0 || -exp >= len(powersOf5):
		if w, err := strconv.ParseFloat(string(s[i:end]), 64); err == nil {
			return w, end
		}
		return 0, i
	case exp == 0 || m == 0:
		return float64(m), end
	}
	return divideByPowerOf10(m, -exp), end
}

// divideByPowerOf10 returns m / 10^k, correctly rounded, as m / 5^k / 2^k. The integer quotient
// has at least 62 bits, and its last bit records a remainder, so it rounds as the true one does.
func divideByPowerOf10(m uint64, k int) float64 {
	d := powersOf5[k]
	mShift, dShift := bits.LeadingZeros64(m), bits.LeadingZeros64(d)
	m, d = m<<mShift, d<<dShift
	q, r := bits.Div64(m>>2, m<<62, d)
	if r != 0 {
		q |= 1
	}
	return float64(int64(q)) * math.Float64frombits(uint64(1023+dShift-mShift-62-k)<<52)
}

// AppendCount appends n in decimal. It may overwrite the spare capacity of dst.
func AppendCount(dst []byte, n uint64) []byte {
	if n == 0 || n >= 1e8 {
		return strconv.AppendUint(dst, n, 10)
	}
	// The reverse of DigitValue: two fours, then four pairs, then eight digits.
	x := n/10000 | n%10000<<32
	high := x * 10486 >> 20 & 0x0000007f0000007f
	x = high | (x-100*high)<<16
	high = x * 103 >> 10 & 0x000f000f000f000f
	x = high | (x-10*high)<<8
	zeros := bits.TrailingZeros64(x) / 8
	dst = binary.LittleEndian.AppendUint64(dst, x>>(8*zeros&63)|0x3030303030303030)
	return dst[:len(dst)-zeros]
}

// AppendWeight appends a short text that reads back as exactly w.
func AppendWeight(dst []byte, w float64) []byte {
	switch {
	case w == 1:
		return append(dst, '1')
	case w >= 0 && w < 1e15 && w == math.Trunc(w):
		return AppendCount(dst, uint64(w))
	case w > 1 && w < 1e6:
		// This is the format 'g', in which strconv copies the digits one by one: "1.25e+01" to "12.5".
		first := len(dst)
		dst = strconv.AppendFloat(dst, w, 'e', -1, 64)
		point := first + 1
		for range dst[len(dst)-1] - '0' {
			dst[point] = dst[point+1]
			point++
		}
		dst[point] = '.'
		return dst[:len(dst)-len("e+00")]
	case math.IsInf(w, 1):
		return append(dst, "inf"...)
	}
	return strconv.AppendFloat(dst, w, 'g', -1, 64)
}
