package csr

// ShareWithin estimates the share of the edges whose ends' numbers differ by less than gap. Rank, unless it is nil, gives
// each vertex another number.
func (g *Graph) ShareWithin(gap int32, rank []int32) (share float64) {
	looks := min(1<<12, int64(g.M()))
	for i := range looks {
		u, v := g.Ends(int32(i * int64(g.M()) / looks))
		if rank != nil {
			u, v = rank[u], rank[v]
		}
		if max(u-v, v-u) < gap {
			share += 1 / float64(looks)
		}
	}
	return share
}

// Scattered reports whether a pass will find the other ends of most edges outside the caches.
func (g *Graph) Scattered() bool {
	const cached = 1 << 16 // vertices, with a line each
	return g.N() > cached && g.ShareWithin(cached/4, nil) < 0.5
}

// FetchedRows is how many Fetch takes.
const FetchedRows = 128

// Fetch brings both ends of the first rows of a list into the cache. In a loop that does nothing else, the misses overlap.
//
//go:noinline
func (h *Half) Fetch(rows []int32) (unused int32) {
	for i, last := 0, int32(len(h.Ends)-1); i < min(len(rows), FetchedRows) && last >= 0; i++ {
		unused ^= h.Ends[min(last, h.Start[rows[i]])] ^ h.Ends[min(last, h.Start[rows[i]+1])]
	}
	return unused
}
