package textio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/wgraph"
)

// maxWindow is the most history that a zstd or xz stream may ask for. The zstd command has the same
// limit, and xz -9 takes half of it.
const maxWindow = 128 << 20

// CompressionOf names the compression of data that starts with head, or returns "".
func CompressionOf(head []byte) string {
	has := func(at int, mark string) bool { return len(head) >= at && bytes.HasPrefix(head[at:], []byte(mark)) }
	switch {
	case has(0, "\x1f\x8b"):
		return "gzip"
	case has(0, "\x28\xb5\x2f\xfd"), has(1, "\x2a\x4d\x18") && head[0]>>4 == 5: // pzstd starts with a skippable frame
		return "zstd"
	case has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P\x90")):
		return "bzip2"
	case has(0, "\xfd7zXZ\x00"):
		return "xz"
	}
	return ""
}

// Decompress returns the bytes that src holds, compressed or not, and the first SniffSize of them.
func Decompress(src *Source) (whole io.Reader, head []byte, err error) {
	r, head := peek(src)
	// A download is sometimes compressed a second time on its way.
	for range 2 {
		kind := CompressionOf(head)
		if kind == "" {
			break
		}
		var z io.Reader
		switch r := bufio.NewReaderSize(r, 64<<10); kind {
		case "gzip":
			z, err = newGzipReader(r)
		case "zstd": // with one decoder it starts no goroutine, and needs no closing
			z, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
		case "bzip2":
			z = bzip2.NewReader(r)
		case "xz":
			z, err = newXZReader(r)
		}
		if err != nil {
			return nil, nil, ExplainDamage(kind, err)
		}
		r, head = peek(Explained(src.Limit.Layer().Reader(z), func(err error) error { return ExplainDamage(kind, err) }))
	}
	return r, head, nil
}

// newGzipReader reads one member after another, and skips the zeros with which tapes and block
// devices pad them.
func newGzipReader(r *bufio.Reader) (io.Reader, error) {
	z, err := gzip.NewReader(r)
	if err != nil {
		return nil, err
	}
	return readerFunc(func(p []byte) (n int, _ error) {
		for n == 0 && len(p) > 0 && err == nil {
			z.Multistream(false)
			if n, err = z.Read(p); err == io.EOF {
				if err = skipZeros(r); err == nil {
					err = z.Reset(r)
				}
			}
		}
		return n, err
	}), nil
}

func skipZeros(r *bufio.Reader) error {
	for {
		if c, err := r.ReadByte(); err != nil {
			return err
		} else if c != 0 {
			return r.UnreadByte()
		}
	}
}

// Explained passes the errors of r through explain.
func Explained(r io.Reader, explain func(error) error) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		n, err := r.Read(p)
		return n, explain(err)
	})
}

// ExplainDamage reports damage to compressed data as a *fault.Error.
func ExplainDamage(kind string, err error) error {
	switch {
	case err == nil || err == io.EOF || errors.As(err, new(SourceError)) || errors.As(err, new(*fault.Error)):
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fault.New("unpack it with zstd -d --long=31", "the zstd window is larger than the limit of %d MiB", maxWindow>>20)
	}
	return fault.New("fetch or compress the file again", "the %s data is damaged or cut short (%v)", kind, err)
}

// CutCompression splits a file name into the name of its content and the extension, in lower case,
// that stands for its compression. That is "" if there is none.
func CutCompression(name string) (content, ext string) {
	switch ext := filepath.Ext(name); strings.ToLower(ext) {
	case ".gz", ".zst", ".bz2", ".xz":
		return strings.TrimSuffix(name, ext), strings.ToLower(ext)
	}
	return name, ""
}

// WriteCompressed makes the file at path from what fill writes, whole or not at all. A name that
// ends in .gz or .zst has it compressed.
func WriteCompressed(ctx context.Context, path string, fill func(io.Writer) error) error {
	_, ext := CutCompression(path)
	if ext == ".bz2" || ext == ".xz" {
		return &wgraph.ArgumentError{Name: "output name", Value: path, Want: "one that ends in .gz or .zst, as bzip2 and xz are only read"}
	}
	return atomicfile.Write(ctx, path, func(w io.Writer) (err error) {
		var z io.WriteCloser
		switch ext {
		case ".gz":
			z = gzip.NewWriter(w)
		case ".zst": // with one encoder, nothing is written after a failure has been returned
			if z, err = zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true)); err != nil {
				return err
			}
		default:
			return fill(w)
		}
		if err := fill(z); err != nil {
			return err
		}
		return z.Close()
	})
}
