package build

import (
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// errorValues are what a spreadsheet shows for a formula that fails: in English, and then the common
// ones in German, French, Spanish and Russian. It is a list, as a pattern would take in hashtags.
var errorValues = strings.Fields(`#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #ERROR! #SPILL! #CALC! #FIELD! #BLOCKED!
	#CONNECT! #BUSY! #UNKNOWN! #PYTHON! #GETTING_DATA
	#NV #BEZUG! #WERT! #ZAHL! #VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #Н/Д #ССЫЛКА! #ЗНАЧ!`)

// warnOfErrorValues points out each vertex that is an error value, and so joins rows that have nothing in
// common. Only then does it ask for the number of edges at each vertex, which is nil if it is not known.
func warnOfErrorValues(s *entry.Scanner, names *naming.List, edges func() []int) {
	var counts []int
	for v, name := range names.Text() {
		if s.Opts.Bipartite {
			name = entry.WithoutSidePrefix(name)
		}
		if !strings.HasPrefix(name, "#") || !slices.Contains(errorValues, name) {
			continue
		}
		if counts == nil {
			counts = edges()
		}
		vertex := "a vertex"
		if counts != nil {
			vertex += " with " + fault.Count(counts[v], "edge", "edges")
		}
		s.Warn("read the spreadsheet's error value %s as %s; correct the formula, or remove its rows", fault.Excerpt([]byte(name)), vertex)
	}
}

func edgeCounts(g *csr.Graph) []int {
	counts := make([]int, g.N())
	g.Each(func(_, u, v int32, _ float64) {
		counts[u]++
		counts[v]++
	})
	return counts
}

// countEdges takes in a block whose keys are vertices. A pair counts as often as it is named.
func (f *Forwarder) countEdges(b *entry.Block) {
	f.counts = append(f.counts, make([]int, len(f.Seen.Keys)-len(f.counts))...)
	for ends := b.Ends; len(ends) >= 2; ends = ends[2:] {
		if u, v := ends[0], ends[1]; u != v {
			f.counts[u]++
			f.counts[v]++
		}
	}
}
