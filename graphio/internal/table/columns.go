package table

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// A layout is a table whose columns are being worked out from a sheet.
type layout struct {
	*triplet.Table
	opts   *entry.Options
	warn   func(format string, args ...any)
	header [][]byte // nil if there is none
	titles []string
	body   []row
	line   int // of the header, or else of the first row
	width  int
}

// findLayout returns the table that a sheet with rows starts, and the last line above its data.
func findLayout(sh *sheet, s *entry.Scanner) (_ *triplet.Table, above int, err *fault.Error) {
	first, opts := sh.rows[0], s.Opts
	h := sh.findHeading(edgeRows, opts, nil)
	l := &layout{Table: &triplet.Table{Dialect: sh.Dialect, Tail: triplet.NoColumn, Head: triplet.NoColumn, Weight: triplet.NoColumn},
		opts: opts, warn: s.Warn, header: h.header, body: h.body, line: first.number}
	if h.inRow() {
		l.Guarded = string(textio.Trim(first.raw)) == lex.CSVHeader
	}
	l.titles, l.width = titles(l.header), len(l.header)
	if l.header == nil {
		l.width = first.width()
		for _, r := range l.body {
			l.width = max(l.width, min(r.width(), len(first.fields)))
		}
	}

	if err = l.findEnds(sh); err == nil && !sh.dicts {
		err = l.findWeight(sh)
	}
	if err != nil {
		err.Line = l.line
		return nil, 0, err
	}
	l.setWidths(sh)
	if h.inRow() && !sh.dicts {
		l.Repeat = [2]string{string(l.header[l.Tail]), string(l.header[l.Head])}
	}
	if sh.dicts && opts.Weight != entry.NoWeights {
		if l.Attribute = cmp.Or(opts.Weight, sh.weightKey); opts.Weight == "" && l.Attribute != "weight" {
			s.Warn(`read the key %q as the weights; ReadOptions.Weight picks another, and ReadOptions{Weight: "none"} ignores it`, l.Attribute)
		}
	}
	l.Dicts, l.Bipartite = sh.dicts, sh.konect == "bip" || opts.Bipartite
	s.Taken.Source, s.Taken.Target, s.Taken.Weight = l.name(l.Tail), l.name(l.Head), cmp.Or(l.Attribute, l.name(l.Weight))
	if l.Weight != triplet.NoColumn {
		l.Marks = sh.findMarks(opts, l.Weight, l.Weight)
	}
	isWhole := func(f []byte) bool { return phrase.IsInteger(lex.PlainInteger(f)) || lex.IsMissing(f) }
	l.Whole = every(l.body, func(r row) bool { return r.width() == 1 || isWhole(r.field(l.Tail)) && isWhole(r.field(l.Head)) })
	l.Lone = l.header == nil && !sh.dicts && l.width <= 3 && l.Tail == 0 && l.Head == 1
	l.Titles = l.header
	sh.countLookalikes(s, h, l.IsLookalike)
	return l.Table, h.above, nil
}

// name returns the title of a column, or else its number.
func (l *layout) name(column int) string {
	if column == triplet.NoColumn {
		return ""
	}
	return cmp.Or(string(row{fields: l.header}.field(column)), strconv.Itoa(column+1))
}

// setWidths says how many fields a row may have. Rows of a changing width are the sign of an
// adjacency list, of decimal commas, or of names that hold the separator.
func (l *layout) setWidths(sh *sheet) {
	needed := max(l.Tail, l.Head, l.Weight) + 1
	l.MinFields, l.MaxFields = needed, max(l.width, needed)
	switch {
	case sh.dicts && l.opts.Source+l.opts.Target == "" && !every(sh.rows[0].fields, phrase.IsInteger[[]byte]):
		l.MaxFields = needed
	case l.header != nil:
	case sh.konect != "" && l.width > 2, l.opts.Weight != "":
		l.MaxFields = lex.MaxFields
	case l.width > needed:
		l.MinFields, l.MaxFields = max(needed, sh.rows[0].width()), len(sh.rows[0].fields)
	case l.Weight != triplet.NoColumn:
		l.MaxFields = max(l.MaxFields, len(sh.rows[0].fields))
	}
}

