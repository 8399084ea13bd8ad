package matrix

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// notesMember is an array of bytes that holds the notes on names. SciPy ignores it.
const notesMember = "specsparse"

// npzReader reads the arrays of a sparse matrix side by side. The first failure is kept in err.
type npzReader struct {
	binaryMatrix
	names   []string // of the arrays, in order
	members map[string]*zip.File
	headers map[string]*npyArray // without their items, and empty if they cannot be read
	used    map[string]bool
	opened  []*npyArray
	layer   *unpack.Layer // of all arrays
	prefix  string        // of the parts of the sparse matrix

	valuesName string // of the array that has its values, if one does
	readTable  TableReader
}

// maxArrays keeps the search for a graph short.
const maxArrays = 1 << 16

func ReadNPZ(s *entry.Scanner, readTable TableReader) (err error) {
	r := &npzReader{readTable: readTable, layer: s.Limit.Layer(), members: map[string]*zip.File{}, headers: map[string]*npyArray{}, used: map[string]bool{"_is_array": true}}
	if r.Scan = s; s.Zip == nil || s.Workbook {
		return fault.New("leave out ReadOptions.Format", "this is not a zip archive of NumPy arrays")
	} else if len(s.Zip.File) > maxArrays {
		return fault.New("save the graph by itself", "the archive has more arrays than the limit of %d", maxArrays)
	}
	var others []string
	for _, f := range s.Zip.File {
		name, ok := strings.CutSuffix(f.Name, ".npy")
		if archive.Hidden(name) {
			continue
		} else if !ok {
			if f.UncompressedSize64 > 0 {
				others = append(others, name)
			}
			continue
		} else if r.members[name] == nil {
			r.names = append(r.names, name)
		}
		r.members[name], r.headers[name] = f, &npyArray{}
		if a, err := r.openMember(name); err == nil {
			r.headers[name], a.r = a, nil
		} else if errors.As(err, new(textio.SourceError)) {
			return err
		}
	}
	if r.readChosen(); !s.Named && s.Text == nil && r.Err == nil {
		s.Declared, err = r.vertexNames()
	}
	if r.fail(err); r.Err != nil || !s.List {
		err = r.Finish(nil)
	}
	if left := r.unused(func(string, string, *npyArray) bool { return true }); len(left) > 0 {
		s.Warn("left out %s: %s", fault.Count(len(left), "array", "arrays"), archive.List(left))
	}
	if len(others) > 0 {
		s.Warn("read the arrays, and not %s", archive.List(others))
	}
	return err
}

func (r *npzReader) vertexNames() (*naming.List, error) {
	if r.used[notesMember] = true; r.Scan.Opts.Bipartite && r.Scan.Frame == nil {
		return r.numbered()
	} else if r.members[notesMember] != nil {
		return r.readNotes().VertexNames(r.size)
	} else if names := r.readNames(); names != nil {
		return names, nil
	}
	return r.numbered()
}

func (r *npzReader) fail(err error) {
	if r.Err == nil {
		r.Err = err
	}
}

func (r *npzReader) openMember(name string) (*npyArray, error) {
	f := r.members[name]
	if f == nil {
		return nil, fault.New("save one matrix with scipy.sparse.save_npz or numpy.save", "the archive has no array %q, so it is not a SciPy sparse matrix", name)
	}
	var member io.Reader
	member, err := f.Open()
	if err != nil {
		return nil, explainArrayError(err)
	} else if !r.Scan.Limit.Covers(f.UncompressedSize64) { // an array may start with a part that packs far better than the whole
		member = r.layer.Reader(member)
	}
	a, err := openArray(textio.Interruptible(r.Scan.Ctx, member))
	if err == nil && uint64(a.length) > f.UncompressedSize64 {
		err = explainArrayError(io.EOF)
	}
	return a, err
}

// open returns a member, or an empty array after a failure.
func (r *npzReader) open(name string) *npyArray {
	if r.used[name] = true; r.Err == nil {
		a, err := r.openMember(name)
		if r.fail(err); err == nil {
			return a
		}
	}
	return &npyArray{itemSize: 1, err: r.Err}
}

