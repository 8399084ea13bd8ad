package graphio_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/james-bowman/sparse"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/graphio/internal/filetest"
)

func array(dtype, order, shape string, items any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s}\n", dtype, order, shape)
	file, _ := binary.Append(append([]byte("\x93NUMPY\x01\x00"), append([]byte{byte(len(header)), 0}, header...)...), binary.LittleEndian, items)
	return string(file)
}

func integers(items ...int64) string {
	return array("<i8", "False", fmt.Sprintf("(%d,)", len(items)), items)
}

type readOptions = graphio.ReadOptions

var (
	shared      = readOptions{Bipartite: true}
	dropping    = readOptions{Missing: graphio.MissingDrop}
	transposing = readOptions{Transpose: true}
	twoByThree  = array("<f4", "False", "(2, 3)", []float32{1, -2, 3, 4, 5, 0.5})
)

// A Want is the titles and then the rows, or a part of the error after "!".
var rowSamples = []filetest.Sample{
	{Text: "0.5 1\n2 -3\n", Want: "[] 0[0.5 1] 1[2 -3]"},
	{Text: "x,y\n0.5,1\n2,3\n", Want: "[x y] 0[0.5 1] 1[2 3]"},
	{Text: "# x y\n0.5 1\n2 3\n", Want: "[x y] 0[0.5 1] 1[2 3]"},
	{Text: "x\n0.5\n2\n", Want: "[x] 0[0.5] 1[2]"},
	{Text: "Ort;x;y\r\nKöln;0,5;1.000,5\r\nUlm;2;3\r\n", Want: "[x y] Köln[0.5 1000.5] Ulm[2 3]"},
	{Text: "a\t1\t2\nb\t3\t4\n", Want: "[] a[1 2] b[3 4]"},
	{Text: ",0,1\n0,5,6\n1,7,8\n", Want: "[0 1] 0[5 6] 1[7 8]"},
	{Text: ",x\n7,5\n3,7\n", Want: "[x] 7[5] 3[7]"},
	{Text: ",0,1\n7,5,6\n3,7,8\n", Want: "[0 1] 7[5 6] 3[7 8]"},
	{Text: "\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 7 8\n", Want: "[V1 V2] 1[5 6] 2[7 8]"},
	{Text: "x,sample_id,y\n1,20,2\n3,10,4\n", Want: "[x y] 20[1 2] 10[3 4]"},
	{Text: "#,Name,hp\n1,Ivy,5\n2,Oak,7\n", Want: "[hp] 1[5] 2[7]", Warning: `2 ("Name") as text`},
	{Text: "x,species\n1,oak\n2,elm\n", Want: "[x] 0[1] 1[2]", Warning: `column 2 ("species") as text; ReadOptions.Columns`},
	{Text: "label,p\n9,1\n2,3\n", Want: "[p] 0[1] 1[3]", Warning: `column 1 ("label")`},
	{Text: "x1,x2,y\n9,1,0\n2,3,1\n", Want: "[x1 x2] 0[9 1] 1[2 3]", Warning: `("y")`},
	{Text: "label,p\n9,1\n2,3\n", Opts: readOptions{Columns: "all"}, Want: "[label p] 0[9 1] 1[2 3]"},
	{Text: "a,b,c,d\n9,1,2,3\n2,3,4,5\n", Opts: readOptions{Columns: "a,3-4", NameColumn: "b"}, Want: "[a c d] 1[9 2 3] 3[2 4 5]"},
	{Text: "id,b,c\n9,,2\n2,3,4\n", Opts: readOptions{Columns: "-2"}, Want: "[c] 9[2] 2[4]"},
	{Text: "a,b\n1,2\n", Opts: readOptions{Columns: "z"}, Want: `!no column "z"`},
	{Text: "oak,1\nelm,2\noak,3\n", Want: "[] 0[1] 1[2] 2[3]", Warning: "column 1 as text"},
	{Text: "1,0.5\n2,7\n3,9\n", Want: "[] 1[0.5] 2[7] 3[9]", Warning: `ReadOptions{NameColumn: "none"}`},
	{Text: "1,0.5\n2,7\n3,9\n", Opts: readOptions{NameColumn: "none"}, Want: "[] 0[1 0.5] 1[2 7] 2[3 9]"},
	{Text: "t,v\n1,0.5\n2,7\n3,9\n", Want: "[t v] 0[1 0.5] 1[2 7] 2[3 9]", Warning: `ReadOptions{NameColumn: "1"}`},
	{Text: "0,1\n0.5,2.0\n3.5,4.0\n", Want: "[0 1] 0[0.5 2] 1[3.5 4]", Warning: `ReadOptions{Header: "no"}`},
	{Text: "0,1\n5,2\n3,4\n", Want: "[] 0[0 1] 1[5 2] 2[3 4]", Warning: `ReadOptions{Header: "yes"}`},
	{Text: "land,2001,2002,2003\nPeru,1.5,2,9\nChad,3.5,4,1\n", Want: "[2001 2002 2003] Peru[1.5 2 9] Chad[3.5 4 1]", Warning: `ReadOptions{Header: "no"}`},
	{Text: "1990,2000,2005\n3,8,1\n7,2,5\n", Want: "[1990 2000 2005] 0[3 8 1] 1[7 2 5]", Warning: `ReadOptions{Header: "no"}`},
	{Text: "400,412,431,450,488\n.1,.3,.2,.5,.4\n.2,.1,.6,.3,.1\n", Want: "[400 412 431 450 488] 0[0.1 0.3 0.2 0.5 0.4] 1[0.2 0.1 0.6 0.3 0.1]", Warning: `ReadOptions{Header: "no"}`},
	{Text: "350.5,351,353.5\n.1,.3,.2\n.2,.1,.6\n", Want: "[] 0[350.5 351 353.5] 1[0.1 0.3 0.2] 2[0.2 0.1 0.6]", Warning: `ReadOptions{Header: "yes"}`},
	{Text: "food,x,y\nsalt,1,2\n% fat,3,4\noil,5,7\n", Want: "[x y] salt[1 2] oil[5 7]", Warning: "would also do as a row"},
	{Text: "food,x,y\nsalt,1,2\n% fat,3,4\n", Opts: readOptions{Comments: "none"}, Want: "[x y] salt[1 2] % fat[3 4]"},
	{Text: "3 3\nthe 0.5 1 2\n# 0.25 3 1\n\" 2 0.5 4\n", Want: `[] the[0.5 1 2] #[0.25 3 1] "[2 0.5 4]`, Warning: "counts the rows"},
	{Text: "5,6\n,\n7,8\n", Want: "[] 0[5 6] 1[7 8]", Warning: "skipped line 2"},
	{Text: "a,5\nb,6\nTotal,11\n", Want: "[] a[5] b[6] Total[11]", Warning: "sums them up"},
	{Text: "5,6,9\n", Want: "[] 0[5 6 9]", Warning: "one row"},
	{Text: "x,y\n1,2\n3,\n", Want: `!line 3: the value in column 2 ("y") is missing`},
	{Text: "1,NA\n3,4\n", Want: "!line 1: the value in column 2 is missing"},
	{Text: ",2.5\n3.5,4\n", Want: "!line 1: the value in column 1 is missing"},
	{Text: "1 2\nnan 4\n", Want: "!line 2: the value in column 1 is missing"},
	{Text: "1 2\n5 6\n4 inf\n", Want: `!line 3: the value "inf" in column 2`},
	{Text: "id,x\n7,1\n8,2\n7,3\n", Want: `!line 4: the name "7" in column 1 ("id") is also on line 2`},
	{Text: "5,2\n3,4,5\n6,7\n", Want: "!line 2: found 3 fields, expected 2"},
	{Text: "5,2,1\n3,4,5\n6,7\n", Want: "!line 3: found 2 fields, expected 3"},
	{Text: "x,y\n", Want: "!only a header"},
	{Text: "", Want: "!no rows"},
	{Text: "ann tea\nbob tea\n", Want: `!column 2 has text such as "tea"`},
	{Text: "graph [ node [ id 1 ] ]\n", Want: "!holds a graph"},

	{Text: "ann tea\nbob tea\nann ann\nann tea\n", Opts: shared, Want: "sparse [tea ann] ann[1 1] bob[1 0]"},
	{Text: "source,target,weight\n10,2,3\n2,2,4\n2,5,1\n2,5,1\n", Opts: shared, Want: "sparse [2 5] 2[4 2] 10[3 0]", Warning: "added up"},
	{Text: ",tea,jam,rye\nann,1,,1\nbob,0,1,1\n", Opts: shared, Want: "[tea jam rye] ann[1 0 1] bob[0 1 1]"},

	{Text: twoByThree, Want: "[] 0[1 -2 3] 1[4 5 0.5]"},
	{Text: twoByThree, Opts: readOptions{Columns: "-2", Bipartite: true}, Want: "[] 0[1 3] 1[4 0.5]"},
	{Text: array("|u1", "True", "(2, 3)", []byte{1, 2, 3, 4, 5, 6}), Want: "[] 0[1 3 5] 1[2 4 6]"},
	{Text: integers(4, 0), Want: "[] 0[4] 1[0]"},
	{Text: array("<f8", "False", "(1, 2)", []float64{1, math.NaN()}), Want: "!at [0, 1], the value is NaN"},
	{Text: array("|u1", "False", "(900, 90000000)", []byte{1}), Want: "!cut short"},
	{Text: array("|u1", "False", "(1, 1, 1)", []byte{1}), Want: "!reshape"},
	{Text: filetest.Zipped("p.npy", twoByThree, "y.npy", integers(0, 1), "names.npy", array("|S1", "False", "(2,)", []byte("ab"))),
		Want: "[] a[1 -2 3] b[4 5 0.5]", Warning: `left out 1 array: "y"`},
	{Text: filetest.Zipped("shape.npy", integers(2, 3), "row.npy", integers(1, 0, 1), "col.npy", integers(1, 2, 1), "data.npy", integers(4, -5, 6)),
		Want: "sparse [] 0[0 0 -5] 1[0 10 0]"},
	{Text: "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 -2\n2 3 4\n", Opts: shared, Want: "sparse [] 1[-2 0 0] 2[0 0 4]"},
	{Text: "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", Want: "sparse [] 1[1 1] 2[1 0]"},
	{Text: "%%MatrixMarket matrix array real general\n3 2\n1\n2\n3\n4\n5\n6\n", Want: "[] 1[1 4] 2[2 5] 3[3 6]"},
	{Text: "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n", Want: "[] 1[1 2] 2[2 3]"},
	{Text: "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 2\n", Want: "!calls for 2 entries"},

	{Text: "x,y\n1,2\n3,\n", Want: `!ReadOptions{Missing: "drop"}`},
	{Text: "x,y\n#N/A,2\n3,4\n", Want: `!line 2: the value in column 1 ("x") is missing`},
	{Text: "x,y\n,\n1,2\n3,\n#N/A,5\n6,-nan\n7,8\n", Opts: dropping, Want: "[x y] 1[1 2] 5[7 8]", Warning: `4 of 6 rows for missing values; column 2 ("y") lacks the most, 3`},
	{Text: "id,x\na,NA\nb,2\n,\na,3\n", Opts: dropping, Want: "[x] b[2] a[3]", Warning: "2 of 4 rows"},
	{Text: "x,y\n1,\n2,3\n", Opts: readOptions{Missing: "drop", Columns: "x"}, Want: "[x] 0[1] 1[2]"},
	{Text: "id,x,y\na,1,\nb,2,?\n", Opts: dropping, Want: `!every row lacks a value, and column 3 ("y")`},
	{Text: "x,y\n1,2\n5,6\nNA,oops\n", Opts: dropping, Want: `!line 4: the value "oops"`},
	{Text: "x,y\n1,2\n5,inf\n", Opts: dropping, Want: `!line 3: the value "inf"`},
	{Text: "1\n", Opts: readOptions{Missing: "zero"}, Want: "!drop"},
	{Text: array("<f8", "True", "(3, 2)", []float64{1, 2, 3, 4, math.NaN(), 6}), Opts: dropping, Want: "[] 0[1 4] 2[3 6]", Warning: "1 of 3 rows"},
	{Text: filetest.Zipped("p.npy", array("<f8", "False", "(2,)", []float64{math.NaN(), 6}), "names.npy", array("|S1", "False", "(2,)", []byte("ab"))),
		Opts: dropping, Want: "[] b[6]", Warning: "1 of 2 rows"},
	{Text: "%%MatrixMarket matrix coordinate real general\n4 2 4\n1 1 5\n2 1 nan\n2 2 1\n4 2 4\n", Opts: dropping, Want: "sparse [] 1[5 0] 3[0 0] 4[0 4]", Warning: "1 of 4 rows"},

	{Text: "day,a,b\nMo,1,2\nTu,3,4\nWe,5,7\n", Opts: transposing, Want: "[Mo Tu We] a[1 3 5] b[2 4 7]"},
	{Text: "id,a,b\nx,1,2\nx,3,4\n", Opts: transposing, Want: "[x x] a[1 3] b[2 4]"},
	{Text: "year,a,b\n2003,1,2\n2002,3,4\n", Opts: transposing, Want: "[2003 2002] a[1 3] b[2 4]", Warning: "as times"},
	{Text: "IA,ID,IL\n5,1,2\n4,3,4\n", Opts: transposing, Want: "[] IA[5 4] IL[2 4]", Warning: `left out column 2 ("ID")`},
	{Text: "x,1,9,3\ny,4,5,7\n", Opts: readOptions{Transpose: true, Columns: "-3"}, Want: "[x y] 0[1 4] 2[3 7]"},
	{Text: "id,a,b\nx,1,\ny,3,4\nz,5,7\n", Opts: readOptions{Transpose: true, Missing: "drop"}, Want: "[y z] a[3 5] b[4 7]", Warning: "1 of 3 rows"},
	{Text: "a,b,a\n5,2,3\n", Opts: transposing, Want: `!line 1: column 1 ("a") has the same title as column 3`},
	{Text: "a,,c\n5,2,3\n", Opts: transposing, Want: "!line 1: column 2 has no title"},
	{Text: twoByThree, Opts: transposing, Want: "[] 0[1 4] 1[-2 5] 2[3 0.5]"},
	{Text: twoByThree, Opts: readOptions{Transpose: true, MaxVertices: 2}, Want: "!more vertices"},
	{Text: "%%MatrixMarket matrix coordinate real general\n2 3 3\n1 3 -2\n2 1 7\n2 3 4\n", Opts: transposing, Want: "sparse [] 1[0 7] 2[0 0] 3[-2 4]"},
	{Text: "ann tea\nbob tea\nann jam\n", Opts: readOptions{Transpose: true, Bipartite: true}, Want: "sparse [ann bob] tea[1 1] jam[1 0]"},

	{Text: "a,b,c\n5,7,0.3\n9,7,0.30000000000000004\n", Opts: readOptions{Standardize: true}, Want: "[a b c] 0[-1 0 0] 1[1 0 0]"},
	{Text: "a,b\n5,9\n8,2\nNA,50\n", Opts: readOptions{Standardize: true, Transpose: true, Missing: "drop"}, Want: "[] a[-1 1] b[1 -1]", Warning: "1 of 3 rows"},
	{Text: "%%MatrixMarket matrix coordinate real general\n2 5 3\n1 5 6\n1 2 3\n2 2 3\n", Opts: readOptions{Standardize: true}, Want: "sparse [] 1[0 0 0 0 2] 2[0 0 0 0 0]", Warning: "without centring"},
}