// column returns the column that the value of an option stands for, or NoColumn if that is empty.
func (l *layout) column(option, value string) (int, *fault.Error) {
	if value == "" {
		return triplet.NoColumn, nil
	}
	if c := findTitle(l.header, value); c >= 0 && (!phrase.IsInteger(value) || !isSequence(lex.Filled(l.header[min(1, len(l.header)-1):]))) {
		return c, nil
	}
	if n, err := strconv.Atoi(value); err == nil && n >= 1 && n <= l.width {
		return n - 1, nil
	}
	wayOut := "give a number from 1 to " + strconv.Itoa(l.width)
	if l.header != nil {
		wayOut += ", or one of " + l.list(func(c int) bool { return len(l.header[c]) > 0 })
	}
	return 0, fault.New(wayOut, "there is no column %q for %s", value, option)
}

// findTitle returns the field that is name, or else that is name as a title, or -1.
func findTitle(fields [][]byte, name string) int {
	c := slices.IndexFunc(fields, func(f []byte) bool { return string(f) == name })
	if want := lex.Title([]byte(name)); c < 0 && want != "" && !phrase.IsInteger(name) {
		c = slices.Index(titles(fields), want)
	}
	return c
}

// namesColumnsOf reports whether the options name columns by title, and r has them all.
func namesColumnsOf(o *entry.Options, r row) (ok bool) {
	for _, name := range []string{o.Source, o.Target, o.Weight} {
		if name != "" && name != entry.NoWeights && !phrase.IsInteger(name) {
			if ok = findTitle(r.fields, name) >= 0; !ok {
				break
			}
		}
	}
	return ok
}

// list spells the first few titles of the wanted columns.
func (l *layout) list(want func(column int) bool) string {
	const longest = 10
	var list []string
	for c := 0; c < len(l.header) && len(list) < longest; c++ {
		if want(c) {
			list = append(list, fault.Excerpt(l.header[c]))
		}
	}
	return strings.Join(list, ", ")
}

func (l *layout) isFree(column int) bool {
	return column != l.Tail && column != l.Head && column != l.Weight
}

