package kernel

import (
	"math"
	"runtime"
)

const (
	// WidePanel is the columns that Powers works on.
	WidePanel = 2 * Panel
	// PowerError bounds the relative error that Powers adds to that of a product.
	PowerError = 1e-5
)

// WidePlace returns where a column is in a panel for Powers.
func WidePlace(column int) int { return 2*(column%Panel) + column/Panel }

// Powers is Products in float32, with 2 raised to each product, which must be from −890 to 100. It gives the
// same bits on every processor if float64 could hold all partial sums exactly.
func Powers(out []float64, stride int, rows, panel []float32) {
	dims := len(panel) / WidePanel
	bestDense.powers(out[:(Rows-1)*stride+WidePanel], stride, rows[:Rows*dims], panel, dims)
}

func powersGo(out []float64, stride int, rows, panel []float32, dims int) {
	for i := range Rows {
		row := rows[i*dims : (i+1)*dims]
		for j := 0; j < WidePanel; j += 4 {
			var a, b, c, d float32
			for k, x := range row {
				y := panel[k*WidePanel+j:][:4]
				a, b, c, d = singleFMA(x, y[0], a), singleFMA(x, y[1], b), singleFMA(x, y[2], c), singleFMA(x, y[3], d)
			}
			to := out[i*stride+j/2:]
			to[0], to[Panel], to[1], to[Panel+1] = singlePower(a), singlePower(b), singlePower(c), singlePower(d)
		}
	}
}

func singleFMA(x, y, z float32) float32 {
	if runtime.GOARCH == "arm64" { // where the compiler fuses it
		return x*y + z
	}
	return float32(float64(x)*float64(y) + float64(z))
}

// powerTable is read by the assembly too. Adding its first number leaves in the last bits the nearest
// integer, plus the difference between the two formats' exponents. The others are a polynomial for 2^x
// between −1/2 and 1/2, from the highest power down.
var powerTable = [6]float32{0x1.8p23 + 1023 - 127, 0.0095605105, 0.05591704, 0.24024981, 0.69312197, 0.99999917}

// singlePower has 20 bits, so that it fills only the upper half of a float64.
func singlePower(x float32) float64 {
	shifted := x + powerTable[0]
	rest, sum := x-(shifted-powerTable[0]), powerTable[1]
	for _, term := range powerTable[2:] {
		sum = float32(sum*rest) + term
	}
	return math.Float64frombits(uint64(math.Float32bits(sum)>>3+math.Float32bits(shifted)<<20) << 32)
}
