package spool

import (
	"context"
	"math"
	"slices"
)

// chunkArcs keeps a chunk in a core's own cache.
const chunkArcs = 1 << 14

// Arc is the tail and the head of an arc.
type Arc struct{ U, V uint32 }

// Log holds arcs on disk in the order in which they were added. An arc takes 4 bytes in a chunk
// whose vertices are below 65,536 and 8 in any other, and 8 more unless the chunk's weights are all 1.
type Log struct {
	store  *store
	limit  int // of arcs in a chunk
	chunks []chunk

	arcs    []Arc
	weights []float64 // empty while all are 1
}

// store is the file and the scratch space that logs share.
type store struct {
	*file
	packed  []uint32
	arcs    []Arc
	weights []float64
}

type chunk struct {
	offset           int64
	arcs             int32
	narrow, weighted bool
}

// NewLog starts a log in dir, or in the system's folder if that is empty. It must be closed.
func NewLog(dir string) (*Log, error) {
	f, err := newFile(dir)
	if err != nil {
		return nil, err
	}
	return &Log{store: &store{file: f}, limit: chunkArcs}, nil
}

// Close frees the log's space on disk.
func (l *Log) Close() { l.store.close() }

// Add appends an arc.
func (l *Log) Add(a Arc, w float64) error {
	if w != 1 || len(l.weights) > 0 {
		for l.weights = slices.Grow(l.weights, l.limit-len(l.weights)); len(l.weights) < len(l.arcs); {
			l.weights = append(l.weights, 1)
		}
		l.weights = append(l.weights, w)
	}
	if l.arcs == nil {
		l.arcs = make([]Arc, 0, l.limit)
	}
	if l.arcs = append(l.arcs, a); len(l.arcs) < l.limit {
		return nil
	}
	return l.flush()
}

func (l *Log) flush() (err error) {
	if len(l.arcs) == 0 {
		return nil
	}
	s, all := l.store, uint32(0)
	packed := sized(s.packed, len(l.arcs))
	for i, a := range l.arcs {
		packed[i], all = a.U<<16|a.V, all|a.U|a.V
	}
	c := chunk{arcs: int32(len(l.arcs)), narrow: all <= math.MaxUint16, weighted: len(l.weights) > 0}
	if s.packed = packed; c.narrow {
		put(s.file, packed)
	} else {
		put(s.file, l.arcs)
	}
	put(s.file, l.weights)
	c.offset, err = s.commit()
	l.chunks, l.arcs, l.weights = append(l.chunks, c), l.arcs[:0], l.weights[:0]
	return err
}

// seal writes what is left, and frees the buffers.
func (l *Log) seal() error {
	err := l.flush()
	l.arcs, l.weights = nil, nil
	return err
}

// Each passes the arcs and their weights to fn, in batches that are valid only during the call.
func (l *Log) Each(ctx context.Context, fn func([]Arc, []float64) error) error {
	if err := l.seal(); err != nil {
		return err
	}
	s := l.store
	for _, c := range l.chunks {
		if err := ctx.Err(); err != nil {
			return err
		}
		at, n := cursor{file: s.file, offset: c.offset}, int(c.arcs)
		if c.narrow {
			s.packed, s.arcs = get(&at, s.packed, n), sized(s.arcs, n)
			for i, both := range s.packed {
				s.arcs[i] = Arc{both >> 16, both & math.MaxUint16}
			}
		} else {
			s.arcs = get(&at, s.arcs, n)
		}
		if c.weighted {
			s.weights = get(&at, s.weights, n)
		} else {
			s.weights = sized(s.weights, n)
			for i := range s.weights {
				s.weights[i] = 1
			}
		}
		if at.err != nil {
			return at.err
		}
		if err := fn(s.arcs, s.weights); err != nil {
			return err
		}
	}
	return nil
}
