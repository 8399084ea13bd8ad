package connectivity

// heapArity is wide because a scan raises keys far more often than it pops.
const heapArity = 8

type heapItem struct {
	key float64
	v   int32
}

// A heap hands out the vertex with the largest key.
type heap struct {
	items []heapItem
	place []int32
}

// newHeap holds the listed vertices, all below n, with key 0.
func newHeap(n int, list []int32) *heap {
	h := &heap{make([]heapItem, len(list)), make([]int32, n)}
	for i, v := range list {
		h.put(i, heapItem{v: v})
	}
	return h
}

func (h *heap) put(i int, x heapItem) { h.items[i], h.place[x.v] = x, int32(i) }

// raise gives v a key that is no smaller than its last.
func (h *heap) raise(v int32, key float64) {
	i := int(h.place[v])
	for i > 0 {
		parent := (i - 1) / heapArity
		if h.items[parent].key >= key {
			break
		}
		h.put(i, h.items[parent])
		i = parent
	}
	h.put(i, heapItem{key, v})
}

func (h *heap) pop() int32 {
	n := len(h.items) - 1
	top, last, i := h.items[0].v, h.items[n], 0
	for {
		best, key := i, last.key
		for c := heapArity*i + 1; c < min(heapArity*(i+1)+1, n); c++ {
			if h.items[c].key > key {
				best, key = c, h.items[c].key
			}
		}
		if best == i {
			break
		}
		h.put(i, h.items[best])
		i = best
	}
	h.put(i, last)
	h.items = h.items[:n]
	return top
}
