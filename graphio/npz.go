package graphio

import (
	"bytes"
	"context"
	"io"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/internal/graph/csr"
)

const (
	zipMagic = "PK\x03\x04"

	// notesMember is an array of bytes that holds the notes on names. SciPy ignores it.
	notesMember = "specsparse"
)

// fileAt reads an archive where it lies, through a source that counts the bytes.
type fileAt struct {
	file   io.ReaderAt
	source source
}

func (f *fileAt) ReadAt(p []byte, offset int64) (int, error) {
	f.source.r, f.source.done = io.NewSectionReader(f.file, offset, int64(len(p))), min(f.source.done, max(0, f.source.total-int64(len(p))))
	n, err := io.ReadFull(&f.source, p)
	if err == io.ErrUnexpectedEOF {
		err = io.EOF
	}
	return n, err
}

// openArchive opens the zip archive that r, the uncompressed content of src, holds. As the index is
// at the end, an archive that is not a plain file is first read into memory.
func openArchive(r io.Reader, src *source) (z *zip.Reader, err error) {
	if file, ok := src.r.(io.ReaderAt); ok && src.total > 0 {
		magic := make([]byte, len(zipMagic))
		if _, err := file.ReadAt(magic, 0); err == nil && string(magic) == zipMagic {
			z, err = zip.NewReader(&fileAt{file, *src}, src.total)
			return z, explainArrayError(err)
		}
	}
	var content []byte
	for memory := new(memoryBudget); err == nil; {
		if err := memory.check(4*int64(len(content)), 0); err != nil {
			return nil, err
		}
		content, err = readInto(content, r, max(sniffSize, len(content)/2))
	}
	if err == io.EOF {
		z, err = zip.NewReader(bytes.NewReader(content), int64(len(content)))
	}
	return z, explainArrayError(err)
}

// npzReader reads the arrays of a sparse matrix side by side. The first failure is kept in err.
type npzReader struct {
	binaryMatrix
	ctx     context.Context
	members map[string]*zip.File
	opened  []*npyArray
}

func (s *scanner) readNPZ(ctx context.Context, in io.Reader, src *source) error {
	z, err := openArchive(in, src)
	if err != nil {
		return err
	}
	r := &npzReader{ctx: ctx, members: map[string]*zip.File{}}
	r.s = s
	var last string
	for _, f := range z.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			r.members[name], last = f, name
		}
	}
	switch len(r.members) {
	case 0:
		return fault("unpack it, or save a spreadsheet as CSV", "this is a zip archive, and not one of NumPy arrays")
	case 1:
		if a := r.open(last); r.err == nil {
			r.size, r.err = s.readDenseArray(a)
		}
	default:
		r.readSparse()
	}
	notes := r.readNotes()
	if err := r.finish(nil); err != nil {
		return err
	}
	s.declared, err = notes.vertexNames(r.size)
	return err
}

