package kernel

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPathsSurviveCancellation(t *testing.T) {
	x := []Vec{{1, 2, 3, 4, 5, 6, 7, 8}, All(1e30), All(1e30), All(0.5)}
	for _, paths := range availablePaths() {
		y := []Vec{All(1), {}, {}, {}}
		paths(y, x, []int32{0, 1, ^2, ^3, ^3}, []int32{4, 1}, []float64{2, 4})
		require.Equal(t, []Vec{{2, 4, 6, 8, 10, 12, 14, 16}, {1, 3, 5, 7, 9, 11, 13, 15}, {-1, -3, -5, -7, -9, -11, -13, -15}, {1, -1, -3, -5, -7, -9, -11, -13}}, y)
	}
}
