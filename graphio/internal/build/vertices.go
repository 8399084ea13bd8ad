package build

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// numberVertices replaces the keys in the blocks by vertices, and returns their names. The names
// of the text keys are in text.
func numberVertices(blocks []*packed, arcs int, text []string) *naming.List {
	// Integer names index a table only if it is no larger than the arcs themselves.
	tableSize := entry.Key(min(2*int64(arcs)+1<<16, int64(entry.FirstTextKey)))
	if len(text) == 0 {
		if largest := largestKey(blocks); largest < tableSize {
			return numberDense(blocks, largest)
		}
	}
	seen := appearances{tableSize: tableSize}
	for _, b := range blocks {
		seen.number(b.keys)
	}
	names, rank := Arrange(seen.Keys, text)
	if rank != nil {
		relabel(blocks, rank)
	}
	return names
}

// Arrange returns the names of the keys in the order that Data documents, and the place of each
// key in it. The places are nil if that order is the keys' own.
func Arrange(keys []entry.Key, text []string) (*naming.List, []entry.Key) {
	if slices.ContainsFunc(text, func(name string) bool { return !phrase.IsInteger(name) }) {
		return naming.FromText(Spell(keys, text)), nil
	}

	// All names are integers. Those kept as text are the larger, and sort by length, then digits.
	order := make([]entry.Key, len(keys))
	for v := range order {
		order[v] = entry.Key(v)
	}
	slices.SortFunc(order, func(u, v entry.Key) int {
		if min(keys[u], keys[v]) < entry.FirstTextKey {
			return cmp.Compare(keys[u], keys[v])
		}
		a, b := text[keys[u]-entry.FirstTextKey], text[keys[v]-entry.FirstTextKey]
		return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
	})
	rank := make([]entry.Key, len(keys))
	for i, v := range order {
		rank[v], order[i] = entry.Key(i), keys[v]
	}
	if len(text) > 0 {
		return naming.FromText(Spell(order, text)), rank
	}
	ids := make([]uint64, len(order))
	for v, k := range order {
		ids[v] = uint64(k)
	}
	return naming.FromIDs(ids), rank
}

func largestKey(blocks []*packed) entry.Key {
	largest := make([]entry.Key, len(blocks)+1)
	par.Do(len(blocks), func(i int) { largest[i] = slices.Max(blocks[i].keys) })
	return slices.Max(largest)
}

// numberDense numbers small integer names in ascending order.
func numberDense(blocks []*packed, largest entry.Key) *naming.List {
	rank := make([]entry.Key, uint(largest)+1)
	par.Do(len(blocks), func(i int) {
		for _, k := range blocks[i].keys {
			if atomic.LoadUint32(&rank[k]) == 0 {
				atomic.StoreUint32(&rank[k], 1)
			}
		}
	})
	var ids []uint64
	for k, seen := range rank {
		if seen != 0 {
			rank[k], ids = entry.Key(len(ids)), append(ids, uint64(k))
		}
	}
	if len(ids) < len(rank) {
		relabel(blocks, rank)
	}
	return naming.FromIDs(ids)
}

// appearances numbers vertices as they first appear.
type appearances struct {
	Keys      []entry.Key // by vertex
	tableSize entry.Key   // integer names below it index a table; it may be raised at any time

	text, small []entry.Key // a vertex plus one, so that 0 means none
	large       map[entry.Key]entry.Key
}

// number replaces keys by vertices.
func (a *appearances) number(ends []entry.Key) {
	for i, k := range ends {
		switch {
		case uint(k) < uint(len(a.small)) && a.small[k] != 0:
			ends[i] = a.small[k] - 1
		case k >= entry.FirstTextKey:
			ends[i] = a.remember(&a.text, k-entry.FirstTextKey, k)
		case k < a.tableSize:
			ends[i] = a.remember(&a.small, k, k)
		default:
			if a.large == nil {
				a.large = map[entry.Key]entry.Key{}
			}
			v, ok := a.large[k]
			if !ok {
				v, a.Keys = entry.Key(len(a.Keys)), append(a.Keys, k)
				a.large[k] = v
			}
			ends[i] = v
		}
	}
}

// remember returns the vertex of the key k, whose place in a table is at.
func (a *appearances) remember(table *[]entry.Key, at, k entry.Key) entry.Key {
	if int(at) >= len(*table) {
		*table = append(*table, make([]entry.Key, int(at)+1-len(*table))...)
	}
	slot := &(*table)[at]
	if *slot == 0 {
		v, ok := a.large[k]
		if !ok {
			v, a.Keys = entry.Key(len(a.Keys)), append(a.Keys, k)
		}
		*slot = v + 1
	}
	return *slot - 1
}

func relabel(blocks []*packed, to []entry.Key) {
	par.Do(len(blocks), func(i int) {
		ends := blocks[i].keys
		for j, k := range ends {
			ends[j] = to[k]
		}
	})
}

// Spell returns the names that the keys stand for.
func Spell(keys []entry.Key, text []string) []string {
	names := make([]string, len(keys))
	for v, k := range keys {
		if k >= entry.FirstTextKey {
			names[v] = text[k-entry.FirstTextKey]
		} else {
			names[v] = strconv.Itoa(int(k))
		}
	}
	return names
}
