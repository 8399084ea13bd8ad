package matrix

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// ifPoints ends the way out for an array that is neither a graph's matrix nor its edges.
const ifPoints = "; a table of points needs " + advice.AsTable

// squareSize returns the number of vertices of a matrix of the given shape.
func squareSize[T int64 | uint64](shape []T, maxVertices int) (int, error) {
	switch {
	case len(shape) != 2:
		return 0, fault.New("save a square matrix", "the array has %s, not 2", fault.Count(len(shape), "dimension", "dimensions"))
	case shape[0] != shape[1] || shape[0] < 0:
		return 0, fault.New(entry.IfBipartite+ifPoints, "the matrix is %d by %d, which is not square", shape[0], shape[1])
	case shape[0] > T(maxVertices):
		return 0, fault.TooManyVertices(maxVertices)
	}
	return int(shape[0]), nil
}

// binaryMatrix collects the entries of a matrix that has no lines to point to.
type binaryMatrix struct {
	entry.Collector
	rows, columns int64
	size          int // the number of vertices
	values        *npyArray
}

// setShape counts the vertices. Those of a bipartite graph are its rows, and then its columns.
func (m *binaryMatrix) setShape(shape ...int64) (err error) {
	opts := m.Scan.Opts
	if len(shape) == 2 {
		m.rows, m.columns = shape[0], shape[1]
		if f := m.Scan.Frame; f != nil {
			m.size = int(m.rows)
			return f.Start(m.rows, m.columns, false)
		} else if opts.Bipartite && min(m.rows, m.columns) >= 0 {
			both := min(m.rows, math.MaxUint32) + min(m.columns, math.MaxUint32)
			shape = []int64{both, both}
		}
	}
	m.size, err = squareSize(shape, opts.MaxVertices)
	return err
}

// numbered returns the names of vertices that have none of their own.
func (m *binaryMatrix) numbered() (*naming.List, error) {
	if !m.Scan.Opts.Bipartite || m.Scan.Frame != nil {
		return naming.Consecutive(m.size, 0), nil
	}
	err := m.Scan.DeclareSides(entry.Side{Size: int(m.rows)}, entry.Side{Size: int(m.columns)}, 0)
	return m.Scan.Declared, err
}

// addNext adds the next value at the given place.
func (m *binaryMatrix) addNext(row, column int64, keepZero bool) {
	m.add(row, column, m.values.value(), keepZero)
}

// add adds a value. Unless it is stored on purpose, a zero stands for no edge, even among lengths.
// So does an infinite length.
func (m *binaryMatrix) add(row, column int64, w float64, keepZero bool) {
	opts, u, v := m.Scan.Opts, entry.Key(row), entry.Key(column)
	if opts.Bipartite {
		v += entry.Key(m.rows)
	}
	switch {
	case m.Err != nil:
	case m.values.err != nil:
		m.Err = m.values.err
	case uint64(row) >= uint64(m.rows) || uint64(column) >= uint64(m.columns):
		m.Err = damagedArray("the entry [%d, %d] is outside the %d by %d matrix", row, column, m.rows, m.columns)
	case m.Scan.Frame != nil:
		m.Err = m.set(row, column, w)
	case w == 0 && (!keepZero || m.values.kind == 'b' || opts.Weight == entry.NoWeights), opts.Lengths && math.IsInf(w, 1):
	case m.values.kind == 'b':
		m.AddBare(u, v)
	default:
		pending := m.Block.Negative
		m.Add(u, v, w, 0)
		if e := faultOfEntry(&m.Collector, pending); e != nil {
			e.Cause = fmt.Sprintf("at [%d, %d], %s", row, column, e.Cause)
		}
	}
}

// faultOfEntry returns the fault of the entry just added, unless one was pending before it.
func faultOfEntry(c *entry.Collector, pending *fault.Error) *fault.Error {
	if pending != nil {
		return nil
	}
	return cmp.Or(c.Block.Negative, fault.Narrow(c.Err))
}

