package tree

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/sides"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	sampledLeaves = 4
	// A leaf is sampled by a share of its bytes. If it has enough edges a vertex to shrink, that shows nearly all its vertices.
	sampleShare, leastSample = 32, 8 << 20
	// A node keeps about so many edges a vertex, over the square of its ε.
	keptEdges = 2
	// An inner node takes at least so many bytes for an edge of its children, and about so many for one and for a vertex.
	leastEdgeBytes, likelyEdgeBytes, likelyVertexBytes = 36, 64, 2000
	// The tree is of little use if the leaves keep more than this share of their edges.
	littleGain = 0.5
)

// Level is an estimate for each node on one level.
type Level struct {
	Nodes    int     `json:"nodes"`
	Vertices int64   `json:"vertices"`
	EdgesIn  int64   `json:"edges_in"`
	EdgesOut int64   `json:"edges_out"`
	Memory   int64   `json:"memory"`
	Epsilon  float64 `json:"epsilon"`
}

// Estimate is a tree's levels, from the leaves up.
type Estimate []Level

func innerMemory(vertices, edges float64) int64 {
	return int64(likelyVertexBytes*vertices + likelyEdgeBytes*edges)
}

// Estimate reads the start of a few leaves. It returns nil if that tells nothing, and leaves faults to the job.
//
// Vertices are taken to grow as a power of the input: within a leaf as from the first half of its sample to the whole, and
// beyond it as from one sample to all. That is right both where all edges share their vertices, and where each brings new ones.
func (j *Job) Estimate(ctx context.Context) (levels Estimate) {
	var vertices, density, named, samples, total float64
	var lists [][]string
	for _, file := range j.files {
		total += float64(file.Size)
	}
	for i := range min(sampledLeaves, len(j.leaves)) {
		s := j.plan.sampleLeaf(ctx, j.leaves[i*len(j.leaves)/min(sampledLeaves, len(j.leaves))])
		if s.entries == 0 {
			continue
		}
		growth := min(1, math.Log2(s.vertices/s.halfway))
		vertices, density, samples = vertices+s.vertices*math.Pow(max(1, total/float64(len(j.leaves))/s.bytes), growth), density+s.entries/s.bytes, samples+1
		if s.names != nil {
			lists, named = append(lists, s.names), named+float64(len(s.names))
		}
	}
	if samples == 0 {
		return nil
	}
	spread := 0.0
	if count := float64(len(lists)); count > 1 {
		union, _ := join(lists)
		spread = math.Log(float64(len(union))*count/named) / math.Log(count)
	}
	edges, used := total*density/samples, 0.0
	for level, nodes := range j.plan.Widths {
		epsilon := bounds.Epsilon(j.plan.allowance(level) - used)
		n, in := vertices/samples*math.Pow(float64(len(j.leaves))/float64(nodes), spread), edges/float64(nodes)
		out, bytes := min(in, n*min(n/2, keptEdges/(epsilon*epsilon))), innerMemory(n, in)
		if level == 0 {
			bytes = min(bytes, j.plan.Memory)
		}
		levels = append(levels, Level{nodes, int64(n), int64(in), int64(out), bytes, epsilon})
		if edges = out * float64(nodes); out < in { // a node that keeps all uses none of its ε
			used = j.plan.allowance(level)
		}
	}
	return levels
}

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

// Lines words the estimate.
func (e Estimate) Lines() (lines []string) {
	var parts int64
	for level, l := range e {
		nodes := phrase.Count(l.Nodes, "node", "nodes")
		if level == 0 {
			nodes = phrase.Count(l.Nodes, "leaf", "leaves")
		}
		lines = append(lines, fmt.Sprintf("estimate for level %d: %s of %s vertices; %s edges in and %s out, at ε = %.2g, in %s",
			level, nodes, rough(l.Vertices), rough(l.EdgesIn), rough(l.EdgesOut), l.Epsilon, memory.Size(l.Memory)))
		parts += edgeBytes * l.EdgesOut * int64(l.Nodes)
	}
	if e == nil {
		return []string{"no estimate: the starts of the files do not read as edges"}
	}
	return append(lines, "estimate for the scratch folder: "+memory.Size(parts))
}

// rough keeps two digits.
func rough(x int64) string {
	unit := int64(1)
	for x >= 100*unit {
		unit *= 10
	}
	return phrase.Grouped(int((x + unit/2) / unit * unit))
}

// Warnings says if the job is hardly worth running, or is unlikely to finish.
func (e Estimate) Warnings() (warnings []string) {
	if e == nil {
		return nil
	}
	if l := e[0]; float64(l.EdgesOut) > littleGain*float64(l.EdgesIn) {
		warnings = append(warnings, fmt.Sprintf("little will be gained: a leaf has about %.3g edges a vertex, and keeps up to %.0f; "+
			"use `specsparse stream`, which needs one machine with memory for the vertices, and keeps fewer edges", float64(l.EdgesIn)/float64(max(1, l.Vertices)), keptEdges/(l.Epsilon*l.Epsilon)))
	}
	if level := slices.IndexFunc(e[1:], func(l Level) bool { return l.EdgesIn > csr.MaxSize }); level >= 0 {
		warnings = append(warnings, fmt.Sprintf("a node of level %d may have to add up %s edges, and holds under 2³¹: give a lower --fan-in, or a larger --split", level+1, rough(e[level+1].EdgesIn)))
	}
	return warnings
}
