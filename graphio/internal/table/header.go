package table

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// A kind is what the rows of a table are taken for. That bears on its header, as a row of words may be an edge but is no point.
type kind int

const (
	edgeRows   kind = 1 << iota
	matrixRows      // of a square or two-sided matrix
	pointRows
	valueRows // for the vertices of a graph that is known
	anyRows   = edgeRows | matrixRows | pointRows | valueRows
)

// A heading is what stands above the data of a sheet.
type heading struct {
	header [][]byte // a title for each column, or nil
	body   []row    // the first rows of data
	above  int      // the last line that is no data
	line   int      // of the header, or 0 if it has no row

	commented bool   // the header is the comment above the rows
	indexed   bool   // the first column has no title, as the index of pandas or R has none
	doubt     string // a warning, for the line of the first row
}

func (h heading) inRow() bool { return h.line > 0 }

// warn says what is in doubt. Only the reader that follows the heading calls it.
func (h heading) warn(s *entry.Scanner) {
	if h.doubt != "" {
		s.Warn(h.doubt, cmp.Or(h.line, h.above+1))
	}
}

// A verdict is what a rule says of the first row.
type verdict int

const (
	unsaid verdict = iota
	isData
	likelyData
	likelyHeader
	isHeader
)

func headerIf(holds bool) verdict {
	if holds {
		return isHeader
	}
	return unsaid
}

// top is the first row of a sheet, with what the rules judge it by.
type top struct {
	*sheet
	kind     kind
	opts     *entry.Options
	vertices *naming.List // for valueRows
	first    row
	body     []row
	numeric  []int // for pointRows, the columns that the first row fills and that do not hold text
}

// headerRules are tried in order, and the first that says anything holds. Failing all, the first row is data.
var headerRules = []struct {
	kinds kind
	rule  func(top) verdict
}{
	{anyRows, top.asTheOptionSays},
	{anyRows, top.withoutACorner},
	{anyRows, top.withAnEmptyCorner},
	{edgeRows, top.namingTheColumnsAskedFor},
	{edgeRows, top.withAValueAmongEdges},
	{edgeRows, top.withTitlesOfEdges},
	{anyRows, top.withWordsAboveNumbers},
	{pointRows | valueRows, top.withATitleForNames},
	{matrixRows, top.namingTheNextRow},
	{matrixRows | pointRows, top.numberingTheColumns},
}

// findHeading is the one place that tells a header from data. The sheet must have a row.
func (sh *sheet) findHeading(k kind, opts *entry.Options, vertices *naming.List) heading {
	t, said := top{sh, k, opts, vertices, sh.rows[0], sh.rows[1:], nil}, unsaid
	for c, field := range t.first.fields {
		if k == pointRows && len(field) > 0 && !holdsText(t.body, c) {
			t.numeric = append(t.numeric, c)
		}
	}
	for _, r := range headerRules {
		if said == unsaid && r.kinds&k != 0 {
			said = r.rule(t)
		}
	}
	h := heading{body: sh.rows, above: t.first.number - 1}
	if said >= likelyHeader {
		if h = (heading{header: t.first.fields, body: t.body, above: t.first.last, line: t.first.number}); t.withoutACorner() == isHeader {
			h.header = slices.Insert(slices.Clone(h.header), 0, nil)
		}
	} else if h.header = t.inTheComment(); h.header != nil {
		h.commented = true
	}
	h.indexed = len(h.header) > 1 && (len(h.header[0]) == 0 || lex.Title(h.header[0]) == "unnamed0")
	h.doubt = map[verdict]string{
		likelyData:   `read line %d as a row; if it is a header, pass ReadOptions{Header: "yes"}`,
		likelyHeader: `read line %d as a header, though it has numbers or a vertex's name; ReadOptions{Header: "no"} reads it as a row`,
	}[said]
	return h
}

func (t top) asTheOptionSays() verdict {
	return map[string]verdict{"yes": isHeader, "no": isData}[t.opts.Header]
}

// withoutACorner is R's write.table, which has no title for the names of the rows. Among edges that could also be a
// header that lacks its last title, or rows with decimal commas.
func (t top) withoutACorner() verdict {
	longer := func(r row) bool { return r.width() == t.first.width()+1 }
	if t.kind == edgeRows {
		longer = func(r row) bool { return len(r.fields) == len(t.first.fields)+1 }
	}
	words := !slices.ContainsFunc(t.first.fields, lex.IsValue)
	switch {
	case len(t.body) == 0:
	case t.kind == matrixRows:
		return headerIf(most(t.body, longer))
	case !every(t.body, longer) || !distinct(column(t.body, 0)):
	case t.kind == edgeRows:
		return headerIf(words && (t.first.startsQuoted() && every(t.body, row.startsQuoted) || t.Sep != ',' && len(t.first.fields) > 2 && counts(t.body)))
	case words || t.first.startsQuoted() || t.opts.Header == "yes":
		return headerIf(t.kind == valueRows || counts(t.body) || holdsText(t.body, 0) || t.body[0].startsQuoted())
	}
	return unsaid
}

