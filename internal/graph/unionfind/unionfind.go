// Package unionfind keeps disjoint sets of vertices.
package unionfind

// Sets is a partition of 0..len-1. An entry is a parent, or minus the set's size at a root.
type Sets []int32

// New returns n sets of one vertex each.
func New(n int) Sets {
	s := make(Sets, n)
	s.Reset()
	return s
}

// Reset separates all vertices again.
func (s Sets) Reset() {
	for i := range s {
		s[i] = -1
	}
}

// Find returns the root of v's set. It shortens paths, so it is not safe for concurrent use.
func (s Sets) Find(v int32) int32 {
	for s[v] >= 0 {
		p := s[v]
		if s[p] < 0 {
			return p
		}
		s[v] = s[p]
		v = s[p]
	}
	return v
}

// Parent returns v's parent, or v at a root, without a branch. Vertices with the same are in one set.
func (s Sets) Parent(v int32) int32 {
	p := s[v]
	return p ^ (p^v)&(p>>31)
}

// Union joins the sets of u and v, and reports whether they were apart.
func (s Sets) Union(u, v int32) bool {
	u, v = s.Find(u), s.Find(v)
	if u == v {
		return false
	}
	if s[u] > s[v] {
		u, v = v, u
	}
	s[u] += s[v]
	s[v] = u
	return true
}

// Size returns the size of v's set.
func (s Sets) Size(v int32) int { return int(-s[s.Find(v)]) }

// Labels numbers the sets from 0, in the order of their lowest vertices.
func (s Sets) Labels() (labels []int32, count int) {
	labels = make([]int32, len(s))
	for v := range labels {
		labels[v] = -1
	}
	for v := range labels {
		root := s.Find(int32(v))
		if labels[root] < 0 {
			labels[root] = int32(count)
			count++
		}
		labels[v] = labels[root]
	}
	return labels, count
}
