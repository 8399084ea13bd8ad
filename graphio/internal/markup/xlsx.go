package markup

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/zip"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/graphio/internal/unpack"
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
}

// ReadWorkbook chooses a sheet, and has readTable read it as text: a line for each row, with tabs
// between the cells. Numbers have all their digits, however they are shown.
func ReadWorkbook(s *entry.Scanner, readTable func(*entry.Scanner) error) error {
	if !s.Workbook {
		return fault.New("leave out ReadOptions.Format", "this is not an .xlsx workbook")
	}
	b := &workbook{scan: s, layer: s.Limit.Layer(), parts: map[string]*zip.File{}, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	for _, f := range s.Zip.File {
		b.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	sheet, err := b.open()
	if err != nil {
		return err
	}
	s.Opts.Separator, s.Opts.Decimal = '\t', cmp.Or(s.Opts.Decimal, ".")
	margin := b.margin(sheet)
	r, w := io.Pipe()
	var writer par.Group
	defer writer.Wait()
	defer r.Close()
	writer.Go(func() {
		defer w.CloseWithError(io.ErrUnexpectedEOF) // if a panic leaves no other error
		w.CloseWithError(b.writeSheet(w, sheet, margin))
	})
	s.Text = &textio.Text{R: r}
	return readTable(s)
}

// each passes to visit every element of a part that has one of the given names.
func (b *workbook) each(part string, visit func(*xmlWalker, *element) error, names ...string) error {
	f := b.parts[strings.ToLower(part)]
	if f == nil {
		return damagedWorkbook("it has no part %.100q", part)
	}
	explain := func(err error) error { return textio.ExplainDamage("workbook's", err) }
	r, err := f.Open()
	if err == io.EOF {
		return damagedWorkbook("its index points past its end")
	} else if err != nil {
		return explain(err)
	}
	w := newXMLWalker(textio.Interruptible(b.scan.Ctx, textio.Explained(b.layer.Reader(r), explain)))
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
	err = b.each("xl/_rels/workbook.xml.rels", func(_ *xmlWalker, e *element) error {
		part, absolute := strings.CutPrefix(e.attr("Target"), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		byID[e.attr("Id")], byType[path.Base(e.attr("Type"))] = part, part
		return b.room.Take(part + e.attr("Id") + e.attr("Type"))
	}, "Relationship")
	if err != nil {
		return "", err
	}
	choice, filled := &archive.Choice{Kind: "sheets", Want: b.scan.Want}, errors.New("the sheet has a value")
	var names, parts []string
	err = b.each(archive.WorkbookPart, func(_ *xmlWalker, e *element) error {
		if from1904, _ := strconv.ParseBool(e.attr("date1904")); from1904 {
			b.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		id := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == "id" })
		if id < 0 || byID[e.Attr[id].Value] == "" {
			return nil
		}
		name, part := e.attr("name"), byID[e.Attr[id].Value]
		delete(byID, e.Attr[id].Value)
		if err := b.each(part, func(*xmlWalker, *element) error { return filled }, "v", "is"); err != filled {
			return err
		}
		rank := archive.RankOf(name)
		if strings.HasSuffix(strings.ToLower(e.attr("state")), "hidden") {
			rank = archive.Ignored
		}
		choice.Add(name, rank)
		names, parts = append(names, name), append(parts, part)
		return nil
	}, "sheet", "workbookPr")
	if err != nil {
		return "", err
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
			b.shared = append(b.shared, string(text))
			return cmp.Or(err, b.room.Take(b.shared[len(b.shared)-1]))
		}, "si")
	}
	return parts[i], err
}

var (
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
	escapedUnit     = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
)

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

// richText appends the runs of text in e, without their phonetic guides.
func richText(w *xmlWalker, e *element, text []byte) ([]byte, error) {
	var visit func(e *element) error
	visit = func(e *element) error {
		switch e.Name.Local {
		case "t":
			return w.walk(e, &text, nil)
		case "r":
			return w.walk(e, nil, visit)
		}
		return nil
	}
	err := w.walk(e, nil, visit)
	if bytes.Contains(text, []byte("_x")) {
		text = escapedUnit.ReplaceAllFunc(text, func(escape []byte) []byte {
			unit, _ := strconv.ParseUint(string(escape[2:6]), 16, 16)
			return []byte(string(rune(unit)))
		})
	}
	return text, err
}

// margin returns how many empty columns lie to the left of a sheet's table, going by its first rows.
// Those of an upper triangle start ever further right, and its empty first column is no margin.
func (b *workbook) margin(part string) int {
	least, last, rows, enough := maxSheetColumns, 0, 0, errors.New("enough rows")
	// A fault shows again when the sheet is written.
	_ = b.each(part, func(w *xmlWalker, row *element) error {
		first := -1
		err := b.eachCell(w, row, func(column int, _ string) error {
			if first < 0 {
				first, least, last, rows = column, min(least, column), column, rows+1
			}
			return nil
		})
		if rows == textio.SampleLines {
			return enough
		}
		return err
	}, "row")
	if last != least {
		return 0
	}
	return least
}

