package graphio

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/sys/par"
)

// numberVertices replaces the keys in the blocks by vertices, and returns their names. The names
// of the text keys are in text.
func numberVertices(blocks []*block, arcs int, text []string) *Names {
	// Integer names index a table only if it is no larger than the arcs themselves.
	tableSize := key(min(2*int64(arcs)+1<<16, int64(firstTextKey)))
	if len(text) == 0 {
		if largest := largestKey(blocks); largest < tableSize {
			return numberDense(blocks, largest)
		}
	}
	seen := appearances{tableSize: tableSize}
	for _, b := range blocks {
		seen.number(b.ends)
	}
	names, rank := arrange(seen.keys, text)
	if rank != nil {
		relabel(blocks, rank)
	}
	return names
}

// arrange returns the names of the keys in the order that Data documents, and the place of each
// key in it. The places are nil if that order is the keys' own.
func arrange(keys []key, text []string) (*Names, []key) {
	if slices.ContainsFunc(text, func(name string) bool { return !isInteger(name) }) {
		return textNames(spell(keys, text)), nil
	}

	// All names are integers. Those kept as text are the larger, and sort by length, then digits.
	order := make([]key, len(keys))
	for v := range order {
		order[v] = key(v)
	}
	slices.SortFunc(order, func(u, v key) int {
		if min(keys[u], keys[v]) < firstTextKey {
			return cmp.Compare(keys[u], keys[v])
		}
		a, b := text[keys[u]-firstTextKey], text[keys[v]-firstTextKey]
		return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
	})
	rank := make([]key, len(keys))
	for i, v := range order {
		rank[v], order[i] = key(i), keys[v]
	}
	if len(text) > 0 {
		return textNames(spell(order, text)), rank
	}
	ids := make([]uint64, len(order))
	for v, k := range order {
		ids[v] = uint64(k)
	}
	return numericNames(ids), rank
}

func largestKey(blocks []*block) key {
	largest := make([]key, len(blocks)+1)
	par.Do(len(blocks), func(_, i int) { largest[i] = slices.Max(blocks[i].ends) })
	return slices.Max(largest)
}

// numberDense numbers small integer names in ascending order.
func numberDense(blocks []*block, largest key) *Names {
	rank := make([]key, uint(largest)+1)
	par.Do(len(blocks), func(_, i int) {
		for _, k := range blocks[i].ends {
			if atomic.LoadUint32(&rank[k]) == 0 {
				atomic.StoreUint32(&rank[k], 1)
			}
		}
	})
	var ids []uint64
	for k, seen := range rank {
		if seen != 0 {
			rank[k], ids = key(len(ids)), append(ids, uint64(k))
		}
	}
	if len(ids) < len(rank) {
		relabel(blocks, rank)
	}
	return numericNames(ids)
}

// appearances numbers vertices as they first appear.
type appearances struct {
	keys      []key // by vertex
	tableSize key   // integer names below it index a table; it may be raised at any time

	text, small []key // a vertex plus one, so that 0 means none
	large       map[key]key
}

// number replaces keys by vertices.
func (a *appearances) number(ends []key) {
	for i, k := range ends {
		switch {
		case uint(k) < uint(len(a.small)) && a.small[k] != 0:
			ends[i] = a.small[k] - 1
		case k >= firstTextKey:
			ends[i] = a.remember(&a.text, k-firstTextKey, k)
		case k < a.tableSize:
			ends[i] = a.remember(&a.small, k, k)
		default:
			if a.large == nil {
				a.large = map[key]key{}
			}
			v, ok := a.large[k]
			if !ok {
				v, a.keys = key(len(a.keys)), append(a.keys, k)
				a.large[k] = v
			}
			ends[i] = v
		}
	}
}

// remember returns the vertex of the key k, whose place in a table is at.
func (a *appearances) remember(table *[]key, at, k key) key {
	if int(at) >= len(*table) {
		*table = append(*table, make([]key, int(at)+1-len(*table))...)
	}
	slot := &(*table)[at]
	if *slot == 0 {
		v, ok := a.large[k]
		if !ok {
			v, a.keys = key(len(a.keys)), append(a.keys, k)
		}
		*slot = v + 1
	}
	return *slot - 1
}

func relabel(blocks []*block, to []key) {
	par.Do(len(blocks), func(_, i int) {
		ends := blocks[i].ends
		for j, k := range ends {
			ends[j] = to[k]
		}
	})
}

// spell returns the names that the keys stand for.
func spell(keys []key, text []string) []string {
	names := make([]string, len(keys))
	for v, k := range keys {
		if k >= firstTextKey {
			names[v] = text[k-firstTextKey]
		} else {
			names[v] = strconv.Itoa(int(k))
		}
	}
	return names
}
