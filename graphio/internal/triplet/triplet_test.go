package triplet

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

func TestFastPathMatchesPlain(t *testing.T) {
	ids := []string{"0", "1", "7", "007", "00", "9999999", "12345678", "123456789", "2147483646", "2147483647",
		"2147483648", "18446744073709551617", "+1", "1.0", "1a", "é", ""}
	weights := []string{"1", "0", "0.0", "2.5", "5.", ".5", "-1", "1e3", "1E-3", "1e", "1e+", "1e400", "1e-400", "1x", "1,5",
		"0.000000000000000000000000000000001", "123456789012345678901234", "0e5", "00.10", "nan", ""}
	tails := []string{"", "", "", "\r", " ", "\t", " # c", ",", " 4"}
	r := rand.New(rand.NewPCG(3, 4))
	pick := func(list []string) string { return list[r.IntN(len(list))] }
	for range 30_000 {
		layout := Plain(" \t,;"[r.IntN(4)], 2+r.IntN(2))
		layout.Indexed, layout.Size = r.IntN(4) == 0, 12345678
		sep := string(layout.Sep)
		seps := []string{sep, sep, sep, sep, sep, "\t", sep + " "}
		var text []byte
		first := pick(ids)
		for range 3 {
			text = append(text, pick([]string{first, first, pick(ids)})+pick(seps)+pick(ids)...)
			if layout.Weight != NoColumn {
				text = append(text, pick(seps)+pick(weights)...)
			}
			text = append(text, pick(tails)+"\n"...)
		}
		text = slices.Grow(text, textio.WordSize)
		fast, plain := chunkParser{chunk: text}, chunkParser{chunk: text}
		fast.parse(layout, &entry.Options{}, &entry.KeyTable{}, true)
		plain.parse(layout, &entry.Options{}, &entry.KeyTable{}, false)
		require.Equal(t, plain.block, fast.block, "%q", text)
		require.Equal(t, plain.lines, fast.lines, "%q", text)
	}
}

func TestScanWeightIsExact(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for i := range 300_000 {
		var s string
		switch x := math.Exp(60*r.Float64() - 35); i % 4 {
		case 0:
			s = strconv.FormatFloat(x, 'g', -1, 64)
		case 1:
			s = strconv.FormatFloat(x, "ef"[r.IntN(2)], r.IntN(25), 64)
		case 2:
			s = strconv.FormatUint(r.Uint64()>>r.IntN(64), 10) + "e-" + strconv.Itoa(r.IntN(30))
		case 3: // at, or just beside, the midpoint of two floats
			s = strconv.FormatUint(1<<52+r.Uint64N(1<<52), 10) + []string{".5", ".499", ".501"}[r.IntN(3)]
		}
		want, _ := strconv.ParseFloat(s, 64)
		if got, end := lex.ScanWeight([]byte(s+"\n12345678"), 0); got != want || end != len(s) {
			t.Fatalf("%s: got %v up to byte %d, want %v", s, got, end, want)
		}
	}
}
