package markup_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
)

const (
	sharedText = `<sst><si><t>a</t></si><si><r><t>b_x0021_</t></r><r><t> "c"</t></r><rPh><t>guide</t></rPh></si></sst>`
	cellStyles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0&quot; days&quot;"/></numFmts>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`
	richRow = `<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c s="2"><f>1/8</f><v>1.2500000000000000E-1</v></c><c r="Z3" s="1"/></row>`
)

// workbook returns an .xlsx file with sheets of the given names and rows.
func workbook(shared, styles string, sheets ...string) string {
	members := []string{"xl/text.xml", shared, "xl/styles.xml", styles}
	list, links := "", `<Relationship Id="t" Type="x/sharedStrings" Target="text.xml"/><Relationship Id="s" Type="x/styles" Target="/xl/styles.xml"/>`
	for i := 0; i < len(sheets); i += 2 {
		list += fmt.Sprintf(`<sheet name=%q r:id="%d"/>`, sheets[i], i)
		links += fmt.Sprintf(`<Relationship Id="%d" Type="x/worksheet" Target="%[1]d.xml"/>`, i)
		members = append(members, fmt.Sprintf("xl/%d.xml", i), "<worksheet><sheetData>"+sheets[i+1]+"</sheetData></worksheet>")
	}
	return filetest.Zipped(append(members, "xl/workbook.xml", "<workbook><sheets>"+list+"</sheets></workbook>", "xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")...)
}

// rows spells rows whose cells are separated by bars.
func rows(lines ...string) (xml string) {
	for _, line := range lines {
		xml += "<row>"
		for cell := range strings.SplitSeq(line, "|") {
			if _, err := strconv.ParseFloat(cell, 64); err == nil {
				xml += "<c><v>" + cell + "</v></c>"
			} else {
				xml += `<c t="inlineStr"><is><t>` + cell + "</t></is></c>"
			}
		}
		xml += "</row>"
	}
	return xml
}

func TestWorkbooks(t *testing.T) {
	book := func(sheets ...string) string { return workbook(sharedText, cellStyles, sheets...) }
	abc, xy := rows("from|to|weight|note", "a|b|1.5", "b|c|2|new"), rows("x|y")
	filetest.CheckSamples(t, graphio.XLSX, []filetest.Sample{
		{Text: book("Sheet1", abc, "Sheet2", "", "Read me", xy), Want: filetest.ABC, Warning: `not "Read me"`},
		{Text: book("s", richRow), Want: `a|b! "c": a-b! "c"=0.125`},
		{Text: book("s", rows("|a|b|c", "a||1.5", "b|||2", "c")), Want: filetest.ABC},
		{Text: book("s", rows("", "||a|b|c", "|a|0|1.5|0", "|b|1.5|0|2", "|c|0|2|0")), Want: filetest.ABC},
		{Text: book("s", rows("1.0|2", "1|3E0")), Want: "1|2|3: 1-2=1 1-3=1"},
		{Text: book("s", rows("from|to|weight", "a|b|1.5", "b|c|2,0")), Opts: graphio.ReadOptions{Decimal: ","}, Want: filetest.ABC},
		{Text: book("s", `<row><c s="1"><v>45000</v></c><c s="1"><v>45000.5</v></c></row>`), Want: "2023-03-15|2023-03-15 12:00:00: 2023-03-15-2023-03-15 12:00:00=1"},
		{Text: book("Nodes", xy, "Edges", abc), Want: filetest.ABC, Warning: `read "Edges", and not "Nodes"`},
		{Text: book("2023", xy, "2024", abc), Want: `!there are "2023", "2024"; choose one with ReadOptions.Member`},
		{Text: filetest.Zipped("b.xlsx", book("2023", xy, "2024", abc)), Opts: graphio.ReadOptions{Member: "2024", Format: graphio.CSV}, Want: filetest.ABC},
		{Text: book("s", abc+`<row r="9"><c><v>1</v></c><c><v>2</v></c><c><v>-1</v></c></row>`), Want: `!line 9: in "s", the weight -1`},
		{Text: book("s", abc+`<row><c r="A4"><f>1+1</f></c></row>`), Want: "!cell A4 has not been computed"},
		{Text: book("s", abc+`<row r="2000000000"/>`), Want: "!beyond the limit"},
		{Text: book("s", ""), Want: "!no sheets with data"},
	})
}

