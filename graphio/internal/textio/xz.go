package textio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

// maxBlockHeader is the longest that the header of an xz block can be.
const maxBlockHeader = 1024

// xzGuard makes up for two things in the xz decoder: it allocates whatever dictionary a block asks
// for, and it takes a file that stops between blocks for a whole one.
type xzGuard struct {
	r       *bufio.Reader
	checked []byte // not yet handed out
	closed  bool   // the bytes so far end in a stream's footer, and any padding
	end     error
}

func newXZReader(r *bufio.Reader) (io.Reader, error) {
	return xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(&xzGuard{r: r})
}

func (g *xzGuard) Read(p []byte) (int, error) {
	for len(g.checked) == 0 {
		if g.end != nil {
			return 0, g.end
		}
		g.fill()
	}
	n := copy(p, g.checked)
	g.checked = g.checked[n:]
	return n, nil
}

func (g *xzGuard) fill() {
	window, err := g.r.Peek(g.r.Size())
	n := len(window)
	if g.end = err; err == nil {
		n -= maxBlockHeader
	}
	// Blocks start at multiples of 4, and a header is known by its checksum.
	for at := 0; at < n; at += 4 {
		if dictionarySize(window[at:]) > maxWindow {
			g.end = fault.New("unpack it with xz -d", "the xz dictionary is larger than the limit of %d MiB", maxWindow>>20)
			return
		}
	}
	g.checked = window[:n]
	g.r.Discard(n)
	if data := bytes.TrimRight(g.checked, "\x00"); len(data) > 0 {
		g.closed = bytes.HasSuffix(data, []byte("YZ"))
	}
	if g.end == io.EOF && !g.closed {
		g.end = io.ErrUnexpectedEOF
	}
}

// dictionarySize returns what the block header at the start of b asks for, or 0 if there is none.
func dictionarySize(b []byte) int64 {
	const lzma2 = "\x21\x01" // the only filter that the decoder knows, and the size of its properties
	size := 4 * int(b[0])
	if size < 8 || size+4 > len(b) || b[1]&0x3f != 0 || crc32.ChecksumIEEE(b[:size]) != binary.LittleEndian.Uint32(b[size:]) {
		return 0
	}
	// Only padding follows the filter's one property.
	header := bytes.TrimRight(b[:size], "\x00")
	if !bytes.HasSuffix(header[:len(header)-1], []byte(lzma2)) {
		return 0
	}
	capacity, _ := lzma.DecodeDictCap(header[len(header)-1])
	return capacity
}