// numbers opens a part of the sparse matrix that holds numbers of the given kinds, in so many dimensions.
func (r *npzReader) numbers(name, kinds string, dimensions int) *npyArray {
	name = r.prefix + name
	a := r.open(name)
	if r.fail(a.checkNumbers(kinds)); len(a.shape) != dimensions {
		r.fail(damagedArray("the array %q has %s, not %d", name, fault.Count(len(a.shape), "dimension", "dimensions"), dimensions))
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
	if r.Err != nil {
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
	case r.members[r.prefix+"format"] != nil:
		name, err := io.ReadAll(io.LimitReader(r.bytesOf(r.prefix+"format"), 64))
		r.fail(explainArrayError(err))
		return strings.ReplaceAll(string(name), "\x00", "") // in UTF-32, if Python 3 saved it as text
	case r.members[r.prefix+"row"] != nil || r.members[r.prefix+"coords"] != nil:
		return "coo"
	}
	return "csr"
}

func (r *npzReader) bytesOf(name string) io.Reader {
	if a := r.open(name); r.Err == nil {
		return a.r
	}
	return textio.ErrorReader(r.Err)
}

// readSparse reads the matrix whose parts have names that start with prefix. Compressed rows without
// a shape are square, and a matrix without data has no weights.
func (r *npzReader) readSparse(prefix string) {
	r.prefix = prefix
	layout, pointers := r.layout(), r.headers[prefix+"indptr"]
	if r.members[prefix+"shape"] == nil && pointers != nil && pointers.length > 0 && layout != "bsr" && !r.Scan.Opts.Bipartite && r.Scan.Frame == nil {
		r.fail(r.setShape(pointers.length-1, pointers.length-1))
	} else {
		shape := r.indices("shape", 2)
		r.fail(r.setShape(r.next(shape), r.next(shape)))
	}
	dimensions := map[string]int{"csr": 1, "csc": 1, "coo": 1, "dia": 2, "bsr": 3}[layout]
	if dimensions == 0 {
		r.fail(fault.New("save it as csr", "the sparse format %q is not supported", layout))
	}
	for _, part := range []string{"indptr", "indices", "row", "col"} {
		r.used[prefix+part] = true
	}
	places := cmp.Or(r.headers[prefix+"indices"], r.headers[prefix+"col"])
	if r.members[prefix+"data"] != nil || places == nil || dimensions != 1 {
		r.values, r.valuesName = r.numbers("data", "fiub", dimensions), prefix+"data"
	} else if name := r.findWeights(places.length, prefix); name != "" {
		r.values, r.valuesName = r.open(name), name
		r.opened = append(r.opened, r.values)
	} else {
		r.values = &npyArray{r: bufio.NewReader(ones{}), kind: 'b', itemSize: 1, shape: []int64{places.length}, length: places.length}
	}

	// A small archive can unpack to more entries than fit: say so before reading them.
	const leastPerEntry = 12
	if r.values.length > csr.MaxSize {
		r.fail(fault.New("split the file", "the file has more entries than the limit of %d", csr.MaxSize))
	}
	if r.fail(new(fault.Budget).Check(leastPerEntry*min(r.values.length, csr.MaxSize), 0)); r.Err != nil {
		return
	}
	if dimensions > 1 { // diagonals and blocks are dense
		r.Scan.Limit.Array(r.values.length, r.values.itemSize, false)
	}
	switch layout {
	case "coo":
		r.readCoordinates()
	case "dia":
		r.readDiagonals()
	default:
		r.readCompressed(layout)
	}
	for _, a := range r.opened {
		if r.Err == nil {
			r.Err = a.end()
		}
	}
}

// ones is an endless run of NumPy's True.
type ones struct{}

func (ones) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte{1}, len(p))), nil }

