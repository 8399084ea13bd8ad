// Package archive finds the one graph in a zip or tar archive, and names the binary formats that
// are not read. Nothing is written to disk.
package archive

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
)

const (
	maxDepth     = 3        // archives within each other
	maxNameBytes = 16 << 20 // of all the files in a tar archive
)

// Content is what an input holds within all its compression and archives.
type Content struct {
	Data  io.Reader
	Start []byte      // the first bytes of Data
	Zip   *zip.Reader // in place of Data, for a workbook or NumPy's arrays
	Limit *unpack.Limit

	Table    bool // a table of rows is wanted, and no graph
	Workbook bool
	MainPart string   // of a workbook
	Path     []string // the members that lead to it
	Want     string   // the part of the user's choice that names no file
	Warnings []string

	fits   func(name string) bool
	missed error               // why Want names no file of the last archive
	rest   []func(error) error // for each tar archive that is yet to be read to its end
}

// Open unwraps src. Want is the member that the user asks for, if any. IsGraph reports whether a
// file's name is that of a graph format. The caller must call Close, even after an error.
func Open(src *textio.Source, want string, isGraph func(name string) bool) (*Content, error) {
	return open(src, &Content{Want: want, fits: isGraph})
}

// OpenTable is Open for a table of rows. IsMatrix reports whether a file's name is that of a matrix format.
func OpenTable(src *textio.Source, want string, isMatrix func(name string) bool) (*Content, error) {
	return open(src, &Content{Want: want, fits: isMatrix, Table: true})
}

func open(src *textio.Source, c *Content) (_ *Content, err error) {
	c.Limit = src.Limit
	for {
		src.Record()
		if c.Data, c.Start, err = textio.Decompress(src); err != nil {
			return c, err
		}
		var member io.Reader
		switch isZip, isTar := hasAt(c.Start, 0, textio.ZipMagic, "PK\x05\x06"), hasAt(c.Start, 257, "ustar\x00", "ustar  \x00"); {
		case !isZip && !isTar:
			src.Forget()
			return c, refuseForeign(c.Start)
		case len(c.Path) == maxDepth:
			return c, fault.New("unpack it", "archives are nested deeper than the limit of %d", maxDepth)
		case isZip:
			src.Forget()
			member, err = c.openZip(src)
		default:
			member, err = c.openTar(src)
		}
		if err == io.EOF { // an index points past the end
			err = io.ErrUnexpectedEOF
		}
		if err != nil || member == nil {
			return c, explain(err)
		}
		src = src.Member(textio.Explained(member, explain))
	}
}

func hasAt(head []byte, at int, marks ...string) bool {
	return slices.ContainsFunc(marks, func(mark string) bool { return bytes.HasPrefix(head[min(at, len(head)):], []byte(mark)) })
}

func explain(err error) error { return textio.ExplainDamage("archive's", err) }

// Unwanted returns the error for a choice of the user's that nothing has taken up, if there is one.
func (c *Content) Unwanted() error {
	switch {
	case c.Want == "":
		return nil
	case c.missed != nil:
		c.Path = nil
		return c.missed
	}
	return fault.New("leave out ReadOptions.Member", "this is no archive, workbook or .npz file, and so has no member %q", c.Want)
}

// Close takes the outcome of reading the content. It makes sure that the archives around it are
// whole and hold no second graph, and has an error name the member at fault.
func (c *Content) Close(err error) error {
	if e, ok := errors.AsType[*fault.Error](err); ok && len(c.Path) > 0 {
		e.Cause = fmt.Sprintf("in %.200q, %s", path.Join(c.Path...), e.Cause)
		e.WayOut = strings.Join(append([]string{e.WayOut}, c.Warnings...), "; ")
	}
	for _, finish := range slices.Backward(c.rest) {
		err = finish(err)
	}
	return err
}

// rank ranks a file. The SuiteSparse collection puts name_b.mtx and the like beside name/name.mtx.
func (c *Content) rank(name string, size int64) Rank {
	rank := c.RankOf(name)
	if size == 0 {
		return Ignored
	} else if rank >= Possible && c.fits(name) && !strings.HasPrefix(path.Base(name), path.Base(path.Dir(name))+"_") {
		return Marked
	}
	return rank
}

