package tree

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/wgraph"
)

// Each node leaves its part as a file in the job's folder, as a runner would gather a node's children into one
// message of limited size. A file is a series of frames: the part without its edges, and then runs of those.
// It appears whole or not at all, and has the same bytes whoever makes it, so a node may run twice.

const (
	edgeBytes = 16      // two ends and a weight
	runEdges  = 1 << 16 // in a frame
)

type frame struct {
	Data     []byte
	Checksum uint32
}

// encode takes only this package's own types, none of which can fail.
func encode(value any) []byte {
	var b bytes.Buffer
	if err := gob.NewEncoder(&b).Encode(value); err != nil {
		panic(err)
	}
	return b.Bytes()
}

func decode[T any](data []byte) (*T, error) {
	value := new(T)
	return value, gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}

// makeFolder gives the job a folder of its own in scratch.
func (p *plan) makeFolder(ctx context.Context, scratch string) (remove func(), err error) {
	p.Folder = strings.TrimSuffix(scratch, "/") + "/.specsparse-beam-" + rand.Text()
	if isLocal(scratch) {
		if p.Folder, err = filepath.Abs(p.Folder); err == nil {
			err = os.Mkdir(p.Folder, 0o777)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot write in %s (%w): name another folder with --scratch", scratch, cmp.Or(errors.Unwrap(err), err))
		}
		if info, err := os.Stat(scratch); err == nil { // workers may be other users, who can write in scratch
			_ = os.Chmod(p.Folder, info.Mode()&(os.ModePerm|os.ModeSetgid|os.ModeSticky)|0o700)
		}
		return func() { _ = os.RemoveAll(p.Folder) }, nil
	}
	ctx = context.WithoutCancel(ctx)
	fs, err := filesystem.New(ctx, scratch)
	if err != nil {
		return nil, fmt.Errorf("%s is on an unknown file system: give --scratch a path, or a gs:// address", scratch)
	}
	return func() {
		defer fs.Close()
		remover, ok := fs.(filesystem.Remover)
		if !ok {
			return
		}
		_ = remover.Remove(ctx, p.path(fault)) // any of these may never have been made
		for level, width := range p.Widths {
			for i := range width {
				_ = remover.Remove(ctx, p.path(place{level, i}))
			}
		}
	}, nil
}

func (p *plan) path(at place) string { return fmt.Sprintf("%s/%d-%d", p.Folder, at.Level, at.Index) }

// fault is the place of a part that tells of bad input. A runner would try that again and again, so the job
// instead goes on with nothing to do.
var fault = place{Level: -1}

// isDone reports whether a node has run before, or need not run. It fails if this machine does not see the job's folder.
func (p *plan) isDone(ctx context.Context, at place) (bool, error) {
	if _, err := os.Stat(p.Folder); err != nil && isLocal(p.Folder) {
		return false, fmt.Errorf("a worker does not see the job's folder (%w): give --scratch a folder that all machines have at the same path", err)
	}
	fs, err := filesystem.New(ctx, p.Folder)
	if err != nil {
		return false, err
	}
	defer fs.Close()
	_, errOwn := size(ctx, fs, p.path(at))
	_, errFault := size(ctx, fs, p.path(fault))
	return errOwn == nil || errFault == nil, nil
}

func (p *plan) store(ctx context.Context, at place, out *part) error {
	if isLocal(p.Folder) {
		return atomicfile.Write(ctx, p.path(at), out.write)
	}
	ctx, abandon := context.WithCancel(ctx) // an object appears when it is closed, unless its context has ended
	defer abandon()
	fs, err := filesystem.New(ctx, p.Folder)
	if err != nil {
		return err
	}
	defer fs.Close()
	w, err := fs.OpenWrite(ctx, p.path(at))
	if err == nil {
		err = out.write(w)
	}
	if err != nil {
		return err
	}
	return w.Close()
}

func (out *part) write(w io.Writer) error {
	encoder, head := gob.NewEncoder(w), *out
	put := func(data []byte) error { return encoder.Encode(frame{data, crc32.ChecksumIEEE(data)}) }
	head.Edges, head.EdgesOut = nil, len(out.Edges)
	err := put(encode(&head))
	var data []byte
	for run := range slices.Chunk(out.Edges, runEdges) {
		data = data[:0]
		for _, e := range run {
			data = binary.LittleEndian.AppendUint64(data, uint64(e.U)<<32|uint64(e.V))
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(e.Weight))
		}
		if err == nil {
			err = put(data)
		}
	}
	return err
}

// load returns a node's part without its edges. It passes those to add, unless that is nil.
func (p *plan) load(ctx context.Context, at place, add func(wgraph.Edge)) (*part, error) {
	fs, err := filesystem.New(ctx, p.Folder)
	if err != nil {
		return nil, err
	}
	defer fs.Close()
	file, err := fs.OpenRead(ctx, p.path(at))
	if err != nil {
		return nil, fmt.Errorf("a node has left no part (%w): the job was cancelled, or its machines do not share the folder that --scratch names", err)
	}
	defer file.Close()
	out, err := readPart(ctx, bufio.NewReader(file), add)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("the part %s is damaged (%w): run the job again", p.path(at), err)
	}
	return out, err
}

func readPart(ctx context.Context, r io.Reader, add func(wgraph.Edge)) (*part, error) {
	decoder, f := gob.NewDecoder(r), frame{}
	next := func() error {
		f = frame{Data: f.Data[:0]}
		if err := cmp.Or(ctx.Err(), decoder.Decode(&f)); err != nil || f.Checksum == crc32.ChecksumIEEE(f.Data) {
			return err
		}
		return errors.New("a checksum is wrong")
	}
	if err := next(); err != nil {
		return nil, err
	}
	out, err := decode[part](f.Data)
	for left := out.EdgesOut; err == nil && add != nil && left > 0; left -= len(f.Data) / edgeBytes {
		if err = next(); err != nil {
			break
		}
		for e := range slices.Chunk(f.Data, edgeBytes) {
			ends := binary.LittleEndian.Uint64(e)
			add(wgraph.Edge{U: int(ends >> 32), V: int(uint32(ends)), Weight: math.Float64frombits(binary.LittleEndian.Uint64(e[8:]))})
		}
	}
	return out, err
}
