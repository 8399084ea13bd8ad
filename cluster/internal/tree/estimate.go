package tree

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

const (
	sampledLeaves = 4
	// A node keeps about so many edges a vertex, over the square of its ε.
	keptEdges = 2
	// Bytes, as measured on random graphs: for an edge of a leaf, for one of an inner node's children, and for a vertex.
	leafEdgeBytes, innerEdgeBytes, vertexBytes = 32, 48, 2000
	// leastEdgeBytes is an inner node's list of edges, and the graph made of that.
	leastEdgeBytes = 36
	// The tree is of little use if the leaves keep more than this share of their edges.
	littleGain = 0.5
)

// Level is an estimate for each node on one level.
type Level struct {
	Nodes    int     `json:"nodes"`
	Vertices int64   `json:"vertices"`
	EdgesIn  int64   `json:"edges_in"`
	EdgesOut int64   `json:"edges_out"`
	Memory   int64   `json:"memory"`
	Epsilon  float64 `json:"epsilon"`
}

// Estimate is a tree's levels, from the leaves up.
type Estimate []Level

func innerMemory(vertices, edges float64) int64 {
	return int64(vertexBytes*vertices + innerEdgeBytes*edges)
}

// Estimate reads the start of a few leaves. It returns nil if that tells nothing, and leaves faults to the job.
//
// Vertices are taken to grow as a power of the input: within a leaf as from the first half of its sample to the whole, and
// beyond it as from one sample to all. That is right both where all edges share their vertices, and where each brings new ones.
func (j *Job) Estimate(ctx context.Context) (levels Estimate) {
	var vertices, density, named, samples, total float64
	var lists [][]string
	for _, file := range j.files {
		total += float64(file.Size)
	}
	for i := range min(sampledLeaves, len(j.leaves)) {
		s := j.plan.sampleLeaf(ctx, j.leaves[i*len(j.leaves)/min(sampledLeaves, len(j.leaves))])
		if s.entries == 0 {
			continue
		}
		growth := min(1, math.Log2(s.vertices/s.halfway))
		vertices, density, samples = vertices+s.vertices*math.Pow(max(1, total/float64(len(j.leaves))/s.bytes), growth), density+s.entries/s.bytes, samples+1
		if s.names != nil {
			lists, named = append(lists, s.names), named+float64(len(s.names))
		}
	}
	if samples == 0 {
		return nil
	}
	spread := 0.0
	if count := float64(len(lists)); count > 1 {
		union, _ := join(lists)
		spread = math.Log(float64(len(union))*count/named) / math.Log(count)
	}
	edges, used := total*density/samples, 0.0
	for level, nodes := range j.plan.Widths {
		epsilon := bounds.Epsilon(j.plan.allowance(level) - used)
		n, in := vertices/samples*math.Pow(float64(len(j.leaves))/float64(nodes), spread), edges/float64(nodes)
		out, bytes := min(in, n*min(n/2, keptEdges/(epsilon*epsilon))), innerMemory(n, in)
		if level == 0 {
			bytes = min(int64(vertexBytes*n+leafEdgeBytes*in), j.plan.Memory)
		}
		levels = append(levels, Level{nodes, int64(n), int64(in), int64(out), bytes, epsilon})
		if edges = out * float64(nodes); out < in { // a node that keeps all uses none of its ε
			used = j.plan.allowance(level)
		}
	}
	return levels
}

// Lines words the estimate.
func (e Estimate) Lines() (lines []string) {
	var parts int64
	for level, l := range e {
		nodes := phrase.Count(l.Nodes, "node", "nodes")
		if level == 0 {
			nodes = phrase.Count(l.Nodes, "leaf", "leaves")
		}
		lines = append(lines, fmt.Sprintf("estimate for level %d: %s of %s vertices; %s edges in and %s out, at ε = %s, in %s",
			level, nodes, rough(l.Vertices), rough(l.EdgesIn), rough(l.EdgesOut), phrase.Above(l.Epsilon), memory.Size(l.Memory)))
		parts += edgeBytes * l.EdgesOut * int64(l.Nodes)
	}
	if e == nil {
		return []string{"no estimate: the starts of the files do not read as edges"}
	}
	return append(lines, "estimate for the scratch folder: "+memory.Size(parts))
}

// rough keeps two digits.
func rough(x int64) string {
	unit := int64(1)
	for x >= 100*unit {
		unit *= 10
	}
	return phrase.Grouped(int((x + unit/2) / unit * unit))
}

// Warnings says if the job is hardly worth running, or is unlikely to finish.
func (e Estimate) Warnings() (warnings []string) {
	if e == nil {
		return nil
	}
	if l := e[0]; float64(l.EdgesOut) > littleGain*float64(l.EdgesIn) {
		warnings = append(warnings, fmt.Sprintf("little will be gained: a leaf has about %s edges for %s vertices, and keeps up to %s a vertex; "+
			"use `specsparse stream`, which needs one machine with memory for the vertices, and keeps fewer edges", rough(l.EdgesIn), rough(l.Vertices), rough(int64(keptEdges/(l.Epsilon*l.Epsilon)))))
	}
	if level := slices.IndexFunc(e[1:], func(l Level) bool { return l.EdgesIn > csr.MaxSize }); level >= 0 {
		warnings = append(warnings, fmt.Sprintf("a node of level %d may have to add up %s edges, and holds under 2³¹: give a lower --fan-in, or a larger --split", level+1, rough(e[level+1].EdgesIn)))
	}
	return warnings
}
