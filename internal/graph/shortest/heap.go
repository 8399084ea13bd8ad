package shortest

// entry is a vertex waiting to be scanned. It is stale once a shorter path to the vertex is known.
type entry struct {
	dist   float64
	vertex int32
}

// heap is a binary min-heap. The interface calls of container/heap would dominate a search.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	s := *h
	i := len(s) - 1
	for ; i > 0 && e.dist < s[(i-1)/2].dist; i = (i - 1) / 2 {
		s[i] = s[(i-1)/2]
	}
	s[i] = e
}

// dropMin removes the first entry.
func (h *heap) dropMin() {
	s := *h
	n := len(s) - 1
	last, i := s[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if s[child+1].dist < s[child].dist {
			child++
		}
		if s[child].dist >= last.dist {
			break
		}
		s[i], i = s[child], child
	}
	s[i] = last
	*h = s[:n]
}
