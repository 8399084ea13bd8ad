package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFlagsBecomeKeywords(t *testing.T) {
	cmd := new(app).rootCommand()
	for message, want := range map[string]string{
		"pass --negative drop to leave it, or --negative abs": `pass negative="drop" to leave it, or negative="abs"`,
		"(--sigma sets it), or --sigma 0.5.":                  "(sigma=… sets it), or sigma=0.5.",
		"--keep-weights is for --method tree":                 `keep_weights=True is for method="tree"`,
		"--weight none or --from dense":                       `weight="none" or format="dense"`,
		"-k 3 is too many: name a file with -o":               "k=3 is too many: name a file with output=…",
		`the vertex "a --eps 1" in x--y -known`:               `the vertex "a --eps 1" in x--y -known`,
		`invalid argument "0" for "-k, --k" flag: too few`:    "k=0 is refused: too few",
	} {
		assert.Equal(t, want, inKeywords(message, cmd))
	}
}
