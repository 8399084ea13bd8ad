package tree

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/sides"
	"github.com/specsparse/specsparse/wgraph"
)

// A leaf is sampled by a share of its bytes. If it has enough edges a vertex to shrink, that shows nearly all its vertices.
const sampleShare, leastSample = 32, 8 << 20

// sample is what the start of a leaf shows.
type sample struct {
	bytes, entries    float64
	vertices, halfway float64  // at its end, and after half of its entries
	names             []string // nil if it was cut short where the format does not allow that
}

func (p *plan) sampleLeaf(ctx context.Context, l leaf) (s sample) {
	var size int64
	for _, piece := range l.Pieces {
		size += piece.End - piece.Start
	}
	var lists [][]string
	for i, left := 0, max(leastSample, size/sampleShare); i < len(l.Pieces) && left > 0; i++ {
		one := p.samplePiece(ctx, l.Pieces[i], left)
		if left -= int64(one.bytes); i == 0 || one.entries > 0 && s.entries == 0 {
			s, lists = one, [][]string{one.names}
		} else if one.names != nil {
			s.bytes, s.entries, lists = s.bytes+one.bytes, s.entries+one.entries, append(lists, one.names)
		}
	}
	if len(lists) > 1 {
		half, _ := join(lists[:len(lists)/2])
		s.names, _ = join(lists)
		s.vertices, s.halfway = float64(len(s.names)), float64(max(1, len(half)))
	}
	return s
}

// samplePiece reads up to so many bytes of it.
func (p *plan) samplePiece(ctx context.Context, piece piece, most int64) (s sample) {
	var seen []bool
	var firsts []float64 // the entry that brings each vertex
	opts, twice := p.Read, p.BothDirections
	opts.KeepIDs, opts.Layout = false, func(layout graphio.Layout) {
		twice = layout != graphio.LayoutTriangle && (p.BothDirections || layout == graphio.LayoutMatrix && !p.summed())
	}
	scanned, read := piece.scanStart(ctx, opts, most, func(batch []wgraph.Edge) error {
		for _, e := range batch {
			if e.U == e.V {
				continue
			}
			seen, s.entries = append(seen, make([]bool, max(0, max(e.U, e.V)+1-len(seen)))...), s.entries+1
			for _, v := range [2]int{e.U, e.V} {
				if !seen[v] {
					seen[v], firsts = true, append(firsts, s.entries)
				}
			}
		}
		return nil
	})
	half, _ := slices.BinarySearch(firsts, s.entries/2+1)
	if s.bytes, s.vertices, s.halfway = float64(read), float64(len(firsts)), float64(max(1, half)); twice {
		s.entries /= 2
	}
	for v := 0; scanned != nil && v < len(seen); v++ {
		if seen[v] {
			s.names = append(s.names, scanned.Names.Name(v))
		}
	}
	return s
}

// scanStart is scan for about the first bytes of a piece, which it counts. It returns nil if they do not read as a whole.
func (p piece) scanStart(ctx context.Context, opts graphio.ReadOptions, most int64, fn func([]wgraph.Edge) error) (*graphio.Scanned, int64) {
	fs, err := filesystem.New(ctx, p.Path)
	if err != nil {
		return nil, 0
	}
	defer fs.Close()
	file, err := fs.OpenRead(ctx, p.Path)
	if err != nil {
		return nil, 0
	}
	defer file.Close()
	if !p.whole() || p.Size <= most {
		if !p.whole() {
			p.End, _ = lineEnd(file.(io.ReaderAt), min(p.End-1, p.Start+most), p.Size) // scan meets any fault again
		}
		scanned, _, _ := p.scan(ctx, opts, fn)
		return scanned, p.End - p.Start
	}
	start := bufio.NewReader(io.LimitReader(file, most))
	if magic, _ := start.Peek(2); string(magic) == "\x1f\x8b" {
		if z, err := gzip.NewReader(start); err == nil {
			start = bufio.NewReader(z)
		}
	}
	scanned, _ := graphio.Scan(sides.Unsettled(ctx), &wholeLines{from: start}, p.Path, &opts, fn)
	return scanned, most
}

// wholeLines leaves out a last line that is cut short, and the error that comes with that.
type wholeLines struct {
	from *bufio.Reader
	line []byte
}

func (w *wholeLines) Read(into []byte) (n int, err error) {
	for n < len(into) {
		if len(w.line) == 0 {
			if w.line, err = w.from.ReadSlice('\n'); err != nil && !errors.Is(err, bufio.ErrBufferFull) {
				w.line = nil
				return n, io.EOF
			}
		}
		copied := copy(into[n:], w.line)
		n, w.line = n+copied, w.line[copied:]
	}
	return n, nil
}
