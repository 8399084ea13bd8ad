package graphio

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// checkAnyTable reads any bytes under a mix of options. What it accepts must read back once written.
func checkAnyTable(t *testing.T, text string, choice uint16) {
	pick := func(list ...string) string {
		defer func() { choice /= uint16(len(list)) }()
		return list[int(choice)%len(list)]
	}
	opts := &ReadOptions{MaxVertices: 1000, Format: Format(pick("", "dense", "csv", "edgelist")), Header: pick("", "yes", "no"),
		Source: pick("", "2", "a"), Target: pick("", "1"), Weight: pick("", "none", "3", "weight"), Decimal: pick("", ","),
		Separator: pick("", ";", "tab"), Laplacian: pick("", "y") != ""}
	if _, err := ReadPairs(t.Context(), strings.NewReader(text), "in", nil); err != nil {
		require.ErrorAs(t, err, new(*ParseError))
	}
	d, err := read(text, opts)
	if err != nil {
		require.ErrorAs(t, err, new(*ParseError))
	} else if slices.Contains([]Format{EdgeList, TSV, CSV, Dense}, d.Format) {
		checkTableRoundTrip(t, d.Graph, d.Names)
	}
}

// TestRandomTables reaches the layouts that changes to single bytes seldom do.
func TestRandomTables(t *testing.T) {
	cells := []string{"0", "1", "2", "", "3", "a", "b", "1.5", "1,5", "-", "NA", "from", "to", "weight", "id", `"a"`, `"1"`, "\"x\ny\"", `"`, "#", "{}", "V1", "a b", "-1"}
	r := rand.New(rand.NewPCG(13, 14))
	for range 1000 {
		var text strings.Builder
		sep, width, variety := string(",; \t"[r.IntN(4)]), 1+r.IntN(5), 2+r.IntN(len(cells)-1)
		for i := range 1 + r.IntN(6) {
			row := make([]string, width+r.IntN(8)/7-r.IntN(8)/7)
			for c := range row {
				if row[c] = cells[r.IntN(variety)]; i == 0 && r.IntN(2) == 0 {
					row[c] = cells[r.IntN(len(cells))]
				}
			}
			text.WriteString(strings.Join(row, sep) + "\n")
		}
		checkAnyTable(t, text.String(), uint16(r.IntN(2)*r.IntN(1<<16)))
	}
}

func FuzzTable(f *testing.F) {
	for i, seed := range []string{"Links\nfrom;to;weight\n\"a\nb\";\xe9;1.234,5\n", ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", "0 1 2\n1 0 3\n2 3 0\n",
		"a b {'weight': 2}\n", "sep=|\r\n0|a|b|5%\r\n", "\"u\" \"v\"\n\"1\" 2 3\n", "% bip x\n1 1 1 1\n", "# src dst\n1\t2\n", "1\x00 \x002\x00", gzipped("1 2\n")} {
		f.Add(seed, uint16(0))
		f.Add(seed, uint16(i*997))
	}
	f.Fuzz(checkAnyTable)
}
