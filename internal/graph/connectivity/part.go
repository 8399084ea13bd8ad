package connectivity

import "context"

// A part is some of a graph's edges, on vertices of its own.
type part struct {
	rows
	ids []int32 // each edge's id in the graph, or nil if nobody needs them
}

// within returns the edges whose ends share a label other than -1, and each vertex's new number. That
// is -1 for a vertex alone under its label.
func (p part) within(ctx context.Context, labels []int32, count int) (part, []int32, error) {
	start, used, size := offsets(count, labels), make([]bool, p.n()), 0
	for v, l := range labels {
		if used[v] = l >= 0 && start[l+1]-start[l] > 1; used[v] {
			size += len(p.row(int32(v)))
		}
	}
	names := identity(p.n())
	q, err := p.filter(ctx, labels, true, names, compact(names, used), size)
	return q, names, err
}

// between returns the edges whose ends differ in label, with a vertex for each label that has any.
// Parallel edges stay apart.
func (p part) between(ctx context.Context, labels []int32, count int) (part, error) {
	used, size := make([]bool, count), 0
	for u, l := range labels {
		for _, v := range p.row(int32(u)) {
			if labels[v] != l {
				used[l], used[labels[v]] = true, true
				size++
			}
		}
	}
	names := append([]int32(nil), labels...)
	return p.filter(ctx, labels, false, names, compact(names, used), size)
}

// filter copies the edges, at most size of them, whose ends have the same label or else those whose
// ends do not. Vertex v becomes names[v], which is below n.
func (p part) filter(ctx context.Context, labels []int32, same bool, names []int32, n, size int) (part, error) {
	q := part{rows: rows{start: make([]int32, n+1), to: make([]int32, 0, size)}}
	if p.w != nil {
		q.w = make([]float64, 0, size)
	}
	if p.ids != nil {
		q.ids = make([]int32, 0, size)
	}
	groups, poll := members(names, n), poller{ctx: ctx}
	for a := range int32(n) {
		for _, u := range groups.row(a) {
			if err := poll.after(len(p.row(u))); err != nil {
				return part{}, err
			}
			for at := p.start[u]; at < p.start[u+1]; at++ {
				v := p.to[at]
				if (labels[v] == labels[u]) != same {
					continue
				}
				q.to = append(q.to, names[v])
				if p.w != nil {
					q.w = append(q.w, p.w[at])
				}
				if p.ids != nil {
					q.ids = append(q.ids, p.ids[at])
				}
			}
		}
		q.start[a+1] = int32(len(q.to))
	}
	return q, nil
}
