package lex

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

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