// withAnEmptyCorner is above the index of pandas and R. But a point may lack its first value, and a matrix its diagonal.
func (t top) withAnEmptyCorner() verdict {
	first, body := lex.Filled(t.first.fields), t.body
	switch {
	case len(first[0]) > 0:
	case t.kind == valueRows:
		return isHeader
	case len(body) == 0:
	case t.kind == edgeRows:
		return headerIf(len(t.first.fields) > 2 && len(body[0].field(0)) > 0)
	case t.kind == matrixRows:
		named := most(body, func(r row) bool { return isWord(r.field(0)) })
		return headerIf(mayBeNames(first[1:], body) && most(body, func(r row) bool { return len(r.field(0)) > 0 && (len(r.fields) >= len(first) || named) }))
	case every(first[1:], isWord) || isEvenlySpaced(t.numbers(t.first)) || holdsText(body, 0):
		return isHeader
	case counts(body) && len(body) > 1:
		return likelyHeader
	}
	return unsaid
}

func (t top) namingTheColumnsAskedFor() verdict { return headerIf(namesColumnsOf(t.opts, t.first)) }

// withAValueAmongEdges is an edge; but a year may title a column, and pandas numbers the columns that have no titles.
func (t top) withAValueAmongEdges() verdict {
	if !slices.ContainsFunc(t.first.fields, lex.IsValue) {
		return unsaid
	}
	named := len(t.body) > 0 && every(t.body, func(r row) bool { return !lex.IsValue(r.field(0)) && !lex.IsValue(r.field(1)) })
	return max(isData, headerIf(hasKnownEnds(t.first) && t.first.width() > 3 && !recurs(t.first, t.body) ||
		(t.Sep == ',' || t.Sep == ';') && named && string(t.first.fields[0]) == "0" && isSequence(t.first.fields)))
}

func (t top) withTitlesOfEdges() verdict {
	names, wide := titles(t.first.fields), t.first.width() > 2
	return headerIf(hasKnownEnds(t.first) && (wide || !recurs(t.first, t.body)) ||
		wide && findTwins(names) != nil && (isNumeric(t.body, 0) || isNumeric(t.body, 1)) ||
		slices.ContainsFunc(names[min(2, len(names)):], func(name string) bool { return slices.Contains(lex.WeightTitles, name) }))
}

func (t top) numbers(r row) (fields [][]byte) {
	for _, c := range t.numeric {
		fields = append(fields, r.field(c))
	}
	return fields
}

func (t top) isVertex(field []byte) bool {
	_, ok := findVertex(t.vertices, field)
	return ok
}

func (t top) withWordsAboveNumbers() verdict {
	first, body := t.first, t.body
	switch others := lex.Filled(first.fields[1:]); t.kind {
	case matrixRows:
		return headerIf(slices.ContainsFunc(others, isWord))
	case edgeRows: // an end may be a word, unless all others are numbers
		numbered := func(r row) bool {
			return lex.IsValue(r.field(0)) && lex.IsValue(r.field(1)) || slices.EqualFunc(r.fields, first.fields, bytes.Equal)
		}
		for c := 2; c < len(first.fields); c++ {
			if len(first.fields[c]) > 0 && isNumeric(body, c) {
				return isHeader
			}
		}
		return headerIf(every(body, numbered) && slices.ContainsFunc(body, func(r row) bool { return lex.IsValue(r.field(0)) }))
	case valueRows:
		known, words := t.isVertex(first.field(0)), len(others) > 0 && every(others, isWord)
		if known && words {
			return likelyHeader
		}
		return headerIf(words || !known && isWord(first.field(0)) && (len(others) == 0 || slices.ContainsFunc(others, isWord)))
	}
	switch above := t.numbers(first); {
	case len(body) == 0:
		return max(isData, headerIf(!slices.ContainsFunc(first.fields, lex.IsValue)))
	case len(above) > 0 && every(above, isWord):
		return isHeader
	case slices.ContainsFunc(above, isWord):
		return max(likelyHeader, t.withATitleForNames())
	}
	return unsaid
}

func (t top) withATitleForNames() verdict {
	corner := t.first.field(0)
	if t.kind == valueRows {
		return headerIf(!t.isVertex(corner) && isVertexTitle(corner))
	}
	return headerIf(slices.Contains(nameTitles, lex.Title(corner)))
}

func (t top) namingTheNextRow() verdict {
	return headerIf(isWord(t.first.field(0)) && len(t.body) > 0 && bytes.Equal(t.body[0].field(0), t.first.field(1)))
}

// isNumbered reports that pandas has numbered a matrix's columns, which leaves one row too many.
func (t top) isNumbered() bool {
	width := t.first.width()
	return isSequence(lex.Filled(t.first.fields)) && (len(t.body) == width || t.opts.Bipartite && width > 3 || !t.all && width >= textio.SampleLines)
}