// findEnds sets the columns that the options name, and then the ends.
func (l *layout) findEnds(sh *sheet) (err *fault.Error) {
	if l.Tail, err = l.column("ReadOptions.Source", l.opts.Source); err != nil {
		return err
	}
	if l.Head, err = l.column("ReadOptions.Target", l.opts.Target); err != nil {
		return err
	}
	if l.opts.Weight != entry.NoWeights && !sh.dicts {
		if l.Weight, err = l.column("ReadOptions.Weight", l.opts.Weight); err != nil {
			return err
		}
	}
	if l.Tail != triplet.NoColumn && (l.Tail == l.Head || l.Tail == l.Weight) || l.Head != triplet.NoColumn && l.Head == l.Weight {
		return fault.New("give ReadOptions.Source, ReadOptions.Target and ReadOptions.Weight a column each", "one column is named twice")
	}
	if l.Tail != triplet.NoColumn && l.Head != triplet.NoColumn {
		return nil
	}

	tail, head, known := findEnds(l.titles, anyEndTitles)
	before := 0
	twins := findTwins(l.titles)
	guessed := twins == nil
	if guessed {
		twins = findLongTwins(l.header)
	}
	twins = slices.DeleteFunc(twins, func(pair [2]int) bool { return !l.mayBeEnd(pair[0]) || !l.mayBeEnd(pair[1]) })
	if !known && len(twins) > 0 {
		// Twin numbers that come after two other possible ends are more likely to be data.
		tail, head = twins[0][0], twins[0][1]
		for c := range min(tail, head) {
			if l.mayBeEnd(c) && !slices.Contains(indexTitles, l.titles[c]) {
				before++
			}
		}
		known = before < 2 || !guessed && !isNumeric(l.body, tail)
	}
	candidates := []int{tail, head}
	if !known {
		start, err := l.skipIndex(sh)
		if candidates = nil; err != nil {
			return err
		}
		for c := start; c < start+l.width+3; c++ {
			if c >= len(l.titles) || l.width < 3 || !slices.Contains(lex.WeightTitles[:3], l.titles[c]) {
				candidates = append(candidates, c)
			}
		}
	}
	for _, end := range []*int{&l.Tail, &l.Head} {
		if i := slices.IndexFunc(candidates, l.isFree); *end == triplet.NoColumn && i >= 0 {
			*end = candidates[i]
		}
	}
	switch {
	case min(l.Tail, l.Head) == triplet.NoColumn || l.header != nil && max(l.Tail, l.Head) >= l.width:
		return fault.New("name them with ReadOptions.Source and ReadOptions.Target, or the separator with ReadOptions.Separator", "the header has no two columns for the ends of the edges")
	case known && slices.Contains(l.titles[max(tail, head)+1:], l.titles[tail]):
		return fault.New("pick the columns by number with ReadOptions.Source and ReadOptions.Target", "two columns are titled %s", fault.Excerpt(l.header[tail]))
	case l.header != nil && (!known || guessed && len(twins) > 0 && twins[0] == [2]int{l.Tail, l.Head}):
		l.warn(`read line %d as a header, and the columns %s and %s as the ends of the edges; ReadOptions{Header: "no"}, ReadOptions.Source and ReadOptions.Target say otherwise`,
			l.line, fault.Excerpt(l.header[l.Tail]), fault.Excerpt(l.header[l.Head]))
	case l.header == nil && l.opts.Header == "" && mayBeHeader(sh):
		l.warn(`read line %d, %s, as an edge; if it is a header, pass ReadOptions{Header: "yes"}`, l.line, fault.Excerpt(textio.Trim(sh.rows[0].raw)))
	case before >= 2:
		l.warn("read the columns %q and %q as the ends of the edges; ReadOptions.Source and ReadOptions.Target pick others, such as %s",
			l.name(l.Tail), l.name(l.Head), l.list(func(c int) bool { return c < tail && l.mayBeEnd(c) }))
	}
	for _, pair := range twins {
		if l.isFree(pair[0]) && l.isFree(pair[1]) {
			l.warn("the columns %q and %q could also be the ends; ReadOptions.Source and ReadOptions.Target pick them", l.name(pair[0]), l.name(pair[1]))
			break
		}
	}
	return nil
}

// mayBeEnd reports whether neither the title of a column nor a fraction in it rules out vertices.
func (l *layout) mayBeEnd(c int) bool {
	isFraction := func(f []byte) bool { return bytes.IndexByte(lex.PlainInteger(f), '.') >= 0 && lex.IsFloat(f) }
	return !isMeasure(l.titles[c]) && !most(l.body, func(r row) bool { return isFraction(r.field(c)) })
}

// skipIndex returns the first column that is no index, in a table whose ends have no known titles.
func (l *layout) skipIndex(sh *sheet) (start int, _ *fault.Error) {
	if l.header != nil {
		for start < l.width-2 && (l.titles[start] == "" || l.titles[start] == "unnamed0" ||
			start == 0 && slices.Contains(indexTitles, l.titles[0]) && counts(l.body) && (l.width > 3 || !isNumeric(l.body, 2))) {
			start++
		}
		return start, nil
	}
	for start < l.width-2 && every(l.body, func(r row) bool { return len(r.field(start)) == 0 }) {
		start++ // a spreadsheet's empty margin
	}
	if l.width < 3 || len(l.body) < 2 || !counts(l.body) || sh.konect != "" || l.Tail != triplet.NoColumn || l.Head != triplet.NoColumn {
		return start, nil
	}
	if !isNumeric(l.body, 1) && !isNumeric(l.body, 2) {
		l.warn(`read the first column as row numbers; ReadOptions{Source: "1"} makes it an end of the edges`)
		return 1, nil
	}
	isPath := bytes.Equal(l.body[0].field(1), l.body[1].field(0)) && (len(l.body) < 3 || bytes.Equal(l.body[1].field(1), l.body[2].field(0)))
	if l.width > 3 && len(l.body) > 2 && !isPath {
		return 0, fault.New(`pass ReadOptions{Source: "2", Target: "3"} if it is, or else ReadOptions{Source: "1", Target: "2"}`, "the first column counts up, so it may be an index and not an end of the edges")
	}
	return 0, nil
}