// readDense reads an array as a matrix. The diagonal, and the whole of one triangle, may be NaN.
func (m *binaryMatrix) readDense(a *npyArray) error {
	if m.Scan.Frame != nil {
		return m.readRows(a)
	} else if err := cmp.Or(a.checkNumbers("fiub"), m.setShape(a.shape...)); err != nil {
		return err
	}
	m.values = a
	m.Scan.Limit.Array(a.length, a.itemSize, false)
	var missing [2]*[2]int64 // the first NaN above the diagonal, and below it
	var filled [2]bool
	refuse := func(at *[2]int64) error {
		return m.Finish(fault.New("only the diagonal and one whole triangle may be NaN; put 0 for no edge", "at [%d, %d], the weight is NaN", at[0], at[1]))
	}
	outer, inner, square := m.rows, m.columns, !m.Scan.Opts.Bipartite
	if a.fortran {
		outer, inner = inner, outer
	}
	for i := int64(0); i < outer && inner > 0 && m.Err == nil; i++ {
		for j := int64(0); j < inner && m.Err == nil; j++ {
			row, column, side, w := i, j, 0, a.value()
			if a.fortran {
				row, column = j, i
			}
			if row > column {
				side = 1
			}
			if w == w || !square {
				filled[side] = filled[side] || row != column
				m.add(row, column, w, false)
			} else if row != column && missing[side] == nil {
				missing[side] = &[2]int64{row, column}
			}
			if missing[side] != nil && (filled[side] || missing[1-side] != nil) {
				return refuse(missing[side])
			}
		}
	}
	if err := m.Finish(nil); err != nil {
		return err
	} else if at, t := cmp.Or(missing[0], missing[1]), m.Scan.Tally; at != nil && t.Entries == t.Loops {
		return refuse(at)
	} else if square && m.size <= 3 && t.Loops > 0 && !m.Scan.Opts.Laplacian {
		m.Scan.Warn(`read the array as a matrix; if its rows are edges, pass ReadOptions{Source: "1", Target: "2"}`)
	}
	return a.end()
}

func ReadNPY(s *entry.Scanner, readTable TableReader) error {
	a, err := openArray(textio.Interruptible(s.Ctx, s.Data))
	if err != nil {
		return err
	} else if a.fields != nil {
		return readRecords(s, a, readTable)
	}
	if s.Frame == nil && listsEdges(a, s.Opts, false) {
		t, err := tableOf(s, a, false)
		if err != nil {
			return err
		} else if t.weight < 0 && s.Opts.Weight != "" && s.Opts.Weight != entry.NoWeights {
			return fault.New("leave out ReadOptions.Weight, or give it a column's number", "the array has no column %q", s.Opts.Weight)
		}
		return t.read(s)
	}
	m := &binaryMatrix{Collector: entry.Collector{Scan: s}}
	if err = m.readDense(a); err == nil {
		s.Declared, err = m.numbered()
	}
	return err
}

const NPYMagic = "\x93NUMPY"

const bufferSize = 64 << 10

// npyItem matches a type: its byte order, its kind and its size.
const npyItem = `['"]([<>|=]?)([A-Za-z])(\d*)['"]`

