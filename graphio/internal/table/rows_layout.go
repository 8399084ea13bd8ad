package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// The titles of columns that are no coordinates, as lex.Title spells them or as their last word.
var (
	nameTitles  = strings.Fields("id name names rowname rownames rowid unnamed0 barcode")
	labelTitles = strings.Fields("label labels class classes classlabel target cluster clusters category group species variety type digit outcome")
	// These name the rows only in the first column, and if that counts.
	countTitles = strings.Fields("index idx no nr row 1")
)

func isFractional(field []byte) bool { return bytes.ContainsAny(field, ".,") && lex.IsNumber(field) }

// isEvenlySpaced reports whether the fields are whole numbers that rise by one step, as years do.
func isEvenlySpaced(fields [][]byte) bool {
	var ids []uint64
	for i, field := range fields {
		id, ok := lex.ParseID(field)
		if ids = append(ids, id); !ok || i > 0 && (id <= ids[i-1] || id-ids[i-1] != ids[1]-ids[0]) {
			return false
		}
	}
	return len(ids) > 2 || len(ids) > 0 && ids[0] == 0 && isSequence(fields)
}

// holdsText reports whether a column has at least as many words as numbers.
func holdsText(rows []row, c int) bool {
	words, numbers := 0, 0
	for _, r := range rows {
		if field := r.field(c); isWord(field) {
			words++
		} else if !isVacant(field) && !lex.IsMissing(field) {
			numbers++
		}
	}
	return words > 0 && words >= numbers
}

// findHeader sets the header, the width, and the rows that are left.
func (r *rowReader) findHeader(sh *sheet) {
	first, rest := sh.rows[0], sh.rows[1:]
	// R's write.table has no title for the names of the rows.
	if len(rest) > 0 && r.Opts.Header != "no" && (r.Opts.Header == "yes" || every(lex.Filled(first.fields), isWord) || first.startsQuoted()) &&
		every(rest, func(row row) bool { return row.width() == first.width()+1 }) && distinct(column(rest, 0)) && (counts(rest) || holdsText(rest, 0) || rest[0].startsQuoted()) {
		r.header, r.body = slices.Insert(slices.Clone(first.fields), 0, nil), rest
	} else if r.Opts.Header == "yes" || r.Opts.Header == "" && r.isHeader(first, rest) {
		r.header, r.body = first.fields, rest
	} else if titles, _ := sh.Split(nil, bytes.TrimLeft(sh.comment, "#%")); r.Opts.Header == "" && len(titles) == len(first.fields) &&
		slices.ContainsFunc(titles, isWord) && !slices.ContainsFunc(titles, lex.IsValue) {
		r.header = titles
	}
	r.width = max(first.width(), len(lex.Filled(r.header)))
	for _, row := range r.body {
		if r.width = max(r.width, min(row.width(), len(first.fields))); r.Workbook {
			r.width = max(r.width, row.width())
		}
	}
	if r.header != nil {
		own := make([][]byte, r.width) // reading overwrites the window
		for c := range own {
			own[c] = bytes.Clone(row{fields: r.header}.field(c))
		}
		r.header = own
	}
}

