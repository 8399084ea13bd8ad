package spool

import (
	"context"
	"encoding/binary"
	"sync"

	"github.com/specsparse/specsparse/internal/graph/edges"
)

// Graph is an edges.Source in a temporary file. Its lanes may be scanned at the same time.
type Graph struct {
	// Unit is that of the weights that Scan gives.
	Unit edges.Unit

	file               *file
	n                  int
	m                  int64
	lightest, heaviest float64
	lanes              [][]block
	buffers            sync.Pool
}

// block is where a record is: its runs, then its heads, then its weights unless all are 1.
type block struct {
	offset           int64
	runs, edges      int32
	base             int32 // narrow heads take 16 bits, and count from it
	narrow, weighted bool
}

type buffer struct {
	edges.Block
	narrow  []uint16
	weights []float64
}

func (g *Graph) Vertices() int { return g.n }
func (g *Graph) Edges() int64  { return g.m }
func (g *Graph) Lanes() int    { return len(g.lanes) }

// Range returns the least and the greatest weight as they were written, or +Inf and 0.
func (g *Graph) Range() (lightest, heaviest float64) { return g.lightest, g.heaviest }

// Close frees the graph's space on disk.
func (g *Graph) Close() { g.file.close() }

func (g *Graph) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	buf, ok := g.buffers.Get().(*buffer)
	if !ok {
		buf = new(buffer)
	}
	defer g.buffers.Put(buf)
	for _, b := range g.lanes[lane] {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := g.read(b, buf); err != nil {
			return err
		}
		fn(&buf.Block)
	}
	return nil
}

func (g *Graph) read(b block, buf *buffer) error {
	at, n := cursor{file: g.file, offset: b.offset}, int(b.edges)
	if buf.Runs = get(&at, buf.Runs, int(b.runs)); b.narrow {
		buf.narrow, buf.Heads = get(&at, buf.narrow, n), sized(buf.Heads, n)
		widen(buf.Heads, buf.narrow, b.base)
	} else {
		buf.Heads = get(&at, buf.Heads, n)
	}
	if buf.Weights = nil; b.weighted {
		buf.weights = get(&at, buf.weights, n)
		buf.Weights = buf.weights
	}
	if g.Unit != 0 {
		buf.weights = sized(buf.weights, n)
		for i := range b.edges {
			buf.weights[i] = g.Unit.In(buf.Weight(i))
		}
		buf.Weights = buf.weights
	}
	return at.err
}

// widen sets each head to base plus its narrow form. It takes two heads in one word, which halves
// the time.
func widen(heads []int32, narrow []uint16, base int32) {
	const step = 8
	both, whole := uint64(base)<<32|uint64(base), len(heads)&^(step-1)
	to, from := bytesOf(heads), bytesOf(narrow)
	for i := 0; i < whole; i += step {
		out, in := (*[4 * step]byte)(to[4*i:]), (*[2 * step]byte)(from[2*i:])
		binary.NativeEndian.PutUint64(out[0:], spread(in[0:])+both)
		binary.NativeEndian.PutUint64(out[8:], spread(in[4:])+both)
		binary.NativeEndian.PutUint64(out[16:], spread(in[8:])+both)
		binary.NativeEndian.PutUint64(out[24:], spread(in[12:])+both)
	}
	for i := whole; i < len(heads); i++ {
		heads[i] = base + int32(narrow[i])
	}
}

// spread moves two 16-bit numbers into the halves of a word.
func spread(b []byte) uint64 {
	x := uint64(binary.NativeEndian.Uint32(b))
	return (x | x<<16) & 0x0000ffff0000ffff
}
