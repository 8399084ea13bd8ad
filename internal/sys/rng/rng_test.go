package rng

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBitsAreSplitMix64(t *testing.T) {
	// The first outputs of the reference generator from state 0.
	for i, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		assert.Equal(t, want, Key(0).Bits(uint64(i)))
	}
}

func TestUnitExcludesItsEnds(t *testing.T) {
	assert.Greater(t, Unit(0), 0.0)
	assert.Less(t, Unit(math.MaxUint64), 1.0)
}

func TestRelatedStreamsAreIndependent(t *testing.T) {
	k := New(1, "a")
	for name, other := range map[string]func(i uint64) float64{
		"next position": func(i uint64) float64 { return k.Float(i + 1) },
		"next row":      func(i uint64) float64 { return k.Float(Pair(1, int32(i))) },
		"next seed":     New(2, "a").Float,
		"next purpose":  New(1, "b").Float,
		"subkey":        k.Sub(0).Float,
	} {
		const side, perCell = 8, 500
		var cells [side * side]float64
		for i := uint64(0); i < 2*side*side*perCell; i += 2 {
			cells[int(k.Float(i)*side)*side+int(other(i)*side)]++
		}
		chiSquared := 0.0
		for _, count := range cells {
			chiSquared += (count - perCell) * (count - perCell) / perCell
		}
		assert.Less(t, chiSquared, 120.0, name) // five standard deviations above its mean of 63
	}
}

func ExampleKey_Float() {
	// A number belongs to its position, whichever is drawn first.
	k := New(1, "example")
	first := k.Float(Pair(3, 4))
	fmt.Println(first == k.Float(Pair(4, 3)), first == k.Float(Pair(3, 4)))
	// Output: false true
}