// numberingTheColumns is a row of years, times, wavelengths or pandas' numbers: they rise or fall, and the rows below are unlike them.
func (t top) numberingTheColumns() verdict {
	if t.kind == matrixRows {
		return headerIf(t.isNumbered())
	}
	const (
		firstYear, lastYear = 1800, 2200
		byChance            = 4  // so many numbers of a row may well be in order
		apart               = 10 // times the largest value below
	)
	above, corner := t.numbers(t.first), t.first.field(0)
	var below [][]float64
	fractions, evenRow, wholeRow := 0, false, false
	for _, r := range t.body {
		fields := t.numbers(r)
		if below, evenRow = append(below, valuesOf(fields)), evenRow || isEvenlySpaced(fields); slices.ContainsFunc(fields, isFractional) {
			fractions++
		} else {
			wholeRow = true
		}
	}
	values, all := valuesOf(above), slices.Concat(below...)
	isYear := func(x float64) bool { return x >= firstYear && x <= lastYear && x == math.Trunc(x) }
	whole, fractional := !slices.ContainsFunc(above, isFractional), 2*fractions > len(t.body)
	far := len(values) > 2 && every(all, func(x float64) bool { return !(apart*math.Abs(x) > slices.Min(values)) })
	switch even := isEvenlySpaced(above); {
	case !even && (len(values) < 2 || len(t.body) < 2 || !isMonotone(values)):
	case even && !evenRow && (fractional || len(above) > byChance),
		len(values) > 1 && every(values, isYear) && !slices.ContainsFunc(below, func(row []float64) bool { return every(row, isYear) }),
		len(values) > byChance && whole && !wholeRow,
		len(values) > byChance && far:
		return likelyHeader
	case even && len(above) > 1 && (string(above[0]) == "0" || isWord(corner)),
		whole && !wholeRow && isWord(corner), far, len(values) > byChance && !slices.ContainsFunc(below, isMonotone):
		return likelyData
	}
	return unsaid
}

// valuesOf has NaN for a field that is no plain number.
func valuesOf(fields [][]byte) (values []float64) {
	for _, field := range fields {
		x, err := strconv.ParseFloat(strings.Replace(string(field), ",", ".", 1), 64)
		if values = append(values, x); err != nil {
			values[len(values)-1] = math.NaN()
		}
	}
	return values
}

// isMonotone reports whether the values only rise or only fall.
func isMonotone(values []float64) bool {
	for i := 1; i < len(values); i++ {
		if !((values[i]-values[i-1])*(values[1]-values[0]) > 0) {
			return false
		}
	}
	return true
}

// recurs reports whether other rows start with names that first has, or has but for their numbers.
// It is then an edge, such as "node1 node2", and not a header.
func recurs(first row, body []row) bool {
	stem := func(field []byte) string { return string(bytes.TrimRight(field, "0123456789")) }
	names := []string{stem(first.field(0)), stem(first.field(1))}
	return slices.ContainsFunc(body, func(r row) bool {
		return !slices.EqualFunc(r.fields, first.fields, bytes.Equal) && (slices.Contains(names, stem(r.field(0))) || slices.Contains(names, stem(r.field(1))))
	})
}

// inTheComment returns the titles in the comment above the rows, as NumPy and SNAP write them, or nil if it holds none.
func (t top) inTheComment() [][]byte {
	if len(t.comments) == 0 || t.opts.Header == "no" || t.kind == matrixRows {
		return nil
	}
	fields, _ := t.Split(nil, bytes.TrimLeft(t.comments[len(t.comments)-1], "#%"))
	r := row{fields: fields}
	switch {
	case len(fields) != len(t.first.fields):
	case t.kind != edgeRows:
		if slices.ContainsFunc(fields, isWord) && !slices.ContainsFunc(fields, lex.IsValue) && (t.kind == pointRows || isVertexTitle(fields[0])) {
			return fields
		}
	case namesColumnsOf(t.opts, r):
		return fields
	case hasKnownEnds(r): // prose such as "from A to" is no header, so the ends must be side by side
		if tail, head, _ := findEnds(titles(fields), endTitles); tail == head-1 || tail == head+1 {
			return fields
		}
	case t.isTitledBy(r):
		return fields
	}
	return nil
}

// commentedHeader returns the titles of an edge list that are in a comment, if any.
func (sh *sheet) commentedHeader(opts *entry.Options) [][]byte {
	return top{sheet: sh, kind: edgeRows, opts: opts, first: sh.rows[0]}.inTheComment()
}

// isTitledBy reports whether the words of a comment are titles and no prose: they have twins, or
// above numbers they have a tab or a title that says what the weights are.
func (sh *sheet) isTitledBy(comment row) bool {
	if slices.ContainsFunc(comment.fields, lex.IsValue) {
		return false
	}
	names := titles(comment.fields)
	for c := 2; c < len(names); c++ {
		telling := lex.MeansLength(names[c]) || len(names) > 3 && slices.Contains(lex.WeightTitles, names[c])
		if (telling || sh.Sep == '\t' && len(names) > 3) && isNumeric(sh.rows, c) {
			return true
		}
	}
	return len(names) > 2 && findTwins(names) != nil
}
