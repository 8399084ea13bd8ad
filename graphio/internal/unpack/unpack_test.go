package unpack

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// The caps are too large to reach with a file in a test. Each is as docs/formats.md states it.
func TestEarningsAreCapped(t *testing.T) {
	rows := func(n, cells, bytes int, held bool) func(*Limit) {
		return func(l *Limit) {
			for range n {
				l.Row(cells, bytes, held)
			}
		}
	}
	for name, c := range map[string]struct {
		read func(*Limit)
		want int64
	}{
		"matrix":     {rows(1<<17, 1<<16, 2<<16, false), 2 << 32},
		"table":      {rows(1<<17, 1<<16, 2<<16, true), 2 << 27},
		"short rows": {rows(1<<20, 1, 2, true), 2 << 19},
		"padded row": {rows(1, 10, 1000, false), 320},
		"huge array": {func(l *Limit) { l.Array(1<<32+1, 8, false) }, 0},
		"tar":        {func(l *Limit) { l.PassOver(1 << 29); l.PassOver(1 << 62) }, 1 << 30},
	} {
		const allowance, size = 7, 3
		l := NewLimit(allowance, size)
		l.Read(2 * size) // twice counts once
		c.read(l)
		assert.NoError(t, l.Copies.Add(allowance+100*size+c.want), name)
		assert.Error(t, l.Copies.Add(1), name)
	}
}
