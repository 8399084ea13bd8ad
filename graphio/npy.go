package graphio

import (
	"context"
	"fmt"
	"io"
)

// squareSize returns the number of vertices of a matrix of the given shape.
func squareSize(shape []int64, maxVertices int) (int, error) {
	switch {
	case len(shape) != 2:
		return 0, fault("save a square matrix", "the array has %s, not 2", count(len(shape), "dimension", "dimensions"))
	case shape[0] != shape[1] || shape[0] < 0:
		return 0, notSquare(shape[0], shape[1])
	case shape[0] > int64(maxVertices):
		return 0, tooManyVertices(maxVertices)
	}
	return int(shape[0]), nil
}

// binaryMatrix collects the entries of a matrix that has no lines to point to.
type binaryMatrix struct {
	collector
	size   int
	values *npyArray
}

// addNext adds the next value at the given place. Unless it is stored on purpose, a zero stands
// for no edge, even among lengths.
func (m *binaryMatrix) addNext(row, column int64, keepZero bool) {
	w := m.values.value()
	switch size := uint64(m.size); {
	case m.err != nil:
	case m.values.err != nil:
		m.err = m.values.err
	case uint64(row) >= size || uint64(column) >= size:
		m.err = damagedArray("the entry [%d, %d] is outside the %d by %d matrix", row, column, size, size)
	case w == 0 && (!keepZero || m.values.kind == 'b' || m.s.opts.Weight == noWeights):
	case m.values.kind == 'b':
		m.addBare(key(row), key(column))
	default:
		pending := m.b.negative
		m.add(key(row), key(column), w, 0)
		if pending == nil && (m.b.negative != nil || m.err != nil) {
			m.locate(row, column)
		}
	}
}

// locate adds the place to a fault of the entry just added.
func (m *binaryMatrix) locate(row, column int64) {
	e := m.b.negative
	if e == nil {
		e, _ = m.err.(*ParseError)
	}
	if e != nil {
		e.Cause = fmt.Sprintf("at [%d, %d], %s", row, column, e.Cause)
	}
}

// readDenseArray reads a square array, and returns its size.
func (s *scanner) readDenseArray(a *npyArray) (size int, err error) {
	if err := a.checkNumbers("fiub"); err != nil {
		return 0, err
	}
	if size, err = squareSize(a.shape, s.opts.MaxVertices); err != nil {
		return 0, err
	}
	m := &binaryMatrix{collector: collector{s: s}, size: size, values: a}
	for i := int64(0); i < int64(size) && m.err == nil; i++ {
		for j := int64(0); j < int64(size) && m.err == nil; j++ {
			if a.fortran {
				m.addNext(j, i, false)
			} else {
				m.addNext(i, j, false)
			}
		}
	}
	if err := m.finish(nil); err != nil {
		return 0, err
	}
	return size, a.end()
}

func (s *scanner) readNPY(ctx context.Context, r io.Reader) error {
	a, err := openArray(interruptible{ctx, r})
	if err != nil {
		return err
	}
	size, err := s.readDenseArray(a)
	s.declared = &Names{n: size}
	return err
}

// interruptible stops when its context ends, which highly compressed data would be slow to notice.
type interruptible struct {
	ctx context.Context
	r   io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, sourceError{err}
	}
	return r.r.Read(p)
}
