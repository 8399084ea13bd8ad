package entry

import "github.com/specsparse/specsparse/graphio/internal/attrs"

// described is an arc of a block that has attributes, and where they end among the block's cells.
type described struct{ arc, end int }

// Describe gives the entry just added the cells that were appended since the one before.
func (b *Block) Describe() {
	b.described = append(b.described, described{len(b.Ends)/2 - 1, len(b.Cells)})
}

// keepAttributes moves the attributes of b's edges to the set. Loops and dropped entries lose theirs.
func (b *Block) keepAttributes(set *attrs.Set) error {
	start := 0
	for _, d := range b.described {
		if u, v, w := b.Ends[2*d.arc], b.Ends[2*d.arc+1], 1.0; u != v {
			if len(b.Weights) > 0 {
				w = b.Weights[d.arc]
			}
			if err := set.AddEdge(u, v, w, b.Cells[start:d.end]); err != nil {
				return err
			}
		}
		start = d.end
	}
	b.described, b.Cells = b.described[:0], b.Cells[:0]
	return nil
}

// lowerEndFirst gives all arcs of a pair one direction, so that they are repeats and not mirror images.
func lowerEndFirst(ends []Key) {
	for ; len(ends) >= 2; ends = ends[2:] {
		ends[0], ends[1] = min(ends[0], ends[1]), max(ends[0], ends[1])
	}
}
