package markup

import (
	"bufio"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/specsparse/specsparse/graphio/internal/textio"
)

func TestTokenLimit(t *testing.T) {
	tokens := gmlTokens{r: bufio.NewReader(strings.NewReader("xx")), text: make([]byte, textio.MaxLine-1)}
	assert.ErrorContains(t, tokens.readUntil(gmlWordEnd), "64 MiB")
	_, err := (&tokenMeter{bytes: textio.MaxLine - 10, r: strings.NewReader(strings.Repeat("x", 1<<16))}).Read(nil)
	assert.ErrorContains(t, err, "64 MiB")
}