// findWeight sets the column of the weights, unless the options have.
func (l *layout) findWeight(sh *sheet) *fault.Error {
	switch {
	case l.opts.Weight != "":
	case l.header != nil:
		return l.findTitledWeight()
	case max(l.Tail, l.Head)+2 < l.width && l.Tail != l.Head-1 && l.Tail != l.Head+1:
		l.warn("read the edges without weights, as other columns stand between and after the ends; ReadOptions.Weight picks one by its number")
	case max(l.Tail, l.Head)+1 < l.width:
		l.Weight = max(l.Tail, l.Head) + 1
		if l.Weight+1 < l.width && sh.konect == "" {
			l.warn("read columns %d, %d and %d of %d as source, target and weight; ReadOptions.Source, ReadOptions.Target and ReadOptions.Weight pick others", l.Tail+1, l.Head+1, l.Weight+1, l.width)
		} else if every(column(l.body, l.Weight), isTime) {
			l.warn(`read column %d as the weights, though it looks like times; ReadOptions{Weight: "none"} ignores it`, l.Weight+1)
		}
	}
	return nil
}

// findTitledWeight takes the column with the best title, or else the only one of numbers.
func (l *layout) findTitledWeight() *fault.Error {
	if err := l.findWeightByTitle(); err != nil {
		return err
	}
	var found []int
	for c, title := range l.titles {
		words := lex.TitleWords(l.name(c))
		isID := c == 0 && counts(l.body) || len(words) > 1 && words[len(words)-1] == "id"
		if l.isFree(c) && !isID && !slices.Contains(lex.NonWeightTitles, title) && isNumeric(l.body, c) {
			found = append(found, c)
		}
	}
	// Those that sound like weights come first, so that a long list does not hide them.
	sounds := func(c int) bool { return lex.SoundsLikeWeight(l.name(c)) }
	others := l.list(func(c int) bool { return slices.Contains(found, c) && sounds(c) })
	if l.Weight == triplet.NoColumn || !slices.Contains(lex.WeightTitles[:3], l.titles[l.Weight]) {
		others = strings.Trim(others+", "+l.list(func(c int) bool { return slices.Contains(found, c) && !sounds(c) }), ", ")
	}
	worded := l.list(func(c int) bool { return l.isFree(c) && slices.Contains(lex.WeightTitles, l.titles[c]) })
	switch time := slices.Index(l.titles, "time"); {
	case others == "" && l.Weight == triplet.NoColumn && worded != "":
		l.warn("every edge has weight 1, as the column %s holds text; ReadOptions.Weight takes it all the same, and names the first fault", worded)
	case others == "" && l.Weight == triplet.NoColumn && time >= 0 && l.isFree(time) && len(l.body) > 0 && isNumeric(l.body, time):
		l.warn("every edge has weight 1, as the column %q may say when and not how long; ReadOptions.Weight takes it all the same", l.name(time))
	case others == "":
	case l.Weight != triplet.NoColumn:
		l.warn("read the column %s as the weights; ReadOptions.Weight picks another, such as %s", fault.Excerpt(l.header[l.Weight]), others)
	case len(found) > 1:
		l.warn(`no column is titled "weight", so every edge has weight 1; ReadOptions.Weight picks one of %s`, others)
	case l.isFlag(found[0]):
		l.warn("every edge has weight 1, as the column %s only says yes or no; ReadOptions.Weight takes it all the same", others)
	case len(l.body) > 0 && every(column(l.body, found[0]), isTime):
		l.Weight = found[0]
		l.warn(`read the column %s as the weights, though it looks like times; ReadOptions{Weight: "none"} ignores it`, others)
	default:
		l.Weight = found[0]
		l.warn(`read the column %s as the weights; ReadOptions{Weight: "none"} ignores it`, others)
	}
	return nil
}

