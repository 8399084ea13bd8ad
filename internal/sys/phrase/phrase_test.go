package phrase

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBoundsRoundOutwards(t *testing.T) {
	assert.Equal(t, "0.3001", Above(0.300001))
	assert.Equal(t, "0.2999", Below(0.299999))
	assert.Equal(t, "0.3", Above(0.3+1e-15))
	assert.Equal(t, "0", Above(0))
	assert.Equal(t, "9.001e-10", Above(9.0001e-10))
	assert.Equal(t, "1e-100", Below(1e-100))
	assert.Equal(t, "1.0000000009", Above(1+9e-10))
	assert.Equal(t, "0.9999987", Below(1-1.25e-6))
	assert.Equal(t, "1", Below(1))
	assert.Equal(t, "1e11", Above(9.9999e10))
	assert.Equal(t, "1.235e7", Above(12_340_001))
	assert.Equal(t, "2.533", Rough(2.5325))
	assert.Equal(t, []string{"0", "∞", "∞"}, []string{Below(math.NaN()), Above(math.NaN()), Rough(math.NaN())})
}

func TestPrintedBoundsHoldAtEveryScale(t *testing.T) {
	read := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		return x
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		small := math.Pow(10, -16*random.Float64())
		for _, x := range []float64{small, 1 - small, 1 + small, 1 / small, math.Pow(10, 600*random.Float64()-300)} {
			const slack = 1 + 2e-10 // twice what Within allows
			require.LessOrEqual(t, read(Below(x)), x*slack)
			require.LessOrEqual(t, x, read(Above(x))*slack)
			require.LessOrEqual(t, x, read(Rough(x))*slack)
			require.Less(t, read(Above(x)), read(Below(x))*1.11)
		}
	}
}

func TestCount(t *testing.T) {
	assert.Equal(t, "1 edge", Count(1, "edge", "edges"))
	assert.Equal(t, "1,234,567 edges", Count(1234567, "edge", "edges"))
}

func TestWithin(t *testing.T) {
	one := 1.0
	assert.True(t, Within(1.3*one-1, 0.3))
	assert.False(t, Within(9e-10, 1e-12))
	assert.False(t, Within(0.5+9e-10, 0.5))
}
