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
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// The titles of columns that are no coordinates, as lex.Title spells them or as their last word.
var (
	nameTitles  = strings.Fields("id name names rowname rownames rowid unnamed0 barcode")
	labelTitles = strings.Fields("label labels class classes classlabel target cluster clusters category group species variety type digit outcome")
	// Beside a chromosome, these say where a gene is, and are no samples.
	chromosomeTitles, placeTitles = strings.Fields("chr chrom chromosome seqname seqnames"), strings.Fields("start end stop length width pos position")
	// Above two columns of ids, these make a list of who has what.
	holdingTitles = strings.Fields("rating score stars plays quantity")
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

// follow sets the header, the width, and the rows that are left.
func (r *rowReader) follow(sh *sheet, h heading) {
	h.warn(r.Scanner)
	first := sh.rows[0]
	r.body, r.width = h.body, max(first.width(), len(lex.Filled(h.header)))
	for _, row := range r.body {
		if r.width = max(r.width, min(row.width(), len(first.fields))); r.Workbook {
			r.width = max(r.width, row.width())
		}
	}
	for c := 0; h.header != nil && c < r.width; c++ { // reading overwrites the window
		r.header = append(r.header, bytes.Clone(row{fields: h.header}.field(c)))
	}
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
	genes := slices.ContainsFunc(titles(r.header), func(title string) bool { return slices.Contains(chromosomeTitles, title) })
	isPlace := func(c int) bool { return r.hasTitle(c, placeTitles) || r.hasTitle(c, chromosomeTitles) }
	for c := range use {
		switch {
		case c != r.nameColumn && genes && isPlace(c) && !isPlace(r.width-1) && !holdsText(r.body, c):
			why[c] = "places"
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
	for _, reason := range []string{"text", "labels or ids", "places", "empty"} {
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
	if r.listsHoldings() {
		r.Warn("read each line as a vertex; if it says how much the first column has of the second, pass ReadOptions{Bipartite: true}")
	}
	const enoughRows = 20
	if r.header != nil || len(r.body) < enoughRows || len(r.used) < 3 {
		return
	}
	isWhole := func(c int) bool {
		return every(column(r.body, c), func(f []byte) bool { return phrase.IsInteger(lex.PlainInteger(f)) })
	}
	if whole := slices.DeleteFunc(slices.Clone(r.used), func(c int) bool { return !isWhole(c) }); len(whole) == 1 && (whole[0] == 0 || whole[0] == r.width-1) {
		r.Warn(`used column %d, though it alone has whole numbers; if they are labels or ids, pass ReadOptions{Columns: "-%[1]d"}`, whole[0]+1)
	}
}

// listsHoldings reports whether the rows look like triples of a user, an item and a rating: whole numbers that come again,
// but not in the same pair, and then a column with such a title.
func (r *rowReader) listsHoldings() bool {
	if r.width < 3 || r.Opts.Bipartite || !r.hasTitle(2, holdingTitles) && !r.hasTitle(2, lex.WeightTitles) {
		return false
	}
	var pairs [][]byte
	for _, row := range r.body {
		if pairs = append(pairs, bytes.Join([][]byte{row.field(0), row.field(1)}, []byte{0})); isFractional(row.field(0)) || isFractional(row.field(1)) {
			return false
		}
	}
	return distinct(pairs) && !distinct(column(r.body, 0))
}
