package tree

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/specsparse/specsparse/wgraph"
)

// blockSize is large enough to hide Beam's cost for an element, and far below any runner's limit.
const blockSize = 1 << 20

// block is an element of the pipeline: a stretch of an encoded part.
type block struct {
	Child, Index int
	Checksum     uint32 // of the whole part
	Data         []byte
}

// encode takes only this package's own types, none of which can fail.
func encode(values ...any) []byte {
	var b bytes.Buffer
	encoder := gob.NewEncoder(&b)
	for _, value := range values {
		if err := encoder.Encode(value); err != nil {
			panic(err)
		}
	}
	return b.Bytes()
}

func decode[T any](data []byte) (*T, error) {
	value := new(T)
	return value, gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}

// encodePart writes the edges in runs, as gob limits the size of one value. An empty run ends them.
func encodePart(p *part) []byte {
	rest := *p
	rest.Edges = nil
	values := []any{&rest}
	for run := range slices.Chunk(p.Edges, 1<<16) {
		values = append(values, run)
	}
	return encode(append(values, []wgraph.Edge{})...)
}

func decodePart(data []byte) (*part, error) {
	p, decoder := new(part), gob.NewDecoder(bytes.NewReader(data))
	if err := decoder.Decode(p); err != nil {
		return nil, err
	}
	for {
		var run []wgraph.Edge
		if err := decoder.Decode(&run); err != nil || len(run) == 0 {
			return p, err
		}
		p.Edges = append(p.Edges, run...)
	}
}

// pack cuts the part of the given child into blocks.
func pack(child int, p *part) (blocks []block) {
	data := encodePart(p)
	checksum := crc32.ChecksumIEEE(data)
	for stretch := range slices.Chunk(data, blockSize) {
		blocks = append(blocks, block{child, len(blocks), checksum, stretch})
	}
	return blocks
}

// unpack returns the parts of the given children from their blocks, which may come in any order. It
// fails unless every child is there, whole and once.
func unpack(blocks []block, children []int) (parts []*part, err error) {
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Or(a.Child-b.Child, a.Index-b.Index) })
	for _, child := range children {
		var data []byte
		var checksum uint32
		for ; len(blocks) > 0 && blocks[0].Child == child; blocks = blocks[1:] {
			data, checksum = append(data, blocks[0].Data...), blocks[0].Checksum
			blocks[0].Data = nil
		}
		if data == nil || crc32.ChecksumIEEE(data) != checksum {
			return nil, fmt.Errorf("the runner lost or damaged part %d of a level: run the job again", child)
		}
		p, err := decodePart(data)
		if err != nil {
			return nil, err
		}
		parts = append(parts, p)
	}
	return parts, nil
}
