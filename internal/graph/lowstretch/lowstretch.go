// Package lowstretch finds a spanning forest in which the other edges have short detours.
//
// An edge's length is 1/w, and its stretch is the length of the forest's path between its ends over
// its own. Clusters, each spanned by a tree, merge level by level: in pairs, which keeps them round on
// a mesh, or in a star around a hub. Two choices keep the stretch low. A cluster leaves only by a link
// that is nearly its shortest, so heavy edges go first. And of the edges between two clusters it takes
// the one nearest to where their other edges end, as those will be routed through it.
package lowstretch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// Stars says when a cluster joins a hub. A cluster's strength is the weight of the edges that leave it.
type Stars struct {
	Ratio float64 // a hub is at least this many times as strong as each satellite
	Load  float64 // it takes satellites until they are together this many times as strong as itself
}

// A link to a hub, or to a partner, may be so many times longer than a cluster's shortest.
const toHub, toPartner = 2, 1.1

// Forest returns the ascending edge ids of a spanning forest of g, whose weights must be positive.
// Lower lists the same edges at their higher ends. It takes O(m log n) time.
//
// Once at most spare pairs of clusters are neighbours, it links them all. The result then has fewer
// than spare edges more than a forest, and lacks the longest detours.
func Forest(ctx context.Context, g *csr.Graph, lower csr.Half, stars Stars, spare int) ([]int32, error) {
	m := &merger{clusters: newClusters([2]csr.Half{g.Upper(), lower}), stars: stars, sets: unionfind.New(g.N())}
	m.slot = slices.Repeat([]int32{-1}, g.N())
	for m.survey(); !m.linkAll(spare); m.survey() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.mergeLevel()
	}
	ids := make([]int32, len(m.arcs)/2)
	for i := range ids {
		ids[i], _ = g.Find(m.arcs[2*i].to, m.arcs[2*i+1].to)
	}
	slices.Sort(ids)
	return ids, nil
}

// link is the best way from one cluster to another.
type link struct {
	to     int32 // the other cluster
	edge   csr.Edge
	length float64 // of the mean path through that edge
	weight float64 // of all edges between the two
}

type merger struct {
	*clusters
	stars Stars
	sets  unionfind.Sets
	links []link
	slot  []int32 // of each cluster in links, or -1
}

// linkAll adds every link between two clusters, if there are at most so many.
func (m *merger) linkAll(most int) (done bool) {
	var all []csr.Edge
	for c := range int32(len(m.strength)) {
		m.gatherLinks(c)
		for _, l := range m.links {
			if l.to > c {
				all = append(all, l.edge)
			}
		}
		if len(all) > most {
			return false
		}
	}
	for _, e := range all {
		m.add(e)
	}
	return true
}

// mergeLevel joins every cluster that has a link to at least one other.
func (m *merger) mergeLevel() {
	strength := m.strength
	merged, satellite, load := make([]bool, len(strength)), make([]bool, len(strength)), make([]float64, len(strength))
	for _, c := range m.possibleSatellites() {
		if merged[c] {
			continue
		}
		isHub := func(to int32) bool {
			return !satellite[to] && strength[to] >= m.stars.Ratio*strength[c] && load[to] < m.stars.Load*strength[to]
		}
		hub, ok := m.join(c, toHub, isHub, merged)
		if ok {
			merged[c], merged[hub], satellite[c], load[hub] = true, true, true, load[hub]+strength[c]
		}
	}
	// In the order of the vertices, pairs tile a regular mesh.
	for c := range int32(len(strength)) {
		if !merged[c] {
			if other, ok := m.join(c, toPartner, func(to int32) bool { return !merged[to] }, merged); ok {
				merged[c], merged[other] = true, true
			}
		}
	}
	for c := range int32(len(strength)) {
		if !merged[c] {
			m.join(c, toPartner, func(int32) bool { return true }, merged)
		}
	}
}

// possibleSatellites lists the clusters that are weak enough for some hub, roughly the strongest first.
func (m *merger) possibleSatellites() (list []int32) {
	strongest := 0.0
	for _, s := range m.strength {
		strongest = max(strongest, s)
	}
	scale := make([]int16, len(m.strength))
	for c, s := range m.strength {
		if s > 0 && m.stars.Ratio*s <= strongest {
			list, scale[c] = append(list, int32(c)), int16(math.Ilogb(s))
		}
	}
	slices.SortFunc(list, func(a, b int32) int { return cmp.Or(int(scale[b]-scale[a]), int(a-b)) })
	return list
}

// join links c to the allowed cluster with which it shares the most weight for the link's length.
// Of equals it takes one that has merged already, so that stars grow.
func (m *merger) join(c int32, longest float64, allowed func(to int32) bool, merged []bool) (to int32, ok bool) {
	var best link
	shortest, top := m.gatherLinks(c), -1.0
	for _, l := range m.links {
		score := l.weight * (shortest / l.length)
		if (score > top || score == top && merged[l.to] && !merged[best.to]) && l.length <= longest*shortest && allowed(l.to) {
			best, top = l, score
		}
	}
	if ok = top >= 0 && m.sets.Union(best.edge.U, best.edge.V); ok {
		m.add(best.edge)
	}
	return best.to, ok
}

// gatherLinks lists a cluster's links, and returns the least length.
func (m *merger) gatherLinks(c int32) (shortest float64) {
	m.links, shortest = m.links[:0], math.Inf(1)
	for _, u := range m.members.Row(c) {
		m.eachOutward(u, func(v int32, w float64) {
			to, length := m.of[v], m.remote[u]+1/w+m.remote[v]
			if m.slot[to] < 0 {
				m.slot[to], m.links = int32(len(m.links)), append(m.links, link{to: to, length: math.Inf(1)})
			}
			l := &m.links[m.slot[to]]
			if l.weight += w; length < l.length {
				l.edge, l.length, shortest = csr.Edge{U: u, V: v, W: w}, length, min(shortest, length)
			}
		})
	}
	for _, l := range m.links {
		m.slot[l.to] = -1
	}
	return shortest
}