func describeTable(table *graphio.Table) string {
	text := fmt.Sprint(table.Columns)
	if _, ok := table.Rows.(*sparse.CSR); ok {
		text = "sparse " + text
	}
	for v := range table.Names.Len() {
		text += fmt.Sprintf(" %s%v", table.Names.Name(v), mat.Row(nil, v, table.Rows))
	}
	return text
}

func TestReadTable(t *testing.T) {
	for _, c := range rowSamples {
		for _, text := range []string{c.Text, filetest.Gzipped(c.Text)} {
			table, err := graphio.ReadTable(t.Context(), strings.NewReader(text), "in", &c.Opts)
			if part, bad := strings.CutPrefix(c.Want, "!"); bad {
				assert.ErrorContains(t, err, part, c.Text)
			} else if assert.NoError(t, err, c.Text) {
				assert.Equal(t, c.Want, describeTable(table), c.Text)
				assert.Contains(t, strings.Join(table.Warnings, "\n"), c.Warning, c.Text)
				assert.Equal(t, c.Warning == "", len(table.Warnings) == 0, "%s%q", c.Text, table.Warnings)
			}
		}
	}
}

func TestReadTablePastTheFirstRows(t *testing.T) {
	const height = 70_000
	text, want := []byte("city,x,y\n"), mat.NewDense(height, 2, nil)
	for v := range height {
		want.SetRow(v, []float64{float64(v) / 4, float64(-v)})
		text = fmt.Appendf(text, "town %d,%v,%d\n", v, float64(v)/4, -v)
	}
	table, err := graphio.ReadTable(t.Context(), strings.NewReader(string(text)), "in", nil)
	require.NoError(t, err)
	assert.True(t, mat.Equal(want, table.Rows))
	assert.Equal(t, []string{"city", "town 69999"}, []string{table.NameColumn, table.Names.Name(height - 1)})

	table, err = graphio.ReadTable(t.Context(), strings.NewReader(string(text)+"town 5,1,2\n"), "in", nil)
	require.NoError(t, err)
	assert.Equal(t, "5", table.Names.Name(5))
	assert.Contains(t, table.Warnings[0], "not distinct (line 70002)")

	table, err = graphio.ReadTable(t.Context(), strings.NewReader(array("<f8", "True", "(2, 70000)", want.RawMatrix().Data)), "in", nil)
	require.NoError(t, err)
	assert.True(t, mat.Equal(want.T(), table.Rows))
}

func FuzzReadTable(f *testing.F) {
	for _, c := range rowSamples {
		f.Add(c.Text, c.Opts.NameColumn, c.Opts.Columns, c.Opts.Bipartite, c.Opts.Missing != "", c.Opts.Transpose, c.Opts.Standardize)
	}
	f.Fuzz(func(t *testing.T, text, names, columns string, bipartite, drop, transpose, standardize bool) {
		opts := &readOptions{NameColumn: names, Columns: columns, Bipartite: bipartite, Transpose: transpose, Standardize: standardize, Distances: true, MaxVertices: 1000}
		if drop {
			opts.Missing = graphio.MissingDrop
		}
		table, err := graphio.ReadTable(t.Context(), strings.NewReader(text), "in", opts)
		if err != nil {
			require.ErrorAs(t, err, new(*graphio.ParseError))
			return
		}
		height, width := table.Rows.Dims()
		require.Equal(t, height, table.Names.Len())
		require.Contains(t, []int{0, width}, len(table.Columns))
		for v := range height {
			at, _ := table.Names.Index(table.Names.Name(v))
			require.Equal(t, v, at)
			require.Zero(t, table.Rows.At(v, width-1)*0, "a value is not finite")
		}
	})
}
