package connectivity

import (
	"context"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// clusters groups the vertices that are not out so that, if some cut among them is lighter than k, a
// minimum cut splits no group. Their degrees must be at least k. It returns a label for each, and -1
// for those that are out.
func clusters(ctx context.Context, g *network, degree []float64, out []bool, k float64) (labels []int32, count int, err error) {
	var order []int32
	var attached []float64
	if g[0].Weights == nil {
		order, attached, err = scanUnit(ctx, g, out, nil)
	} else {
		order, attached, err = scanWeighted(ctx, g, out, k, nil)
	}
	if err != nil {
		return nil, 0, err
	}
	sets := unionfind.New(g.N())
	for i := 1; i < len(order); i++ {
		// The last vertex is attached by its whole degree, whatever rounding made of the sum.
		if v := order[i]; attached[v] >= k || i == len(order)-1 {
			sets.Union(order[i-1], v)
		}
	}
	if err := absorb(ctx, g, degree, out, k, sets); err != nil {
		return nil, 0, err
	}
	labels, count = sets.Labels()
	used := make([]bool, count)
	for _, v := range order {
		used[labels[v]] = true
	}
	return labels, compact(labels, used), nil
}

// absorb lets each set take in the lone vertices that are joined to it by weight k, or by half their
// degree: moving such a vertex to the set's side makes no cut heavier. These are the first two tests
// of Padberg and Rinaldi, applied again as the set grows, which finishes a cycle in one pass.
func absorb(ctx context.Context, g *network, degree []float64, out []bool, k float64, sets unionfind.Sets) error {
	groups := csr.Members(sets.Labels())
	lone, _ := waiting(g.N(), out)
	for v := range lone {
		if sets.Size(int32(v)) > 1 {
			lone[v] = 0
		}
	}
	pull, puller := make([]float64, g.N()), make([]int32, g.N())
	poll := poller{ctx: ctx}
	var stack []int32
	var arcs []arc
	for _, single := range []bool{false, true} { // larger sets pull harder, so they go first
		for l := range int32(groups.N()) {
			group := groups.Row(l)
			if single != (len(group) == 1) || single && lone[group[0]] == 0 {
				continue
			}
			lone[group[0]] = 0
			for stack = append(stack, group...); len(stack) > 0; {
				u := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				if err := poll.after(g.count(u)); err != nil {
					return err
				}
				for side := range g {
					arcs = ahead(&g[side], u, lone, arcs)
					for _, a := range arcs {
						v := a.to
						if puller[v] != l {
							puller[v], pull[v] = l, 0
						}
						pull[v] += g[side].Weight(a.at)
						if (pull[v] >= k || 2*pull[v] >= degree[v]) && lone[v] == 1 {
							sets.Union(u, v)
							lone[v], stack = 0, append(stack, v)
						}
					}
				}
			}
			if single && sets.Size(group[0]) == 1 {
				lone[group[0]] = 1
			}
		}
	}
	return nil
}

// compact renumbers the used labels from 0, makes the others -1, and returns how many are left.
func compact(labels []int32, used []bool) (count int) {
	renamed := make([]int32, len(used))
	for l := range used {
		renamed[l] = -1
		if used[l] {
			renamed[l] = int32(count)
			count++
		}
	}
	for v, l := range labels {
		labels[v] = renamed[l]
	}
	return count
}
