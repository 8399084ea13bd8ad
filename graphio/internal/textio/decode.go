package textio

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/wgraph"
)

const ByteOrderMark = "\ufeff"

// FindEncoding returns the encoding of a name, as the web, IANA or Python spell it.
func FindEncoding(name string) (encoding.Encoding, error) {
	spelled := strings.ReplaceAll(strings.ToLower(name), "_", "-")
	switch strings.ReplaceAll(spelled, "-", "") {
	case "utf8sig":
		return unicode.UTF8, nil
	case "utf32", "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case "macroman":
		return charmap.Macintosh, nil
	}
	for _, name := range []string{name, spelled, strings.ReplaceAll(spelled, "-", "")} {
		if e, err := htmlindex.Get(name); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, _ := ianaindex.IANA.Encoding(name); e != nil {
			return e, nil
		}
	}
	return nil, &wgraph.ArgumentError{Name: "encoding", Value: name, Want: "a known one, such as utf-8, utf-16le, windows-1251 or shift_jis"}
}

// markedEncoding returns the encoding that a byte-order mark declares, or nil.
func markedEncoding(head []byte) encoding.Encoding {
	for _, name := range []string{"utf-8", "utf-32le", "utf-32be", "utf-16le", "utf-16be"} {
		enc, _ := FindEncoding(name)
		if mark, _ := enc.NewEncoder().Bytes([]byte(ByteOrderMark)); bytes.HasPrefix(head, mark) {
			return enc
		}
	}
	return nil
}

// unmarkedUTF16 returns the byte order in which head reads as text with a fair share of ASCII, as
// any table has in its separators, or nil.
func unmarkedUTF16(head []byte) (best encoding.Encoding) {
	most := len(head) / 2 / 8
	for low, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		ascii := 0
		for i := 0; i+1 < len(head) && ascii >= 0; i += 2 {
			switch c := head[i+low]; {
			case head[i+1-low] != 0:
			case c < ' ' && c != '\n' && !IsBlank(c):
				ascii = -1
			case c < utf8.RuneSelf:
				ascii++
			}
		}
		if ascii > max(most, 1) {
			best, most = unicode.UTF16(order, unicode.IgnoreBOM), ascii
		}
	}
	return best
}

// A decoder yields text as UTF-8, with a line feed in every line end.
//
// Bytes that are not UTF-8 are taken for Windows-1252. That is decided where they turn up, which in
// a large file may be far from its start.
type decoder struct {
	r        io.Reader
	end      error
	raw      []byte // read, but not yet decoded
	out, buf []byte // decoded but not yet handed out, and the array that holds it

	declared bool // the user said UTF-8, so nothing else will do
	seen     bool // some text was not ASCII
	legacy   bool // all of the text is Windows-1252, even where it would pass for UTF-8
	guessed  bool // some of it was

	onlyCR bool // lines end in a carriage return alone
	quoted bool // an odd number of quotes has gone by
}

// newDecoder returns the text in the uncompressed r. A byte-order mark overrules the named encoding.
func newDecoder(r io.Reader, name string) (_ *decoder, err error) {
	r, head := peek(r)
	d, enc := &decoder{declared: name != ""}, markedEncoding(head)
	switch {
	case enc != nil:
	case name != "":
		if enc, err = FindEncoding(name); err != nil {
			return nil, err
		}
	default:
		enc = unmarkedUTF16(head)
	}
	if enc != nil && enc != unicode.UTF8 {
		r, head = peek(enc.NewDecoder().Reader(r))
	}
	if bytes.IndexByte(head, 0) >= 0 {
		if _, err := io.CopyN(io.Discard, r, SniffSize); err != nil && err != io.EOF {
			return nil, err // too little came to tell what it is
		}
		return nil, fault.New("export the graph as CSV or GraphML, or name its encoding with ReadOptions.Encoding", "this is not a text file")
	}
	marks := len(head) - len(bytes.TrimLeft(head, ByteOrderMark))
	if _, err := io.CopyN(io.Discard, r, int64(marks)); err != nil {
		return nil, err
	}
	before, after, _ := bytes.Cut(head, []byte("\r"))
	d.r, d.onlyCR = r, len(after) > 0 && bytes.IndexByte(head, '\n') < 0 && bytes.Count(before, []byte(`"`))%2 == 0
	return d, nil
}

