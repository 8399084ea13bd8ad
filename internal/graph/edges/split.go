package edges

import "sort"

// partEdges is small enough to keep many cores busy, and large enough to pay for a task.
const partEdges = 1 << 15

// Split returns src with its lanes cut into parts, for a pass that keeps no array by lane. The parts
// are the lanes of the result. They depend on the graph alone, and give the edges in the same order.
// A source that has no Split method is returned as it is.
func Split(src Source) Source {
	if s, ok := src.(interface{ Split() Source }); ok {
		return s.Split()
	}
	return src
}

// Split makes a lane of every few rows.
func (s *Memory) Split() Source {
	var parts [][][]Run
	for _, lane := range s.lanes {
		for _, runs := range lane {
			for len(runs) > 0 {
				count := sort.Search(len(runs), func(i int) bool { return runs[i].Lo-runs[0].Lo >= partEdges })
				parts, runs = append(parts, [][]Run{runs[:count]}), runs[count:]
			}
		}
	}
	if parts == nil {
		return s
	}
	return &Memory{s.n, s.heads, s.weights, parts, s.graph}
}
