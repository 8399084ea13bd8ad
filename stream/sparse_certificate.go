package stream

import (
	"cmp"
	"context"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	// What a buffered edge and a vertex take while the buffer is certified.
	certificateBytesPerEdge   = 112
	certificateBytesPerVertex = 64
	// leastCertificateBuffer keeps the fixed cost of a round small.
	leastCertificateBuffer = 1 << 16
)

// Certificate returns a sparse certificate of k-edge-connectivity, in one pass. It is a subgraph, with
// the stream's weights, in which every cut of weight up to k has all its edges and every other cut
// weighs at least k. With whole weights it has at most ⌈k⌉(n−1) edges. Entries count as they do for
// [Merge], and a pair has the sum of its parallel edges that were kept.
//
// This is what Corollary 4.7 of Goel, Kapralov and Khanna gives with high probability, but here nothing
// is random: edges fill a buffer, which [cut.Certificate] cuts down whenever it is full. That takes
// amortised O(1) time an edge, or O(log n) with weights, and memory in proportion to n and the result.
//
// Only the options Memory, MergeRule, BothDirections and Progress have an effect, and the result has
// no Method or Bounds. The errors are those of [Sparsify].
func Certificate(ctx context.Context, src Source, k float64, opts *Options) (*Result, error) {
	if !(k > 0) {
		return nil, &wgraph.ArgumentError{Name: "k", Value: k, Want: "positive"}
	}
	o := cmp.Or(opts, &Options{})
	opts, err := (&Options{Method: OnePass, Memory: o.Memory, MergeRule: o.MergeRule, BothDirections: o.BothDirections, Progress: o.Progress}).resolve()
	if err != nil {
		return nil, err
	}
	opts.instead = advice.InMemory
	return withFilter(ctx, src, opts, func(ctx context.Context, src Source, opts *Options) (*Result, error) {
		return certificateOf(ctx, src, k, opts)
	})
}

func certificateOf(ctx context.Context, src Source, k float64, opts *Options) (*Result, error) {
	f, b := &edgeFilter{src: src, opts: opts}, &certificateBuffer{k: k, memory: opts.Memory}
	err := f.scan(ctx, func(batch []csr.Edge) error {
		opts.Progress("building the certificate", f.edges, 0)
		for _, e := range batch {
			if err := b.add(ctx, e); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	b.vertices = f.vertices
	h, err := b.reduce(ctx)
	if err != nil {
		return nil, err
	}
	return &Result{Graph: h, EdgesIn: f.edges, Repeats: f.repeats, Warnings: f.warnings}, nil
}

// certificateBuffer holds a certificate of the edges up to some point, and all edges since. Together
// they are a certificate of the stream: a cut that is light in it was light in every part.
type certificateBuffer struct {
	k        float64
	memory   int64
	vertices int
	edges    []csr.Edge
	kept     int // how many of the edges are the certificate
}

func (b *certificateBuffer) bytes(edges int) int64 {
	return certificateBytesPerVertex*int64(b.vertices) + certificateBytesPerEdge*int64(edges)
}

func (b *certificateBuffer) tooLarge() error {
	return &MemoryError{Allowed: b.memory, Needed: 2 * b.bytes(len(b.edges)+1)}
}

func (b *certificateBuffer) add(ctx context.Context, e csr.Edge) error {
	full := len(b.edges) >= max(leastCertificateBuffer, 4*b.kept+b.vertices)
	growth := certificateBytesPerVertex * int64(max(0, int(e.V)+1-b.vertices))
	if full || b.bytes(len(b.edges)+1)+growth > b.memory {
		h, err := b.reduce(ctx)
		if err != nil {
			return err
		}
		b.edges, b.kept = (*csr.Graph)(h).AppendEdges(b.edges[:0]), h.NumEdges()
		// Without room for a good share of new edges, the rounds would take quadratic time.
		if b.vertices = max(b.vertices, int(e.V)+1); b.bytes(b.kept+b.kept/4+b.vertices/8+1) > b.memory {
			return b.tooLarge()
		}
	}
	b.vertices, b.edges = max(b.vertices, int(e.V)+1), append(b.edges, e)
	return nil
}

// reduce returns a certificate of the buffer.
func (b *certificateBuffer) reduce(ctx context.Context) (*wgraph.Graph, error) {
	if b.bytes(len(b.edges)) > b.memory {
		return nil, b.tooLarge()
	}
	g := csr.FromEdges(b.vertices, b.edges)
	if err := checkOverflow(g); err != nil {
		return nil, err
	}
	h, _, err := cut.Certificate(ctx, (*wgraph.Graph)(g), b.k)
	return h, err
}