// The header of a .npy file is a Python dictionary with these three entries.
var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*` + npyItem)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// npyArray hands out the items of a NumPy array in the order in which they are stored. It never
// holds more than a buffer of them, whatever its header claims.
type npyArray struct {
	r         *bufio.Reader
	kind      byte // as in NumPy: 'f', 'i', 'u', 'b' and others
	itemSize  int
	bigEndian bool
	fortran   bool
	shape     []int64
	length    int64
	fields    []*field // of a record array
	buffered  []byte
	item      [16]byte
	err       error // after a failure, all items are zero
}

func damagedArray(format string, args ...any) *fault.Error {
	return fault.New("save the matrix again, with numpy.save or scipy.sparse.save_npz", format, args...)
}

// explainArrayError turns what went wrong in reading an array into a *fault.Error, unless it is the
// caller's reader that failed.
func explainArrayError(err error) error {
	switch {
	case err == nil || errors.As(err, new(textio.SourceError)) || errors.As(err, new(*fault.Error)):
		return err
	case err == io.EOF || err == io.ErrUnexpectedEOF:
		return damagedArray("an array is cut short: it has less data than its header declares")
	}
	return damagedArray("the archive is damaged or cut short (%v)", err)
}

// openArray reads the header of a .npy file.
func openArray(r io.Reader) (*npyArray, error) {
	const maxHeader = 1 << 16
	a := &npyArray{r: bufio.NewReaderSize(r, bufferSize), length: 1}
	start := make([]byte, len(NPYMagic)+2)
	if _, err := io.ReadFull(a.r, start); err != nil {
		return nil, explainArrayError(err)
	}
	version, size := start[len(NPYMagic)], make([]byte, 4)
	if !strings.HasPrefix(string(start), NPYMagic) || version < 1 || version > 3 {
		return nil, damagedArray("this is not a NumPy array of version 1, 2 or 3")
	}
	if _, err := io.ReadFull(a.r, size[:2*min(version, 2)]); err != nil {
		return nil, explainArrayError(err)
	}
	if binary.LittleEndian.Uint32(size) > maxHeader {
		return nil, damagedArray("an array's header is longer than the limit of %d bytes", maxHeader)
	}
	header := make([]byte, binary.LittleEndian.Uint32(size))
	if _, err := io.ReadFull(a.r, header); err != nil {
		return nil, explainArrayError(err)
	}
	if version < 3 {
		return a, a.parseHeader(fromLatin1(header))
	}
	return a, a.parseHeader(string(header))
}

func (a *npyArray) parseHeader(header string) error {
	dtype, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	records := npyRecords.FindStringIndex(header)
	if dtype == nil && records == nil || order == nil || shape == nil {
		return fault.New("save a plain array of real numbers", "the array's header %s is not understood", fault.Excerpt([]byte(header)))
	}
	for _, word := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.ParseInt(word, 10, 64)
		if err != nil || n > 0 && a.length > math.MaxInt64/32/n {
			return damagedArray("the array's shape %s is too large", fault.Excerpt([]byte(shape[1])))
		}
		a.shape, a.length = append(a.shape, n), a.length*n
	}
	if a.fortran = order[1] == "True"; records != nil {
		return a.parseFields(header[records[1]:])
	}
	return a.setType(dtype[1], dtype[2], dtype[3])
}

// setType takes the parts of npyItem.
func (a *npyArray) setType(order, kind, size string) error {
	a.bigEndian, a.kind = order == ">", kind[0]
	if a.itemSize, _ = strconv.Atoi(size); a.kind == 'U' { // counted in characters of UTF-32
		a.itemSize = 4 * min(a.itemSize, bufferSize)
	}
	if a.kind == 'O' {
		return fault.New("save a sparse matrix with scipy.sparse.save_npz, or a dense one as an array of numbers", "the array holds pickled Python objects, which are never loaded")
	}
	return nil
}

// checkNumbers makes sure that the items are of one of the given kinds, and can be decoded.
func (a *npyArray) checkNumbers(kinds string) error {
	sizes := map[byte][]int{'b': {1}, 'i': {1, 2, 4, 8}, 'u': {1, 2, 4, 8}, 'f': {2, 4, 8, 16}}
	switch {
	case a.kind == 'c':
		return fault.New("save its real part or its absolute values", "the matrix is complex, and weights must be real")
	case strings.IndexByte(kinds, a.kind) < 0 || !slices.Contains(sizes[a.kind], a.itemSize):
		return fault.New("save values as float64 and indices as int64", "an array has the type %c%d, which is not supported there", a.kind, a.itemSize)
	}
	return nil
}

func (a *npyArray) isText() bool { return a.kind == 'U' || a.kind == 'S' }

// checkCells makes sure that the items are numbers, or text that fits the buffer.
func (a *npyArray) checkCells() error {
	if a.isText() && a.itemSize > 0 && a.itemSize <= bufferSize {
		return nil
	}
	return a.checkNumbers("fiu")
}

// text returns the next item of an array of text.
func (a *npyArray) text() string {
	if len(a.buffered) < a.itemSize && !a.fill() {
		return ""
	}
	item := a.buffered[:a.itemSize]
	if a.buffered = a.buffered[a.itemSize:]; a.kind == 'S' {
		return strings.TrimRight(string(item), "\x00")
	}
	var text []byte
	for unit := range slices.Chunk(item, 4) {
		r := binary.LittleEndian.Uint32(unit)
		if a.bigEndian {
			r = binary.BigEndian.Uint32(unit)
		}
		text = utf8.AppendRune(text, rune(r))
	}
	return strings.TrimRight(string(text), "\x00")
}

// bits returns the first 8 bytes of the next item, which it leaves in a.item in little-endian order.
func (a *npyArray) bits() uint64 {
	if len(a.buffered) < a.itemSize && !a.fill() {
		a.item = [16]byte{}
		return 0
	}
	item := a.buffered[:a.itemSize]
	a.buffered = a.buffered[a.itemSize:]
	switch {
	case a.bigEndian:
		slices.Reverse(a.item[:copy(a.item[:], item)])
	case len(item) == 8:
		return binary.LittleEndian.Uint64(item)
	case len(item) == 4:
		return uint64(binary.LittleEndian.Uint32(item))
	default:
		copy(a.item[:], item)
	}
	return binary.LittleEndian.Uint64(a.item[:])
}

// fill takes the whole items that the reader has at hand, which must be at least one.
func (a *npyArray) fill() bool {
	if a.err == nil {
		_, err := a.r.Peek(a.itemSize)
		a.err = explainArrayError(err)
	}
	if a.err != nil {
		return false
	}
	a.buffered, _ = a.r.Peek(a.r.Buffered() / a.itemSize * a.itemSize)
	a.r.Discard(len(a.buffered))
	return true
}

// integer returns the next item of an array of integers. One past 2⁶³ comes out negative.
func (a *npyArray) integer() int64 {
	if a.kind == 'u' {
		return int64(a.bits())
	}
	unused := 64 - 8*a.itemSize
	return int64(a.bits()<<unused) >> unused
}

// value returns the next item of an array of numbers.
func (a *npyArray) value() float64 {
	switch {
	case a.kind == 'i':
		return float64(a.integer())
	case a.kind != 'f':
		return float64(a.bits())
	case a.itemSize == 8:
		return math.Float64frombits(a.bits())
	case a.itemSize == 4:
		return float64(math.Float32frombits(uint32(a.bits())))
	case a.itemSize == 2:
		return halfFloat(uint16(a.bits()))
	}
	return a.longDouble()
}

func halfFloat(bits uint16) float64 {
	sign, exp, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exp == 0:
		return sign * math.Ldexp(fraction, -24)
	case exp < 31:
		return sign * math.Ldexp(1024+fraction, exp-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// longDouble reads the padded 80-bit numbers of x86. Other processors give the same name to
// 128-bit numbers, which show by an exponent where x86 has padding, or by a missing leading bit.
func (a *npyArray) longDouble() float64 {
	const bias = 16383
	mantissa := a.bits()
	top, padding := binary.LittleEndian.Uint16(a.item[8:]), int(binary.LittleEndian.Uint16(a.item[14:])&0x7fff)
	w := math.Ldexp(float64(mantissa), int(top&0x7fff)-bias-63)
	isZero := mantissa == 0 && top&0x7fff == 0 && (padding < bias-1024 || padding > bias+1024)
	if !isZero && (mantissa>>63 == 0 || w == 0) {
		a.err, a.buffered = fault.New("save the matrix as float64", "a long double is too small for 64 bits, or is not in the layout of x86"), nil
	}
	return w * (1 - 2*float64(top>>15))
}

// end makes sure that nothing follows the items, which also has a checksum verified.
func (a *npyArray) end() error {
	if a.err != nil {
		return a.err
	}
	if _, err := a.r.Peek(1); len(a.buffered) > 0 || err == nil {
		return damagedArray("an array has more data than its header declares")
	} else if err != io.EOF {
		return explainArrayError(err)
	}
	return nil
}

// npyHeader returns the start of a .npy file, for a shape written as in Python.
func npyHeader(dtype, shape string) []byte {
	const alignment = 64
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", dtype, shape)
	text += strings.Repeat(" ", alignment-1-(len(NPYMagic)+4+len(text))%alignment) + "\n"
	return append(binary.LittleEndian.AppendUint16([]byte(NPYMagic+"\x01\x00"), uint16(len(text))), text...)
}

// WriteColumns writes an array of n rows.
func WriteColumns(j output.Job, n int, columns [][]float64) error {
	if _, err := j.W.Write(npyHeader("<f8", fmt.Sprintf("(%d, %d)", n, len(columns)))); err != nil {
		return err
	}
	return j.Lines(n, len(columns), func(dst []byte, v int) []byte {
		for _, column := range columns {
			dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(column[v]))
		}
		return dst
	})
}
