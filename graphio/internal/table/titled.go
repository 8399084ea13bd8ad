package table

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/output"
)

// A style is how the fields of one table are written.
type style struct {
	sep     byte
	speller sheetSpeller
}

func styleOf(format string, noGuard bool) *style {
	return &style{sep: cmp.Or(map[string]byte{tsv: '\t', csv: ','}[format], ' '), speller: sheetSpeller{noGuard: noGuard}}
}

func (s *style) spell(text string) string {
	if strings.Contains(text, "\x00") {
		text = strconv.Quote(text)
	}
	if s.sep == lex.Blanks {
		return Quote(text)
	}
	return s.speller.spell(text)
}

// guardsTSV reports whether the table is TSV with a guard, among what has been spelled so far.
func (s *style) guardsTSV() bool { return s.sep == '\t' && s.speller.marked }

// needsHeader reports whether even a table of three columns has a header.
func (s *style) needsHeader() bool { return s.sep == ',' || s.guardsTSV() }

// header returns the line of titles. It must be called after all else has been spelled once.
func (s *style) header(weight string, others []string) string {
	rank := func(title string) uint { return uint(slices.Index(lex.WeightTitles, lex.Title([]byte(title)))) } // unknown is last
	plain, fields := rank(weight) < uint(len(lex.WeightTitles)), []string{s.spell(weight)}
	for _, title := range others {
		if title != attrs.ID {
			plain, fields = plain && rank(title) > rank(weight), append(fields, s.spell(title))
		}
	}
	if len(fields) == 1 && fields[0] == weight { // the only other column
		plain = !slices.Contains(lex.NonWeightTitles, lex.Title([]byte(weight))) && !lex.IsValue([]byte(weight))
	}
	sep := string(s.sep)
	rest := strings.Join(fields, sep) + "\n"
	if s.guardsTSV() {
		return guardedEdgesTSV + rest
	} else if plain && !s.speller.marked || rest == "weight\n" {
		return "source" + sep + "target" + sep + rest
	}
	return ownHeader(s.sep) + rest
}

// ValueStyle returns what a table of "u v value" rows in the given format starts with, and its style.
func ValueStyle(format string, names *naming.List) (header string, _ output.RowStyle, _ error) {
	s := styleOf(format, false)
	label, err := labeler(names, s.spell)
	if s.needsHeader() {
		header = s.header("value", nil)
	}
	return header, output.RowStyle{Sep: s.sep, Label: label}, err
}

// WriteColumns writes a row for each of n vertices: its name, and its value in each column. TSV and CSV
// get a header.
func WriteColumns(j output.Job, n int, titles []string, columns [][]float64) error {
	s := styleOf(j.Format, false)
	label, err := labeler(j.Names, s.spell)
	if err == nil && (j.Format == csv || j.Format == tsv) {
		header := []string{"vertex"}
		for _, title := range titles {
			header = append(header, s.spell(title))
		}
		if s.guardsTSV() {
			header[0] = guardedVerticesTSV
		}
		_, err = io.WriteString(j.W, strings.Join(header, string(s.sep))+"\n")
	}
	if err != nil {
		return err
	}
	return j.Lines(n, len(columns), func(dst []byte, v int) []byte {
		dst = label(dst, v)
		for _, column := range columns {
			dst = lex.AppendWeight(append(dst, s.sep), column[v])
		}
		return append(dst, '\n')
	})
}

// titled returns the header of a CSV or TSV file and, if edges have attributes, what writes a row.
func (s *style) titled(j output.Job, label func([]byte, int) []byte) (header string, row func(dst []byte, u, v int, w float64) []byte, warnings []string) {
	a, weight := j.Attrs, j.Attrs.Weight
	isEnd := func(name string) bool { return slices.Contains([]string{"source", "target"}, lex.Title([]byte(name))) }
	if weight == "" || weight == entry.NoWeights || isEnd(weight) {
		weight = "weight"
	}
	titles, warnings := a.Edges.Titles(func(name string) bool { return name == weight || isEnd(name) })
	warnings = append(warnings, a.LeftOut(&a.Graph, &a.Vertices)...)
	if !slices.ContainsFunc(titles, func(title string) bool { return title != attrs.ID }) {
		if s.needsHeader() {
			header = s.header(weight, nil)
		}
		return header, nil, warnings
	}
	appendValues := func(dst []byte, row attrs.Row, s *style) []byte {
		for c, value := range row.Values() {
			switch {
			case titles[c] == attrs.ID:
			case len(value) > 0 && a.Edges.Columns[c].Kind == attrs.Text:
				dst = append(append(dst, s.sep), s.spell(string(value))...)
			default:
				dst = append(append(dst, s.sep), value...)
			}
		}
		return dst
	}
	var scratch []byte
	j.Graph.Each(func(_, u, v int32, _ float64) { // to count the guards
		row, _, _ := a.OfEdge(int(u), int(v))
		scratch = appendValues(scratch[:0], row, s)
	})
	return s.header(weight, titles), func(dst []byte, u, v int, w float64) []byte {
		row, u, v := a.OfEdge(u, v)
		dst = lex.AppendWeight(append(label(append(label(dst, u), s.sep), v), s.sep), w)
		own := *s // rows are written on all cores, and spelling counts
		return append(appendValues(dst, row, &own), '\n')
	}, warnings
}