// readCompressed reads compressed rows, columns, or rows of blocks.
func (r *npzReader) readCompressed(layout string) {
	stored, height, width, size := r.values.shape[0], int64(1), int64(1), r.rows
	if layout == "csc" {
		size = r.columns
	} else if layout == "bsr" {
		height, width = r.values.shape[1], r.values.shape[2]
		if height == 0 || width == 0 || size%height != 0 || r.columns%width != 0 || r.values.fortran {
			r.fail(fault.New("save it as csr", "the blocks do not tile the matrix, or are in Fortran order"))
			return
		}
	}
	pointers, indices := r.indices("indptr", size/height+1), r.indices("indices", stored)
	r.Scan.Limit.Offsets(min(pointers.length, int64(r.Scan.Opts.MaxVertices)) * int64(pointers.itemSize))
	at := r.next(pointers)
	ordered := at == 0
	for major := int64(0); major < size/height && ordered && r.Err == nil; major++ {
		end := r.next(pointers)
		for ordered = at <= end && end <= stored; ordered && at < end && r.Err == nil; at++ {
			switch minor := r.next(indices); layout {
			case "csr":
				r.addNext(major, minor, true)
			case "csc":
				r.addNext(minor, major, true)
			default:
				minor = max(-1, min(minor, r.columns)) // still outside if it was, but cannot overflow
				for i := int64(0); i < height*width && r.Err == nil; i++ {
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
	diagonals, columns := r.values.shape[0], r.values.shape[1]
	if diagonals > r.rows+r.columns+1 {
		r.fail(damagedArray("the matrix has more diagonals than its size allows"))
	}
	var offsets []int64
	for a := r.indices("offsets", diagonals); int64(len(offsets)) < diagonals && r.Err == nil; {
		offsets = append(offsets, r.next(a))
	}
	for i := int64(0); i < r.values.length && r.Err == nil; i++ {
		k, column := i/columns, i%columns
		if r.values.fortran {
			k, column = i%diagonals, i/diagonals
		}
		if row := column - offsets[k]; row >= 0 && row < r.rows && column < r.columns {
			r.addNext(row, column, false)
		} else {
			r.values.bits()
			r.fail(r.values.err)
		}
	}
}

func (r *npzReader) readNotes() *naming.Notes {
	notes := &naming.Notes{}
	t := &textio.Text{R: r.bytesOf(notesMember)}
	for l, ok := t.Next(); ok && r.Err == nil; l, ok = t.Next() {
		if t.Line > r.size || !bytes.HasPrefix(l, []byte(naming.NotePrefix)) {
			r.fail(fault.New("remove it from the archive", "the array %q does not hold the names of the vertices", notesMember))
		}
		r.fail(notes.Parse(l, r.Scan.Opts.MaxVertices))
	}
	r.fail(explainArrayError(t.Err()))
	return notes
}

// fullRows presents both triangles of a graph's adjacency matrix or Laplacian.
type fullRows struct {
	*csr.Adjacency
	g        *csr.Graph
	diagonal []float64 // nil for the adjacency matrix
}

// before returns the number of entries in the rows before u.
func (m fullRows) before(u int) int64 { return int64(m.Start[u]) + int64(min(u, len(m.diagonal))) }

// appendRow calls entry for the entries of row u, from left to right.
func (m fullRows) appendRow(dst []byte, u int, entry func(dst []byte, column int32, value float64) []byte) []byte {
	to, edges := m.To[m.Start[u]:m.Start[u+1]], m.Edge[m.Start[u]:]
	sign, middle := 1.0, -1
	if m.diagonal != nil {
		sign = -1
		middle, _ = slices.BinarySearch(to, int32(u))
	}
	for i := range len(to) + 1 {
		if i == middle {
			dst = entry(dst, int32(u), m.diagonal[u])
		}
		if i < len(to) {
			dst = entry(dst, to[i], sign*m.g.Weight(edges[i]))
		}
	}
	return dst
}

// WriteNPZ writes compressed rows of float64, as scipy.sparse.save_npz does.
func WriteNPZ(j output.Job) (_ []string, err error) {
	g, order := j.Graph, binary.LittleEndian
	m := fullRows{Adjacency: g.Adjacency(), g: g}
	if m.diagonal, err = j.Diagonal(); err != nil {
		return nil, err
	}
	n, entries := g.N(), m.before(g.N())
	indexType, appendIndex := "<i4", func(dst []byte, i int64) []byte { return order.AppendUint32(dst, uint32(i)) }
	if entries > math.MaxInt32 {
		indexType, appendIndex = "<i8", func(dst []byte, i int64) []byte { return order.AppendUint64(dst, uint64(i)) }
	}

	z := zip.NewWriter(j.W)
	// A member is its header, its first bytes, and then any bytes for each vertex.
	member := func(name, dtype, shape string, first []byte, progress output.ProgressFunc, row func(dst []byte, u int) []byte) {
		var f io.Writer
		if err == nil {
			f, err = z.Create(name + ".npy")
		}
		if err == nil {
			_, err = f.Write(append(npyHeader(dtype, shape), first...))
		}
		if err == nil && row != nil {
			err = output.Job{Ctx: j.Ctx, W: f, Graph: g, Progress: progress}.ByVertex(row)
		}
	}
	vector := func(length int64) string { return fmt.Sprintf("(%d,)", length) }
	member("format", "|S3", "()", []byte("csr"), nil, nil)
	member("shape", "<i8", vector(2), order.AppendUint64(order.AppendUint64(nil, uint64(n)), uint64(n)), nil, nil)
	member("indptr", indexType, vector(int64(n)+1), appendIndex(nil, 0), nil, func(dst []byte, u int) []byte {
		return appendIndex(dst, m.before(u+1))
	})
	member("indices", indexType, vector(entries), nil, half(j.Progress, 0), func(dst []byte, u int) []byte {
		return m.appendRow(dst, u, func(dst []byte, column int32, _ float64) []byte { return appendIndex(dst, int64(column)) })
	})
	member("data", "<f8", vector(entries), nil, half(j.Progress, 1), func(dst []byte, u int) []byte {
		return m.appendRow(dst, u, func(dst []byte, _ int32, value float64) []byte {
			return order.AppendUint64(dst, math.Float64bits(value))
		})
	})
	if notes := j.Names.Notes(0); notes != "" {
		member(notesMember, "|u1", vector(int64(len(notes))), []byte(notes), nil, nil)
	}
	if err != nil {
		return nil, err
	}
	return nil, z.Close()
}

// half reports the progress of the first or second of two like steps as that of the whole.
func half(progress output.ProgressFunc, which int64) output.ProgressFunc {
	if progress == nil {
		return nil
	}
	return func(stage string, done, total int64) { progress(stage, which*total+done, 2*total) }
}
