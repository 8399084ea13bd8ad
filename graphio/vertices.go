package graphio

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/par"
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
	keys := numberByAppearance(blocks, len(text), tableSize)
	if slices.ContainsFunc(text, func(name string) bool { return !isInteger(name) }) {
		return textNames(spell(keys, text))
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
	relabel(blocks, rank)
	if len(text) > 0 {
		return textNames(spell(order, text))
	}
	ids := make([]uint64, len(order))
	for v, k := range order {
		ids[v] = uint64(k)
	}
	return numericNames(ids)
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

// numberByAppearance numbers the vertices as they first appear, and returns the key of each.
func numberByAppearance(blocks []*block, textKeys int, tableSize key) (keys []key) {
	// The slices hold a vertex plus one, so that 0 means none.
	text, small, large := make([]key, textKeys), []key(nil), map[key]key{}
	for _, b := range blocks {
		for i, k := range b.ends {
			var slot *key
			switch {
			case k >= firstTextKey:
				slot = &text[k-firstTextKey]
			case k < tableSize:
				if int(k) >= len(small) {
					small = append(small, make([]key, int(k)+1-len(small))...)
				}
				slot = &small[k]
			default:
				v, ok := large[k]
				if !ok {
					v, keys = key(len(keys)), append(keys, k)
					large[k] = v
				}
				b.ends[i] = v
				continue
			}
			if *slot == 0 {
				keys = append(keys, k)
				*slot = key(len(keys))
			}
			b.ends[i] = *slot - 1
		}
	}
	return keys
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
