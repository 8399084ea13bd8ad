package markup

import (
	"math"
	"slices"
	"time"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

// Times are counted in microseconds, about the finest that a number of days can hold.
const (
	millisecond = 1000
	second      = 1000 * millisecond
	day         = 24 * 60 * 60 * second
)

// sinceEpoch converts a stored number of days. Some programs store too few digits for microseconds,
// and the number then stands for a millisecond to which it is the nearest.
func sinceEpoch(x float64, stored string) int64 {
	const (
		fewDigits = 15
		nearest   = 0.6 // of the last digit: a half, and the error of a float64
	)
	days, fraction := math.Modf(x)
	t := int64(days)*day + int64(math.Round(fraction*day))
	lastDigit := day * math.Pow(10, math.Floor(math.Log10(max(x, 1)))+1-fewDigits)
	if whole := roundTo(t, millisecond); len(stored) <= fewDigits+len(".") && math.Abs(float64(whole-t)) <= nearest*lastDigit {
		return whole
	}
	return t
}

func roundTo(t, unit int64) int64 { return (t + unit/2) / unit * unit }

// date spells a time in the unit of its sheet. On the first day it is a time of day.
func (b *workbook) date(t int64) string {
	if b.times != nil {
		*b.times = append(*b.times, t)
		return ""
	} else if t%second != 0 {
		if b.timeUnit == 0 {
			b.timeUnit = b.findTimeUnit()
		}
		t = roundTo(t, b.timeUnit)
	}
	layout := time.DateTime + ".999999"
	if t < day {
		layout = time.TimeOnly + ".999999"
	} else if t%day == 0 {
		layout = time.DateOnly
	}
	return time.UnixMicro(b.epoch.UnixMicro() + t).UTC().Format(layout)
}

// findTimeUnit returns the coarsest of a second, a millisecond and a microsecond that keeps all times
// of the sheet apart. A series that a spreadsheet has filled in drifts off its seconds, and names must
// not merge.
func (b *workbook) findTimeUnit() int64 {
	const timeBytes = 16 // in an array that grows
	var times []int64
	memory := new(fault.Budget)
	pass := &workbook{scan: b.scan, parts: b.parts, layer: b.timesLayer, shared: b.shared, dated: b.dated, times: &times}
	if pass.eachRow(b.sheet, func(int, []sheetCell) error { return memory.Check(0, timeBytes*int64(len(times))) }) != nil {
		return 1 // which is always safe; a fault in the sheet shows again
	}
	slices.Sort(times)
	times = slices.Compact(times)
	for _, unit := range []int64{second, millisecond} {
		merge := false
		for i := 1; i < len(times) && !merge; i++ {
			merge = roundTo(times[i-1], unit) == roundTo(times[i], unit)
		}
		if !merge {
			return unit
		}
	}
	return 1
}