// isHeader reports whether the first row has, above the columns of numbers, a word or a numbering
// that is unlike the rows below.
func (r *rowReader) isHeader(first row, rest []row) bool {
	if len(rest) == 0 {
		return !slices.ContainsFunc(first.fields, lex.IsValue)
	}
	var numeric []int
	for c, field := range first.fields {
		if len(field) > 0 && !holdsText(rest, c) {
			numeric = append(numeric, c)
		}
	}
	numbers := func(r row) (fields [][]byte) {
		for _, c := range numeric {
			fields = append(fields, r.field(c))
		}
		return fields
	}
	top := numbers(first)
	fractions := most(rest, func(r row) bool { return slices.ContainsFunc(numbers(r), isFractional) })
	switch corner := first.fields[0]; {
	case every(top, isWord) && len(top) > 0:
		return true
	case len(corner) == 0 && (isEvenlySpaced(top) || holdsText(rest, 0)), slices.Contains(nameTitles, lex.Title(corner)):
		return true
	case slices.ContainsFunc(top, isWord), len(corner) == 0 && counts(rest) && len(rest) > 1:
	case !isEvenlySpaced(top):
		return false
	case !fractions && len(top) <= 4 || slices.ContainsFunc(rest, func(r row) bool { return isEvenlySpaced(numbers(r)) }):
		if len(top) > 1 && (string(top[0]) == "0" || isWord(corner)) {
			r.Warn(`read line %d as a row; if it is a header, pass ReadOptions{Header: "yes"}`, first.number)
		}
		return false
	}
	r.Warn(`read line %d as a header, though it has numbers; ReadOptions{Header: "no"} reads it as a row`, first.number)
	return true
}

// hasTitle reports whether the title of a column, or its last word, is among the given ones.
func (r *rowReader) hasTitle(c int, known []string) bool {
	if r.header == nil {
		return false
	}
	words := lex.TitleWords(string(r.header[c]))
	return slices.Contains(known, lex.Title(r.header[c])) || len(words) > 1 && slices.Contains(known, words[len(words)-1])
}

// isLabel reports whether a column's title says that it sorts the rows into kinds.
func (r *rowReader) isLabel(c int) bool {
	if r.header == nil {
		return false
	}
	stem := strings.TrimSuffix(strings.TrimSuffix(lex.Title(r.header[c]), "id"), "name")
	isY := stem == "y" && c == r.width-1 && c > 1 && findTitle(r.header, "x") < 0 && !slices.ContainsFunc(column(r.body, c), isFractional)
	return isY || r.hasTitle(c, labelTitles) || slices.Contains(labelTitles, stem)
}

func (r *rowReader) isID(c int) bool {
	if r.header == nil || c > 0 {
		return r.hasTitle(c, nameTitles)
	}
	return len(r.header[0]) == 0 && r.width > 1 || r.hasTitle(0, nameTitles) || string(r.header[0]) != "1" && slices.Contains(countTitles, lex.Title(r.header[0])) && counts(r.body)
}

// titled returns the column that has a title, or -1. A number is a place, and not a title.
func (r *rowReader) titled(name string) int {
	if strings.Trim(name, "0123456789-") == "" {
		return -1
	}
	return findTitle(r.header, name)
}

// findNames sets the column of the names, unless the rows are to be numbered.
func (r *rowReader) findNames(asked func(c int) bool) error {
	r.nameColumn = triplet.NoColumn
	if want := r.Frame.NameColumn; want == frame.NoNames {
		return nil
	} else if want != "" {
		if r.nameColumn = r.titled(want); r.nameColumn < 0 {
			n, _ := strconv.Atoi(want)
			r.nameColumn = n - 1
		}
		if r.nameColumn < 0 || r.nameColumn >= r.width {
			return fault.New("give a title, a number from 1 to "+strconv.Itoa(r.width)+", or none", "there is no column %q for ReadOptions.NameColumn", want)
		}
		return nil
	}
	// A column that is to be a vertex needs more than its title to become the names.
	for c := range r.width {
		if r.isID(c) && !r.isLabel(c) && !asked(c) && (!r.Frame.Transpose || c == 0 || holdsText(r.body, c)) {
			// Only an id, or the first column, is sure to be meant for one row.
			r.nameColumn, r.mayRepeat = c, c > 0 && lex.Title(r.header[c]) != "id"
			if !r.mayRepeat || distinct(column(r.body, c)) {
				return nil
			}
		}
	}
	r.nameColumn, r.mayRepeat = triplet.NoColumn, false
	switch {
	case r.width == 1 || asked(0):
	case holdsText(r.body, 0) && distinct(column(r.body, 0)):
		r.nameColumn, r.mayRepeat = 0, true
	case r.Frame.Transpose && r.holdsDates(0):
		if r.nameColumn = 0; !holdsText(r.body, 0) {
			r.Warn(`read column %s as times, and not as a vertex; ReadOptions{NameColumn: "none"} makes it one`, r.describe(0))
		}
	case len(r.body) < 3 || !counts(r.body):
	case r.header == nil:
		r.nameColumn = 0
		r.Warn(`read the first column as the names of the rows, as it counts up; ReadOptions{NameColumn: "none"} reads it as values`)
	case r.Frame.Columns == "":
		r.Warn(`used column %s, though it counts up; ReadOptions{NameColumn: "1"} makes it the names of the rows`, r.describe(0))
	}
	return nil
}