func (r *npzReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// open returns a member, or an empty array after a failure.
func (r *npzReader) open(name string) *npyArray {
	f := r.members[name]
	if f == nil {
		r.fail(fault("save one matrix with scipy.sparse.save_npz or numpy.save", "the archive has no array %q, so it is not a SciPy sparse matrix", name))
	}
	if r.err == nil {
		member, err := f.Open()
		if r.fail(explainArrayError(err)); err == nil {
			a, err := openArray(interruptible{r.ctx, member})
			if r.fail(err); err == nil && uint64(a.length) > f.UncompressedSize64 {
				r.fail(explainArrayError(io.EOF))
			}
			if r.err == nil {
				return a
			}
		}
	}
	return &npyArray{itemSize: 1, err: r.err}
}

// numbers opens a member that holds numbers of the given kinds, in so many dimensions.
func (r *npzReader) numbers(name, kinds string, dimensions int) *npyArray {
	a := r.open(name)
	if r.fail(a.checkNumbers(kinds)); len(a.shape) != dimensions {
		r.fail(damagedArray("the array %q has %s, not %d", name, count(len(a.shape), "dimension", "dimensions"), dimensions))
	}
	r.opened = append(r.opened, a)
	return a
}

// indices opens a member that must hold so many integers.
func (r *npzReader) indices(name string, length int64) *npyArray {
	a := r.numbers(name, "iu", 1)
	if a.length != length {
		r.fail(damagedArray("the array %q has %d items, where %d are called for", name, a.length, length))
	}
	return a
}

func (r *npzReader) next(a *npyArray) int64 {
	if r.err != nil {
		return 0
	}
	i := a.integer()
	r.fail(a.err)
	return i
}

// layout returns SciPy's name for the way in which the matrix is stored. Archives made by hand
// with numpy.savez often leave it out.
func (r *npzReader) layout() string {
	switch {
	case r.members["format"] != nil:
		name, err := io.ReadAll(io.LimitReader(r.bytesOf("format"), 64))
		r.fail(explainArrayError(err))
		return strings.ReplaceAll(string(name), "\x00", "") // in UTF-32, if Python 3 saved it as text
	case r.members["row"] != nil:
		return "coo"
	}
	return "csr"
}

func (r *npzReader) bytesOf(name string) io.Reader {
	if a := r.open(name); r.err == nil {
		return a.r
	}
	return errorReader{r.err}
}

func (r *npzReader) readSparse() {
	layout, shape := r.layout(), r.indices("shape", 2)
	size, err := squareSize([]int64{r.next(shape), r.next(shape)}, r.s.opts.MaxVertices)
	r.fail(err)
	dimensions := map[string]int{"csr": 1, "csc": 1, "coo": 1, "dia": 2, "bsr": 3}[layout]
	if dimensions == 0 {
		r.fail(fault("save it as csr", "the sparse format %q is not supported", layout))
	}
	r.size, r.values = size, r.numbers("data", "fiub", dimensions)

	// A small archive can unpack to more entries than fit: say so before reading them.
	const leastPerEntry = 12
	if r.values.length > csr.MaxSize {
		r.fail(fault("split the file", "the file has more entries than the limit of %d", csr.MaxSize))
	}
	if r.fail(new(memoryBudget).check(leastPerEntry*min(r.values.length, csr.MaxSize), 0)); r.err != nil {
		return
	}
	switch layout {
	case "coo":
		rows, columns := r.indices("row", r.values.length), r.indices("col", r.values.length)
		for i := int64(0); i < r.values.length && r.err == nil; i++ {
			r.addNext(r.next(rows), r.next(columns), true)
		}
	case "dia":
		r.readDiagonals()
	default:
		r.readCompressed(layout)
	}
	for _, a := range r.opened {
		if r.err == nil {
			r.err = a.end()
		}
	}
}

// readCompressed reads compressed rows, columns, or rows of blocks.
func (r *npzReader) readCompressed(layout string) {
	stored, height, width, size := r.values.shape[0], int64(1), int64(1), int64(r.size)
	if layout == "bsr" {
		height, width = r.values.shape[1], r.values.shape[2]
		if height == 0 || width == 0 || size%height != 0 || size%width != 0 || r.values.fortran {
			r.fail(fault("save it as csr", "the blocks do not tile the matrix, or are in Fortran order"))
			return
		}
	}
	pointers, indices := r.indices("indptr", size/height+1), r.indices("indices", stored)
	at := r.next(pointers)
	ordered := at == 0
	for major := int64(0); major < size/height && ordered && r.err == nil; major++ {
		end := r.next(pointers)
		for ordered = at <= end && end <= stored; ordered && at < end && r.err == nil; at++ {
			switch minor := r.next(indices); layout {
			case "csr":
				r.addNext(major, minor, true)
			case "csc":
				r.addNext(minor, major, true)
			default:
				minor = max(-1, min(minor, size)) // still outside if it was, but cannot overflow
				for i := int64(0); i < height*width && r.err == nil; i++ {
					r.addNext(major*height+i/width, minor*width+i%width, false)
				}
			}
		}
	}
	if !ordered || at != stored {
		r.fail(damagedArray(`the array "indptr" does not rise from 0 to the number of entries, %d`, stored))
	}
}

// readDiagonals reads data[k, j] as the entry in column j of the diagonal offsets[k]. What falls
// outside the matrix is padding.
func (r *npzReader) readDiagonals() {
	diagonals, columns, size := r.values.shape[0], r.values.shape[1], int64(r.size)
	if diagonals > 2*size+1 {
		r.fail(damagedArray("the matrix has more diagonals than its size allows"))
	}
	var offsets []int64
	for a := r.indices("offsets", diagonals); int64(len(offsets)) < diagonals && r.err == nil; {
		offsets = append(offsets, r.next(a))
	}
	for i := int64(0); i < r.values.length && r.err == nil; i++ {
		k, column := i/columns, i%columns
		if r.values.fortran {
			k, column = i%diagonals, i/diagonals
		}
		if row := column - offsets[k]; row >= 0 && row < size && column < size {
			r.addNext(row, column, false)
		} else {
			r.values.bits()
			r.fail(r.values.err)
		}
	}
}

func (r *npzReader) readNotes() *nameNotes {
	notes := &nameNotes{}
	if r.members[notesMember] == nil {
		return notes
	}
	t := &text{r: r.bytesOf(notesMember)}
	for l, ok := t.next(); ok && r.err == nil; l, ok = t.next() {
		if t.line > r.size || !bytes.HasPrefix(l, []byte(notePrefix)) {
			r.fail(fault("remove it from the archive", "the array %q does not hold the names of the vertices", notesMember))
		}
		r.fail(notes.parse(l, r.s.opts.MaxVertices))
	}
	r.fail(explainArrayError(t.err()))
	return notes
}
