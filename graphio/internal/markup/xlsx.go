package markup

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// The size of a sheet in Excel.
const maxSheetRows, maxSheetColumns = 1 << 20, 1 << 14

// A workbook is an .xlsx file. Its sheets are streamed, and only the text that they share is held.
type workbook struct {
	scan   *entry.Scanner
	parts  map[string]*zip.File // by name in lower case
	layer  *unpack.Layer        // of all parts
	shared []string
	dated  []bool // by style: a number is shown as a date or a time
	epoch  time.Time
	room   naming.Room

	merged mergedCells
	widens map[int]int // for a row that is longer than all above it, the column of the first cell past them

	sheet      string        // the part that is read
	timesLayer *unpack.Layer // of the pass that finds timeUnit
	timeUnit   int64         // to which its times are rounded, or 0 while all are whole seconds
	times      *[]int64      // if set, collects them in place of their text
}

// ReadWorkbook chooses a sheet, and has readTable read it as text: a line for each row, with tabs
// between the cells. Numbers have all their digits, however they are shown.
func ReadWorkbook(s *entry.Scanner, readTable func(*entry.Scanner) error) error {
	if !s.Workbook {
		return fault.New("leave out ReadOptions.Format", "this is not an .xlsx workbook")
	}
	b := &workbook{scan: s, layer: s.Limit.Layer(), timesLayer: s.Limit.Layer(), parts: map[string]*zip.File{}, widens: map[int]int{}, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	for _, f := range s.Zip.File {
		b.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	sheet, err := b.open()
	if err != nil {
		return err
	}
	b.sheet = sheet
	s.Opts.Separator, s.Opts.Decimal = '\t', cmp.Or(s.Opts.Decimal, ".")
	if err := b.findMerged(sheet); err != nil {
		return err
	}
	err = b.pipeSheet(sheet, readTable)
	s.Warnings = append(s.Warnings, b.merged.warnings()...)
	if e := fault.Narrow(err); e != nil {
		// A sheet has no separator to get wrong, so the row is too long for the cell that sticks out.
		if column, ok := b.widens[e.Line]; ok && advice.Names(e.WayOut, "Separator") {
			e.Cause, e.WayOut = "cell "+place{e.Line, column}.String()+" lies to the right of the table", "move or clear it, or give its column a title"
		}
		e.WayOut = strings.Join(append([]string{e.WayOut}, b.merged.warnings()...), "; ")
	}
	return err
}

// pipeSheet has readTable read a sheet while it is written.
func (b *workbook) pipeSheet(sheet string, readTable func(*entry.Scanner) error) error {
	margin := b.margin(sheet)
	r, w := io.Pipe()
	var writer par.Group
	defer writer.Wait()
	defer r.Close()
	writer.Go(func() {
		defer w.CloseWithError(io.ErrUnexpectedEOF) // if a panic leaves no other error
		w.CloseWithError(b.writeSheet(w, sheet, margin))
	})
	b.scan.Text = &textio.Text{R: r}
	return readTable(b.scan)
}

// openPart returns the bytes of a part, which count against the given layer.
func (b *workbook) openPart(part string, layer *unpack.Layer) (io.Reader, error) {
	f := b.parts[strings.ToLower(part)]
	if f == nil {
		return nil, damagedWorkbook("it has no part %.100q", part)
	}
	explain := func(err error) error { return textio.ExplainDamage("workbook's", err) }
	r, err := f.Open()
	if err == io.EOF {
		return nil, damagedWorkbook("its index points past its end")
	} else if err != nil {
		return nil, explain(err)
	}
	return textio.Interruptible(b.scan.Ctx, textio.Explained(layer.Reader(r), explain)), nil
}

// each passes to visit every element of a part that has one of the given names.
func (b *workbook) each(part string, visit func(*xmlWalker, *element) error, names ...string) error {
	r, err := b.openPart(part, b.layer)
	if err != nil {
		return err
	}
	w := newXMLWalker(r)
	var descend func(e *element) error
	descend = func(e *element) error {
		if slices.Contains(names, e.Name.Local) {
			return visit(w, e)
		}
		return w.walk(e, nil, descend)
	}
	return w.walk(nil, nil, descend)
}

func damagedWorkbook(format string, args ...any) error {
	return fault.New("save it again, or as CSV", "the workbook is damaged: "+format, args...)
}

// open reads what the sheets share, and returns the part that holds the chosen one.
func (b *workbook) open() (sheet string, err error) {
	byID, byType := map[string]string{}, map[string]string{}
	folder, file := path.Split(b.scan.MainPart)
	err = b.each(folder+"_rels/"+file+".rels", func(_ *xmlWalker, e *element) error {
		part, absolute := strings.CutPrefix(e.attr("Target"), "/")
		if !absolute {
			part = path.Join(folder, part)
		}
		byID[e.attr("Id")], byType[path.Base(e.attr("Type"))] = part, part
		return b.room.Take(part + e.attr("Id") + e.attr("Type"))
	}, "Relationship")
	if err != nil {
		return "", err
	}
	choice, filled := &archive.Choice{Kind: "sheets", Want: b.scan.Want}, errors.New("the sheet has a value")
	var names, parts []string
	var ranks []archive.Rank
	err = b.each(b.scan.MainPart, func(_ *xmlWalker, e *element) error {
		if from1904, _ := strconv.ParseBool(e.attr("date1904")); from1904 {
			b.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		id := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == "id" })
		if id < 0 || byID[e.Attr[id].Value] == "" {
			return nil
		}
		name, part := unescape(e.attr("name")), byID[e.Attr[id].Value]
		delete(byID, e.Attr[id].Value)
		if err := b.each(part, func(*xmlWalker, *element) error { return filled }, "v", "is"); err != filled {
			return err
		}
		rank := max(b.scan.RankOf(name), archive.Aside)
		if strings.HasSuffix(strings.ToLower(e.attr("state")), "hidden") {
			rank = archive.Aside
		}
		names, parts, ranks = append(names, name), append(parts, part), append(ranks, rank)
		return nil
	}, "sheet", "workbookPr")
	if err != nil {
		return "", err
	}
	if len(ranks) == 1 { // whatever it is called
		ranks[0] = archive.Possible
	}
	for i, name := range names {
		choice.Add(name, ranks[i])
	}
	i, warnings, err := choice.Pick()
	if err != nil {
		return "", err
	}
	b.scan.Path, b.scan.Warnings = append(b.scan.Path, names[i]), append(b.scan.Warnings, warnings...)
	if part := byType["styles"]; part != "" {
		err = b.readStyles(part)
	}
	if part := byType["sharedStrings"]; part != "" && err == nil {
		err = b.each(part, func(w *xmlWalker, e *element) error {
			text, err := richText(w, e, nil)
			b.shared = append(b.shared, unescape(string(text)))
			return cmp.Or(err, b.room.Take(b.shared[len(b.shared)-1]))
		}, "si")
	}
	return parts[i], err
}

var literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

// readStyles finds the styles that show a day or a time of day. A duration stays a number.
func (b *workbook) readStyles(part string) error {
	custom := map[string]bool{}
	return b.each(part, func(w *xmlWalker, list *element) error {
		return w.walk(list, nil, func(e *element) error {
			id := e.attr("numFmtId")
			if list.Name.Local == "numFmts" {
				code := strings.ToLower(e.attr("formatCode"))
				custom[id] = strings.ContainsAny(literalInFormat.ReplaceAllString(code, ""), "dyh")
			} else if dated, ok := custom[id]; ok {
				b.dated = append(b.dated, dated)
			} else {
				n, _ := strconv.Atoi(id) // the formats that are built in
				b.dated = append(b.dated, n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 50 && n <= 58)
			}
			return b.room.Take(id)
		})
	}, "numFmts", "cellXfs")
}

// margin returns how many empty columns lie to the left of a sheet's table, going by its first rows.
// Those of an upper triangle start ever further right, and its empty first column is no margin.
func (b *workbook) margin(part string) int {
	least, last, rows, enough := maxSheetColumns, 0, 0, errors.New("enough rows")
	// A fault shows again when the sheet is written.
	_ = b.eachRow(part, func(_ int, cells []sheetCell) error {
		if len(cells) > 0 {
			least, last, rows = min(least, cells[0].column), cells[0].column, rows+1
		}
		if rows == textio.SampleLines {
			return enough
		}
		return nil
	})
	if last != least {
		return 0
	}
	return least
}

// A sheetCell is a field of the table, and its column from 0.
type sheetCell struct {
	column int
	text   string
}

// eachRow passes on the rows of a sheet, each with its number and the cells that are not empty.
func (b *workbook) eachRow(part string, visit func(number int, cells []sheetCell) error) error {
	var cells []sheetCell
	last, above := 0, map[int]mergedValue{}
	return b.each(part, func(w *xmlWalker, row *element) error {
		number, err := strconv.Atoi(cmp.Or(row.attr("r"), strconv.Itoa(last+1)))
		if err != nil || number <= last || number > maxSheetRows {
			return damagedWorkbook("a row is out of order, or beyond the limit of %d", maxSheetRows)
		}
		last = number
		if cells, err = b.appendCells(cells[:0], w, row); err == nil {
			cells, err = b.fillMerged(number, cells, above)
		}
		if err != nil {
			return err
		}
		return visit(number, cells)
	}, "row")
}

// appendCells appends the cells of a row that are not empty.
func (b *workbook) appendCells(cells []sheetCell, w *xmlWalker, row *element) ([]sheetCell, error) {
	column, size := -1, 0
	err := w.walk(row, nil, func(cell *element) error {
		if cell.Name.Local != "c" {
			return nil
		}
		next := columnOf(cell.attr("r"), column+1)
		if next <= column || next >= maxSheetColumns {
			return damagedWorkbook("a cell is out of order, or beyond the limit of %d columns", maxSheetColumns)
		} else if size > textio.MaxLine {
			return tokenTooLong()
		}
		text, err := b.cellText(w, cell)
		if column, size = next, size+len(text); text != "" {
			cells = append(cells, sheetCell{column, text})
		}
		return err
	})
	return cells, err
}

// writeSheet writes row i on line i, with as many cells as the widest row so far.
func (b *workbook) writeSheet(to io.Writer, part string, margin int) error {
	out, rows, tabs := bufio.NewWriterSize(to, textio.ChunkSize), 0, 0
	var line []byte
	err := b.eachRow(part, func(number int, cells []sheetCell) error {
		out.WriteString(strings.Repeat("\n", number-rows-1))
		line, rows = line[:0], number
		written := 0
		for _, cell := range cells {
			column := cell.column - margin
			if column < 0 {
				return fault.New("move or clear it", "cell %v lies to the left of the table", place{number, cell.column})
			} else if column > tabs && written <= tabs && tabs > 0 {
				b.widens[number] = cell.column
			}
			line, written = append(append(line, strings.Repeat("\t", column-written)...), cell.text...), column
		}
		if tabs = max(tabs, written); len(line) > 0 {
			if err := b.scan.Limit.Copies.Add(int64(tabs)); err != nil {
				return err
			}
			line = append(line, strings.Repeat("\t", tabs-written)...)
		}
		_, err := out.Write(append(line, '\n'))
		return err
	})
	return cmp.Or(out.Flush(), err)
}

// A place is that of a cell: its row from 1, and its column from 0.
type place struct{ row, column int }

// placeOf reads a reference such as "AB12".
func placeOf(reference string) place {
	row, _ := strconv.Atoi(strings.TrimLeftFunc(reference, unicode.IsLetter))
	return place{row, columnOf(reference, 0)}
}

func (p place) String() string {
	reference := strconv.Itoa(p.row)
	for c := p.column; c >= 0; c = c/26 - 1 {
		reference = string(rune('A'+c%26)) + reference
	}
	return reference
}

// columnOf returns the column, from 0, of a reference such as "AB12", if there is one.
func columnOf(reference string, otherwise int) (column int) {
	for _, c := range strings.TrimRight(reference, "0123456789") {
		column = min(26*column+int(c-'A')+1, maxSheetColumns+1)
	}
	if reference == "" {
		return otherwise
	}
	return column - 1
}
