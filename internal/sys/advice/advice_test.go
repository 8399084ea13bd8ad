package advice

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestReword(t *testing.T) {
	v := Vocabulary{"ReadOptions.Source": "-s", "ReadOptions.Target": "-t", "ReadOptions.Bipartite": "-b", AsTable: "-k", EdgesAsTable: "-k shared"}
	for message, want := range map[string]string{
		"ReadOptions.Source, ReadOptions.Target.":                "-s, -t.",
		`pass ReadOptions{Source: "1", Target: "a\"}"} if so`:    `pass -s 1 -t a"} if so`,
		"pass ReadOptions{Bipartite: true}; or":                  "pass -b; or",
		"needs " + AsTable + ", or " + EdgesAsTable:              "needs -k, or -k shared",
		`no vertex "a \" ReadOptions.Source": graphio.ReadTable`: `no vertex "a \" ReadOptions.Source": -k`,
		`a"b.txt: "x" needs ReadOptions{Source: "1"}`:            `a"b.txt: "x" needs -s 1`,
	} {
		assert.Equal(t, want, v.Reword(message))
	}
	for _, same := range []string{"", " a  b\n\xff ", `"open`, "ReadOptions.Source.txt: x/ReadOptions.Source", "ReadOptions.Sources", `ReadOptions{Source: "1", Other: true}`} {
		assert.Equal(t, same, v.Reword(same))
	}
}
