package matrix

import (
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

// readCoordinates reads a matrix in COO. Its value at a place is the sum of the entries there, so an
// entry that seems to be a negative weight is first added to the others at its place.
func (r *npzReader) readCoordinates() {
	places, sums := r.signedSums()
	repeats := 0
	r.eachCoordinate(r.values, func(row, column int64, x float64) {
		if i, found := slices.BinarySearch(places, r.place(row, column)); found {
			if sums[i].taken {
				repeats++
				return
			}
			x, sums[i].taken = sums[i].value, true
		}
		r.add(row, column, x, true)
	})
	if repeats > 0 {
		r.Scan.Warn("added up %s before judging the sign of the sum, as SciPy does", fault.Count(repeats, "repeated entry", "repeated entries"))
	}
}

// place numbers the places of the matrix. It returns -1 for any outside it.
func (m *binaryMatrix) place(row, column int64) int64 {
	if uint64(row) >= uint64(m.rows) || uint64(column) >= uint64(m.columns) {
		return -1
	}
	return row*m.columns + column
}

type sum struct {
	value float64
	taken bool
}

// signedSums returns the places that have a negative weight, in order, and the sum at each. Most
// matrices have none, which shows from their values alone.
func (r *npzReader) signedSums() (places []int64, sums []sum) {
	const placeBytes = 32 // a sum, and a place in an array that grows
	opts, memory := r.Scan.Opts, new(fault.Budget)
	negative := func(x float64) bool { return x < 0 && !opts.Laplacian || x > 0 && opts.Laplacian }
	if r.Scan.Frame != nil || r.valuesName == "" || !r.hasValue(negative) { // a table adds repeats itself
		return nil, nil
	}
	r.previewCoordinates(func(row, column int64, x float64) {
		if at := r.place(row, column); at >= 0 && negative(x) && (row != column || opts.Bipartite) {
			if places = append(places, at); len(places)%bufferSize == 0 {
				r.fail(memory.Check(placeBytes*int64(len(places)), 0))
			}
		}
	})
	if len(places) == 0 || r.Err != nil {
		return nil, nil
	}
	slices.Sort(places)
	places = slices.Compact(places)
	sums = make([]sum, len(places))
	r.previewCoordinates(func(row, column int64, x float64) {
		if i, found := slices.BinarySearch(places, r.place(row, column)); found {
			sums[i].value += x
		}
	})
	return places, sums
}

// preview returns a reader for a further pass over the arrays, which has a limit of its own.
func (r *npzReader) preview() *npzReader {
	p := *r
	p.layer, p.opened = r.Scan.Limit.Layer(), nil
	return &p
}

// hasValue reports whether some value passes a test. A fault shows again when the entries are read.
func (r *npzReader) hasValue(is func(float64) bool) bool {
	values := r.preview().open(r.valuesName)
	for i := int64(0); i < values.length && values.err == nil; i++ {
		if is(values.value()) {
			return true
		}
	}
	return false
}

func (r *npzReader) previewCoordinates(visit func(row, column int64, x float64)) {
	p := r.preview()
	p.eachCoordinate(p.open(r.valuesName), func(row, column int64, x float64) {
		visit(row, column, x)
		p.fail(r.Err)
	})
	r.fail(p.Err)
}

// eachCoordinate passes on the entries, up to the first failure.
func (r *npzReader) eachCoordinate(values *npyArray, visit func(row, column int64, x float64)) {
	rows, columns := r.openCoordinates(values.length)
	for i := int64(0); i < values.length && r.Err == nil; i++ {
		row, column, x := r.next(rows), r.next(columns), values.value()
		if r.fail(values.err); r.Err == nil {
			visit(row, column, x)
		}
	}
}

// openCoordinates opens the rows and the columns of so many entries: two arrays, or the two rows of one.
func (r *npzReader) openCoordinates(entries int64) (rows, columns *npyArray) {
	if r.members[r.prefix+"row"] != nil || r.members[r.prefix+"coords"] == nil {
		return r.indices("row", entries), r.indices("col", entries)
	}
	columns = r.numbers("coords", "iu", 2)
	if !slices.Equal(columns.shape, []int64{2, entries}) {
		r.fail(damagedArray(`the array "coords" is not 2 by %d, as its values call for`, entries))
	}
	if columns.fortran {
		return columns, columns
	}
	for i := int64(0); i < entries && r.Err == nil; i++ {
		r.next(columns)
	}
	return r.preview().open(r.prefix + "coords"), columns
}