func (d *decoder) Read(p []byte) (int, error) {
	for len(d.out) == 0 {
		if d.end != nil {
			return 0, d.end
		}
		d.fill()
	}
	n := copy(p, d.out)
	d.out = d.out[n:]
	return n, nil
}

// fill decodes the next piece of the input into d.out.
func (d *decoder) fill() {
	const largestPiece = 64 << 10
	piece, err := ReadInto(append(d.buf[:0], d.raw...), d.r, min(max(2*len(d.buf), SniffSize), largestPiece))
	whole := len(piece)
	if err == nil {
		whole = settled(piece)
	}
	d.buf, d.raw, d.end = piece, append(d.raw[:0], piece[whole:]...), err
	d.out = d.toUTF8(piece[:whole])
	d.mendLineEnds(d.out)
}

// settled returns the length of a piece less any last bytes whose meaning depends on what follows:
// carriage returns, or the start of a character.
func settled(piece []byte) int {
	for n := len(piece); n > 0 && n > len(piece)-utf8.UTFMax; n-- {
		if c := piece[n-1]; c >= 0xc0 {
			return n - 1
		} else if c < utf8.RuneSelf && c != '\r' {
			return n
		}
	}
	return len(piece)
}

func (d *decoder) toUTF8(piece []byte) []byte {
	if isASCII(piece) {
		return piece
	}
	if !d.legacy && utf8.Valid(piece) {
		d.seen = true
		return piece
	}
	if !d.seen && !d.declared {
		d.seen, d.legacy = true, mostlyInvalid(piece)
	}
	out := make([]byte, 0, len(piece)+len(piece)/4)
	for len(piece) > 0 {
		r, size := rune(piece[0]), 1
		if r >= utf8.RuneSelf {
			if r, size = utf8.DecodeRune(piece); size == 1 || d.legacy {
				if d.declared {
					d.end = fault.New("name the file's real encoding with ReadOptions.Encoding", "the text is not UTF-8")
					break
				}
				// The five bytes that the code page leaves out keep their numbers, and so stay distinct.
				if r, size, d.guessed = charmap.Windows1252.DecodeByte(piece[0]), 1, true; r == utf8.RuneError {
					r = rune(piece[0])
				}
			}
		}
		out, piece = utf8.AppendRune(out, r), piece[size:]
	}
	return out
}

func isASCII(s []byte) bool {
	var all uint64
	for ; len(s) >= 2*WordSize; s = s[2*WordSize:] {
		all |= binary.LittleEndian.Uint64(s) | binary.LittleEndian.Uint64(s[WordSize:])
	}
	for _, c := range s {
		all |= uint64(c)
	}
	return all&0x8080808080808080 == 0
}

// mostlyInvalid reports whether s has more bytes that are not UTF-8 than characters beyond ASCII.
func mostlyInvalid(s []byte) bool {
	excess := 0
	for len(s) > 0 {
		r, size := utf8.DecodeRune(s)
		if s = s[size:]; size > 1 {
			excess--
		} else if r == utf8.RuneError {
			excess++
		}
	}
	return excess > 0
}

// mendLineEnds turns each carriage return that ends a line by itself into a line feed. Within
// quotes it is part of a name.
func (d *decoder) mendLineEnds(s []byte) {
	counted := 0
	countQuotes := func(to int) {
		d.quoted, counted = d.quoted != (bytes.Count(s[counted:to], []byte(`"`))%2 == 1), to
	}
	for at := 0; ; {
		i := bytes.IndexByte(s[at:], '\r')
		if i < 0 {
			break
		}
		at += i + 1
		// A CRLF that went through a text-mode stream on Windows has a second carriage return.
		if rest := s[at:]; bytes.HasPrefix(rest, []byte("\n")) || bytes.HasPrefix(rest, []byte("\r\n")) {
			continue
		}
		if countQuotes(at); d.onlyCR || !d.quoted {
			s[at-1] = '\n'
		}
	}
	countQuotes(len(s))
}
