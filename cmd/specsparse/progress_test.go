package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestConsoleKeepsMessagesOffTheBar(t *testing.T) {
	var out strings.Builder
	c, stop := &console{out: &out}, make(chan struct{})
	assert.False(t, isTerminal(&out))

	c.update("reading", 50, 100)
	assert.Empty(t, out.String())
	c.draw(stop)
	assert.Regexp(t, `reading +50%`, out.String())

	c.println("warning")
	assert.Regexp(t, `\r +\rwarning\n$`, out.String())

	close(stop)
	out.Reset()
	c.draw(stop)
	assert.Empty(t, out.String())
}
