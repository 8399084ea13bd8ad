package phrase

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBoundsRoundOutwards(t *testing.T) {
	assert.Equal(t, "0.3001", Above(0.300001))
	assert.Equal(t, "0.2999", Below(0.299999))
	assert.Equal(t, "0.3", Above(0.3+1e-15))
	assert.Equal(t, "0", Above(0))
	assert.Equal(t, "1.235e7", Above(12_340_001))
}

func TestCount(t *testing.T) {
	assert.Equal(t, "1 edge", Count(1, "edge", "edges"))
	assert.Equal(t, "1,234,567 edges", Count(1234567, "edge", "edges"))
}