func sheet(xml string) string { return workbook(sharedText, cellStyles, "s", xml) }

func TestWorkbookNamesStayApart(t *testing.T) {
	times := func(u, v string) string {
		return sheet(`<row><c s="1"><v>` + u + `</v></c><c s="1"><v>` + v + `</v></c></row>`)
	}
	pair := func(u, v string) string { return fmt.Sprintf("%s|%s: %[1]s-%[2]s=1", u, v) }
	filetest.CheckSamples(t, graphio.XLSX, []filetest.Sample{
		{Text: sheet(rows("p_xD83D__xDE00_|p_xd83d__xde01_")), Want: pair("p😀", "p😁")},
		{Text: sheet(rows("p_xD83D_|p_xD83E__x0021_")), Want: pair("p_xD83D_", "p_xD83E_!")},
		{Text: sheet(`<row><c t="str"><f>A9</f><v>p_x0021_</v></c><c t="str"><v>p_x005F_x0021_</v></c></row>`), Want: pair("p!", "p_x0021_")},
		{Text: times("45000.50000115741", "45000.5000023148"), Want: pair("2023-03-15 12:00:00.1", "2023-03-15 12:00:00.2")},
		{Text: times("0.5000000011574074", "0.5000000023148148"), Want: pair("12:00:00.0001", "12:00:00.0002")},
		{Text: times("45000.3333333333", "45000.666666666664"), Want: pair("2023-03-15 08:00:00", "2023-03-15 16:00:00")},
		{Text: times("45000.5", "45000.50000000001"), Want: pair("2023-03-15 12:00:00", "2023-03-15 12:00:00.000001")},
		{Text: times("45000.999999826388", "0"), Want: pair("2023-03-16", "00:00:00")},
	})
}

func TestWorkbookLayouts(t *testing.T) {
	merged := func(xml, ref string) string {
		return sheet(xml + `</sheetData><mergeCells><mergeCell ref="` + ref + `"/></mergeCells><sheetData>`)
	}
	abc := rows("from|to|weight", "a|b|1.5", "b|c|2")
	renamed := filetest.Zipped(
		"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="/book/Main.xml"/></Relationships>`,
		"book/main.xml", `<x:workbook xmlns:x="x"><x:sheet name="s" r:id="1"/></x:workbook>`,
		"book/_rels/main.xml.rels", `<Relationships><Relationship Id="1" Target="../s.xml"/></Relationships>`,
		"s.xml", "<worksheet>"+abc+"</worksheet>")
	filetest.CheckSamples(t, graphio.XLSX, []filetest.Sample{
		{Text: renamed, Want: filetest.ABC},
		{Text: workbook("", "", "Notes", abc, "Sheet2", ""), Want: filetest.ABC},
		{Text: sheet(rows("from|to|weight", "a|b|1.5|||checked", "b|c|2")), Want: "!cell F2 lies to the right"},
		{Text: merged(rows("|from|to|weight", "|a|b|1", "||c|2", "|b|c|3"), "B2:B3"), Want: "a|b|c: a-b=1 a-c=2 b-c=3", Warning: "merged cells B2:B3"},
		{Text: merged(rows("from|to|weight", "a|b|4", "b|c"), "C2:C3"), Want: "a|b|c: a-b=4 b-c=4", Warning: "merged cells C2:C3"},
		{Text: merged(rows("from|to|weight", "a|b|1", "|c|2", "|d|3"), "A2:A3"), Want: "!line 4"},
		{Text: merged(rows("|a|b|c", "a|0|1", "b|1|0|2", "c|0|2|0"), "C2:D2"), Want: "a|b|c: a-b=1 b-c=2", Warning: "C2:D2 in the first cell only"},
	})
}

func FuzzWorkbook(f *testing.F) {
	f.Add(sharedText, cellStyles, richRow)
	f.Add("", "", rows("|a|b", "a||1", "b|1"))
	f.Fuzz(func(t *testing.T, shared, styles, sheet string) {
		if _, err := filetest.Read(workbook(shared, styles, "s", sheet), nil); err != nil {
			require.ErrorAs(t, err, new(*graphio.ParseError))
		}
	})
}