// chooseColumns sets the column of the names and those of the values, and says what is left out.
func (r *rowReader) chooseColumns() (err error) {
	list := r.Frame.Columns
	all := strings.HasPrefix(list+",", "all,")
	picked, _ := frame.Choose(list, make([]bool, r.width), r.titled)
	if err := r.findNames(func(c int) bool { return slices.Contains(picked, c) && !holdsText(r.body, c) && !all }); err != nil {
		return err
	}
	use, why := make([]bool, r.width), make([]string, r.width)
	for c := range use {
		switch {
		case c == r.nameColumn:
		case holdsText(r.body, c):
			why[c] = "text"
		case r.isLabel(c) || r.isID(c):
			why[c] = "labels or ids"
		case !r.Opts.Bipartite && len(row{fields: r.header}.field(c)) == 0 && len(r.body) > 1 && len(lex.Filled(column(r.body, c))) == 0:
			why[c] = "empty"
		default:
			use[c] = true
		}
	}
	if all && r.nameColumn != triplet.NoColumn {
		list += ",-" + strconv.Itoa(r.nameColumn+1)
	}
	if r.used, err = frame.Choose(list, use, r.titled); err != nil || picked != nil {
		if c := slices.Index(why, "text"); list == "" && c >= 0 {
			fault.Narrow(err).Cause += ": column " + r.describe(c) + " has text such as " + fault.Excerpt(column(r.body, c)[slices.IndexFunc(column(r.body, c), isWord)])
		}
		return err
	}
	for _, reason := range []string{"text", "labels or ids", "empty"} {
		const longest = 10
		var left []string
		for c := range why {
			if why[c] == reason {
				left = append(left, r.describe(c))
			}
		}
		if len(left) > longest {
			left = append(left[:longest], "and "+strconv.Itoa(len(left)-longest)+" more")
		}
		if len(left) > 0 {
			r.Warn("left out %s %s as %s; ReadOptions.Columns picks the columns, and ReadOptions.NameColumn the names", map[bool]string{true: "column", false: "columns"}[len(left) == 1], strings.Join(left, ", "), reason)
		}
	}
	r.warnOfStrays()
	return nil
}

// warnOfStrays points out signs that the columns in use are not all coordinates.
func (r *rowReader) warnOfStrays() {
	if hasKnownEnds(row{fields: r.header}) {
		r.Warn("read each line as a vertex, though the titles are those of an edge list; only " + advice.EdgesAsTable + " reads edges")
	}
	const enoughRows = 20
	if r.header != nil || len(r.body) < enoughRows || len(r.used) < 3 {
		return
	}
	isWhole := func(c int) bool {
		return every(column(r.body, c), func(f []byte) bool { return lex.IsInteger(lex.PlainInteger(f)) })
	}
	if whole := slices.DeleteFunc(slices.Clone(r.used), func(c int) bool { return !isWhole(c) }); len(whole) == 1 && (whole[0] == 0 || whole[0] == r.width-1) {
		r.Warn(`used column %d, though it alone has whole numbers; if they are labels or ids, pass ReadOptions{Columns: "-%[1]d"}`, whole[0]+1)
	}
}