// eachCell passes on the cells of a row that are not empty, with their columns from 0.
func (b *workbook) eachCell(w *xmlWalker, row *element, visit func(column int, text string) error) error {
	column := -1
	return w.walk(row, nil, func(cell *element) error {
		if cell.Name.Local != "c" {
			return nil
		}
		next := columnOf(cell.attr("r"), column+1)
		if next <= column || next >= maxSheetColumns {
			return damagedWorkbook("a cell is out of order, or beyond the limit of %d columns", maxSheetColumns)
		}
		text, err := b.cellText(w, cell)
		if column = next; text == "" {
			return err
		}
		return visit(column, text)
	})
}

// writeSheet writes row i on line i, with as many cells as the widest row so far.
func (b *workbook) writeSheet(to io.Writer, part string, margin int) error {
	out, rows, tabs := bufio.NewWriterSize(to, textio.ChunkSize), 0, 0
	var line []byte
	err := b.each(part, func(w *xmlWalker, row *element) error {
		number, err := strconv.Atoi(cmp.Or(row.attr("r"), strconv.Itoa(rows+1)))
		if err != nil || number <= rows || number > maxSheetRows {
			return damagedWorkbook("a row is out of order, or beyond the limit of %d", maxSheetRows)
		}
		out.WriteString(strings.Repeat("\n", number-rows-1))
		line, rows = line[:0], number
		written := 0
		err = b.eachCell(w, row, func(column int, text string) error {
			if column -= margin; column < 0 {
				return fault.New("move or clear it", "a cell lies to the left of the table")
			} else if len(line) > textio.MaxLine {
				return tokenTooLong()
			}
			line, written = append(append(line, strings.Repeat("\t", column-written)...), text...), column
			return nil
		})
		tabs = max(tabs, written)
		if err == nil && len(line) > 0 {
			err = b.scan.Limit.Copies.Add(int64(tabs))
		}
		if err != nil {
			return err
		} else if len(line) > 0 {
			line = append(line, strings.Repeat("\t", tabs-written)...)
		}
		_, err = out.Write(append(line, '\n'))
		return err
	}, "row")
	return cmp.Or(out.Flush(), err)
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

// cellText returns a cell as a field of a table.
func (b *workbook) cellText(w *xmlWalker, cell *element) (string, error) {
	var value []byte
	formula := false
	err := w.walk(cell, nil, func(e *element) (err error) {
		switch e.Name.Local {
		case "f":
			formula = true
		case "v":
			value, err = w.text(e, nil)
		case "is":
			value, err = richText(w, e, nil)
		}
		return err
	})
	text, kind := string(value), cell.attr("t")
	switch {
	case err == nil && text == "" && formula && kind != "str":
		return "", fault.New("open the workbook in a spreadsheet program and save it", "the formula in cell %.20s has not been computed", cell.attr("r"))
	case err != nil || text == "":
		return "", err
	case kind == "" || kind == "n":
		style, _ := strconv.ParseUint(cell.attr("s"), 10, 31)
		text = b.number(text, int(style) < len(b.dated) && b.dated[style])
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(text != "0" && text != "false")), nil
	case kind == "s":
		i, err := strconv.ParseUint(text, 10, 31)
		if err != nil || int(i) >= len(b.shared) {
			return "", damagedWorkbook("cell %.20s refers to text that is not there", cell.attr("r"))
		}
		text = b.shared[i]
		if err := b.scan.Limit.Copies.Add(int64(len(text))); err != nil {
			return "", err
		}
	}
	if kind == "e" || strings.ContainsAny(text, "\t\r\n\"") { // an error such as #N/A is no comment
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text, nil
}

// number spells a stored number in the shortest way, so that 7.0 and 7 are one name.
func (b *workbook) number(stored string, dated bool) string {
	const day, lastDay = 24 * 60 * 60, 3e6
	x, err := strconv.ParseFloat(stored, 64)
	switch {
	case err == nil && dated && x >= 0 && x < lastDay:
		text := time.Unix(b.epoch.Unix()+int64(math.Round(x*day)), 0).UTC().Format(time.DateTime)
		if x < 1 {
			return text[len(time.DateOnly)+1:]
		}
		return strings.TrimSuffix(text, " 00:00:00")
	case err != nil || lex.AllDigits(stored):
		return stored
	case x == math.Trunc(x) && math.Abs(x) < 1e21:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), ".", b.scan.Opts.Decimal, 1)
}