func tidy(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

// pick settles a choice among files. A wish that none of them meets may be meant for what is
// inside the likeliest.
func (c *Content) pick(files *Choice) (int, error) {
	index, warnings, err := files.Pick()
	if c.missed = nil; err != nil && files.Want != "" && !slices.ContainsFunc(files.ranks, func(r Rank) bool { return r >= calledBy }) {
		files.Want, c.missed = "", err
		if index, warnings, err = files.Pick(); err != nil {
			err = c.missed
		}
	}
	c.Warnings = append(c.Warnings, warnings...)
	return index, err
}

func (c *Content) enter(name string, rank Rank) {
	if c.Path = append(c.Path, name); rank >= calledBy {
		c.Want = strings.TrimPrefix(c.Want[min(len(name), len(c.Want)):], "/")
	}
}

// openZip returns the member to read, or nil if the archive is itself a format.
func (c *Content) openZip(src *textio.Source) (io.Reader, error) {
	z, err := textio.OpenArchive(c.Data, src)
	if err != nil {
		return nil, err
	}
	choice, arrays, others, parts := &Choice{Kind: "files", Want: c.Want}, 0, 0, 0
	var files []*zip.File
	for _, f := range z.File {
		name := tidy(f.Name)
		if err := refuseForeignZip(name, f == z.File[0]); err != nil {
			return nil, err
		} else if f.Mode()&(fs.ModeDir|fs.ModeSymlink) != 0 { // what zip reads from a pipe has the mode of one
			continue
		}
		files = append(files, f)
		switch rank := choice.Add(name, c.rank(name, int64(f.UncompressedSize64))); {
		case rank <= Aside:
		case name == "data.npy" || name == "shape.npy":
			parts++
		case path.Ext(name) == ".npy" && rank < calledBy:
			arrays++
		default:
			others++
		}
	}
	c.MainPart = workbookPart(files)
	if c.Workbook = c.MainPart != ""; c.Workbook || parts == 2 || parts+arrays > 0 && others == 0 {
		c.Zip = z
		return nil, nil
	}
	i, err := c.pick(choice)
	if err != nil {
		return nil, err
	}
	c.enter(choice.names[i], choice.ranks[i])
	const encrypted = 1
	member, err := files[i].Open()
	if files[i].Flags&encrypted != 0 || errors.Is(err, zip.ErrAlgorithm) {
		return nil, fault.New("unpack it first", "the file is encrypted, or packed by another method than deflate")
	}
	return member, err
}

// openTar returns the member to read. A tar archive has no index. A file that no later one can
// outrank is read as it comes, and any other in a second pass.
func (c *Content) openTar(src *textio.Source) (io.Reader, error) {
	data, choice, top, nameBytes := c.Data, &Choice{Kind: "files", Want: c.Want}, Marked, 0
	if c.Want != "" {
		top = askedFor
	}
	t := tar.NewReader(data)
	// list goes on to the next file of a rank, or else to the end, which has the checksum.
	list := func(until Rank) (*tar.Header, error) {
		for {
			h, err := nextFile(t)
			if err == io.EOF {
				_, err = io.Copy(io.Discard, data)
				return nil, err
			} else if err != nil {
				return nil, err
			}
			const overhead = 16
			if nameBytes += len(h.Name) + overhead; nameBytes > maxNameBytes {
				return nil, fault.New("unpack it", "the names in the archive take more than the limit of %d MiB", maxNameBytes>>20)
			}
			if name := tidy(h.Name); choice.Add(name, c.rank(name, h.Size)) == until {
				return h, nil
			}
			c.Limit.PassOver(h.Size)
		}
	}
	h, err := list(top)
	if err != nil {
		return nil, err
	} else if h != nil {
		src.Forget()
		c.enter(tidy(h.Name), top)
		c.rest = append(c.rest, func(failure error) error {
			const quick = 64 << 20 // after a failure, a larger file is not worth unpacking
			if failure != nil && (h.Size > quick || !errors.As(failure, new(*fault.Error))) {
				return failure
			}
			_, err := list(askedFor + 1)
			if err == nil {
				_, err = c.pick(choice)
			}
			return cmp.Or(explain(err), failure)
		})
		return t, nil
	}

	i, err := c.pick(choice)
	if err == nil {
		err = src.Rewind()
	}
	if err == nil {
		data, _, err = textio.Decompress(src)
	}
	if err != nil {
		return nil, err
	}
	c.enter(choice.names[i], choice.ranks[i])
	for t = tar.NewReader(data); i >= 0 && err == nil; i-- {
		if h, err = nextFile(t); err == nil && i > 0 {
			c.Limit.PassOver(h.Size)
		}
	}
	return t, err
}

// nextFile skips folders, links and devices.
func nextFile(t *tar.Reader) (*tar.Header, error) {
	for {
		if h, err := t.Next(); err != nil || h.Typeflag == tar.TypeReg || h.Typeflag == tar.TypeGNUSparse {
			return h, err
		}
	}
}
