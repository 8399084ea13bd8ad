package graphio_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/specsparse/specsparse/graphio"
)

// tableText returns n rows as a CSV with the titles a, b, c…, and as a sparse Matrix Market file.
func tableText(n int, row func(i int) []float64) (csv, mtx string) {
	var rows, cells []string
	width := 0
	for i := range n {
		values := row(i)
		width, rows = len(values), append(rows, strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ","))
		for c, x := range values {
			if x != 0 {
				cells = append(cells, fmt.Sprintln(i+1, c+1, x))
			}
		}
	}
	return "a,b,c,d,e,f"[:2*width-1] + "\n" + strings.Join(rows, "\n"),
		fmt.Sprintln("%%MatrixMarket matrix coordinate real general\n", n, width, len(cells)) + strings.Join(cells, "")
}

func mustReadTable(t *testing.T, text string, opts readOptions) *graphio.Table {
	t.Helper()
	table, err := graphio.ReadTable(t.Context(), strings.NewReader(text), "in", &opts)
	require.NoError(t, err)
	return table
}

// Every column is an exact image of the same small integers, which gonum standardises safely.
func TestStandardizeAtAnyScaleAndOffset(t *testing.T) {
	random, plain := rand.New(rand.NewPCG(1, 2)), make([]float64, 500)
	csv, mtx := tableText(len(plain), func(i int) []float64 {
		x := float64(max(0, random.IntN(40)-15))
		plain[i] = x
		return []float64{x, x * 0x1p1018, x * 0x1p-1070, x + 4e15}
	})
	mean, deviation := stat.PopMeanStdDev(plain, nil)
	opts := readOptions{Standardize: true, Distances: true}
	dense, sparse := mustReadTable(t, csv, opts), mustReadTable(t, mtx, opts)
	assert.Empty(t, append(dense.Warnings, sparse.Warnings...))
	for i, x := range plain {
		for c, z := range mat.Row(nil, i, dense.Rows) {
			require.InDelta(t, (x-mean)/deviation, z, 1e-12, "column %d", c)
		}
		scaled := mat.Row(nil, i, sparse.Rows)
		require.InDeltaSlice(t, []float64{x / deviation, x / deviation, x / deviation}, scaled[:3], 1e-12)
		require.InEpsilon(t, (x+4e15)/deviation, scaled[3], 1e-12)
	}
}

func TestWarnsOfColumnsThatDecideTheDistances(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noise := random.NormFloat64
	for name, c := range map[string]struct {
		row  func(i float64) []float64
		want string
	}{
		"an id":       {func(i float64) []float64 { return []float64{noise(), i, noise()} }, `column 2 ("b") alone decides`},
		"a salary":    {func(float64) []float64 { return []float64{noise(), 1e4 * math.Exp(noise())} }, `ReadOptions{Columns: "-2"}`},
		"huge values": {func(float64) []float64 { return []float64{1e200 * noise(), 1e300 * noise()} }, `column 2 ("b")`},
		"two strays":  {func(i float64) []float64 { return []float64{noise(), 1.7e9 + 60*i, noise(), 1e4 * noise()} }, `columns 2 ("b"), 4 ("d") alone`},

		"an offset":          {func(float64) []float64 { return []float64{1e9 + noise(), noise()} }, ""},
		"one outlier":        {func(i float64) []float64 { return []float64{noise() + 1e9*max(0, 1-i), noise()} }, ""},
		"clusters in a line": {func(i float64) []float64 { return []float64{noise() + 50*math.Mod(i, 3), noise()} }, ""},
		"a flat cloud":       {func(float64) []float64 { return []float64{noise(), noise(), 1e-3 * noise()} }, ""},
		"a constant":         {func(float64) []float64 { return []float64{noise(), 7} }, ""},
		"a grid":             {func(i float64) []float64 { return []float64{math.Floor(i / 20), math.Mod(i, 20)} }, ""},
		"equal rows":         {func(float64) []float64 { return []float64{2, 7} }, ""},
	} {
		t.Run(name, func(t *testing.T) {
			csv, mtx := tableText(400, func(i int) []float64 { return c.row(float64(i)) })
			warnings := strings.Join(mustReadTable(t, csv, readOptions{Distances: true}).Warnings, "\n")
			assert.Contains(t, warnings, c.want)
			assert.Equal(t, c.want == "", warnings == "", warnings)
			assert.Equal(t, c.want == "", mustReadTable(t, mtx, readOptions{Distances: true}).Warnings == nil)
			assert.Empty(t, mustReadTable(t, csv, readOptions{}).Warnings)
		})
	}

	const rows = "id,a,b,c,d,e\nage,3,NA,1,2,4\nsize,1,2,4,3,5\npay,100,900,300,700,500\n"
	assert.Contains(t, mustReadTable(t, rows, readOptions{Distances: true, Transpose: true, Missing: "drop"}).Warnings[1], `row "pay" alone decides`)
}

func TestHintsThatDatedRowsMayBeSeries(t *testing.T) {
	hinted := func(title, format string, opts readOptions) bool {
		text := title + ",a,b\n"
		for i := range 4 {
			text += fmt.Sprintf(format+",%d.5,7\n", i+1, i%2)
		}
		return strings.Contains(strings.Join(mustReadTable(t, text, opts).Warnings, "\n"), "ReadOptions.Transpose")
	}
	for _, format := range []string{"2024-01-0%d", "2024-01-05T0%d:00:00Z", "%d/1/2024 9:30", "0%d.01.24", "2024-0%d", "2024Q%d", "%d-Jan-24", `"March %d, 2024"`} {
		assert.True(t, hinted("", format, readOptions{}), format)
		assert.False(t, hinted("", format, readOptions{NameColumn: "1"}), format)
		assert.False(t, hinted("", format, readOptions{Transpose: true}), format)
		assert.False(t, hinted("", format, readOptions{Columns: "a"}), format)
	}
	assert.True(t, hinted("date", "2024010%d", readOptions{}))
	assert.True(t, hinted(",when", "%[1]d,2024-01-0%[1]d", readOptions{}))
	assert.False(t, hinted("name,joined", "p%[1]d,2024-01-0%[1]d", readOptions{}))
	for _, format := range []string{"p%d", "MARCH%d", "10.0.10.%d", "2024010%d", "1234-5%d"} {
		assert.False(t, hinted("code", format, readOptions{}), format)
	}
}