func (l *layout) findWeightByTitle() *fault.Error {
	for rank, want := range lex.WeightTitles {
		for c, name := range l.titles {
			if name != want || !l.isFree(c) || rank > 0 && len(l.body) > 0 && !isNumeric(l.body, c) {
				continue
			}
			if l.Weight != triplet.NoColumn {
				return fault.New("pick one by its number with ReadOptions.Weight", "two columns are titled %s", fault.Excerpt(l.header[c]))
			}
			l.Weight = c
		}
		if l.Weight != triplet.NoColumn {
			break
		}
	}
	return nil
}

// isFlag reports whether a column holds truth values, or 0 and 1. Ones alone could be counts.
func (l *layout) isFlag(c int) bool {
	fields, words := column(l.body, c), lex.TitleWords(l.name(c))
	isOne := func(f []byte) bool { return string(lex.PlainInteger(f)) == "1" }
	return every(fields, func(f []byte) bool { return isOne(f) || string(lex.PlainInteger(f)) == "0" || lex.IsTruth(f) }) &&
		(!every(fields, isOne) || slices.Contains(words, "is") || slices.Contains(words, "has"))
}

// mayBeHeader reports whether the first row, which is read as an edge, is unlike those below it.
func mayBeHeader(sh *sheet) bool {
	first, body := sh.rows[0], sh.rows[1:]
	if len(body) == 0 {
		return false
	}
	if lex.IsValue(first.field(0)) || lex.IsValue(first.field(1)) {
		// pandas numbers the columns that have no titles.
		const enough = 5
		unlike := func(r row) bool {
			return !lex.IsValue(r.field(0)) || bytes.ContainsAny(r.field(2), ".,") && (sh.Sep == ',' || len(body) >= enough)
		}
		return string(first.fields[0]) == "0" && isSequence(first.fields) && (sh.Sep == ',' && len(first.fields) > 2 || every(body, unlike))
	}
	if every(body, func(r row) bool { return phrase.IsInteger(r.field(0)) && phrase.IsInteger(r.field(1)) }) {
		return true
	}
	return sh.Sep != lex.Blanks && !slices.ContainsFunc(first.fields, lex.IsValue) && !recurs(first, body)
}

// findWeightKey returns the key with the best title for weights among the first dictionaries, if its value is a number.
func findWeightKey(window []byte) string {
	best, rank, rows := "weight", len(lex.WeightTitles), 0
	for line := range lex.TrimmedLines(window) {
		_, dict := lex.CutDict(line)
		for key, value := range lex.DictItems(dict) {
			name, _ := lex.PythonText(key)
			if i := slices.Index(lex.WeightTitles, strings.ToLower(string(name))); i == 0 {
				return lex.WeightTitles[0]
			} else if i > 0 && i < rank && lex.IsNumber(value) {
				best, rank = string(name), i
			}
		}
		if rows++; rows == textio.SampleLines {
			break
		}
	}
	return best
}

// isTime reports whether a field is a Unix time: in seconds from 2001 to 2033, or in milli-, micro- or nanoseconds from 1989.
func isTime(field []byte) bool {
	whole, fraction, _ := bytes.Cut(field, []byte("."))
	recent := slices.Contains([]int{10, 13, 16, 19}, len(whole)) && whole[0] == '1'
	return (recent || slices.Contains([]int{12, 15, 18}, len(whole)) && whole[0] >= '6') && phrase.IsInteger(whole) && len(bytes.Trim(fraction, "0123456789")) == 0
}
