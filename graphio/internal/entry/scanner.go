// Package entry is what the reader of a format hands on: blocks of entries, with the rules for
// weights applied, and all else that a [Scanner] learns of the file.
package entry

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/frame"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/graph/mergerule"
)

// NoWeights, as Options.Weight, ignores the file's weights.
const NoWeights = "none"

// Options are those of graphio.ReadOptions, checked and with the defaults filled in, for one read.
type Options struct {
	Format, Source, Target, Weight, Header, Encoding, Decimal, Negative string

	Separator          byte // or 0 to tell it from the content
	Merge              mergerule.Rule
	Lengths, Laplacian bool
	Capacities         bool
	Bipartite          bool
	NoComments         bool
	MaxVertices        int
	KeepIDs, Ground    bool

	AskedLaplacian bool // whatever the file turns out to be
	Undecided      bool // Laplacian waits for the first weight
}

// Expect says whether the format about to be read is that of a matrix.
func (o *Options) Expect(matrix bool) { o.Undecided = o.Laplacian && !matrix }

// SettleLaplacian takes note of a weight off the diagonal. Calls must not overlap until one is made.
func (o *Options) SettleLaplacian(weight float64) {
	if o.Undecided {
		o.Undecided, o.Laplacian = false, weight < 0
	}
}

func (o *Options) IsLaplacian() bool { return o.Laplacian && !o.Undecided }

// A Scanner is one pass over an input. The reader of a format fills in what it learns, and passes
// every block to Emit.
//
// A format that lists each edge at both ends by definition, as METIS does, emits it once. A sink
// that cannot merge repeats therefore need not know the format.
type Scanner struct {
	Ctx  context.Context
	Opts *Options
	Sink func(*Scanner, *Block) error // may overwrite the arrays of a block, and must not keep them

	Frame *frame.Frame // if a table of rows is wanted, it takes a matrix in place of Sink

	*archive.Content // the uncompressed bytes of the input, for a binary format
	*textio.Text     // their text, for any other

	Format     string
	Named      bool         // the entries give names, and the vertices are not declared
	Declared   *naming.List // the vertices, by the end of the scan, if the format declares them; keys are then vertex numbers
	Lower      bool         // the file declares a symmetric matrix, and so holds its lower triangle
	Matrix     bool         // a format that usually lists its edges has a matrix
	List       bool         // a format that usually has a matrix lists its edges
	Keys       KeyTable
	Tally      tally
	Taken      struct{ Source, Target, Weight string } // as in graphio.ReadAs
	HasWeights bool                                    // some block had weights
	Warnings   []string
	Ground     []float64 // of each vertex, once the graph is built, if Opts.Ground asks for it

	InRows     bool       // the format gives each vertex a row, and calls the first 1
	Undirected bool       // the file says that its entries, or those that a Collector gets now, have no direction
	Directed   bool       // its arrays say that they hold arcs
	Arcs       bool       // the file has some entry that it does not declare so
	Attrs      *attrs.Set // nil unless attributes are wanted
}

// Emit passes on a block whose line numbers count from the one after line base.
func (s *Scanner) Emit(b *Block, base int) error {
	if err := b.firstError(); err != nil {
		err.Line += base
		return err
	}
	if err := s.Keys.resolve(b, s.Opts.MaxVertices); err != nil {
		return err
	}
	s.Limit.Entries(b.Ends)
	if err := b.keepAttributes(s.Attrs); err != nil {
		return err
	}
	if s.Undirected && s.Named {
		lowerEndFirst(b.Ends)
	}
	s.Tally.add(b.Tally)
	s.HasWeights = s.HasWeights || len(b.Weights) > 0
	return s.Sink(s, b)
}

func (s *Scanner) Warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

const SeveralGraphs = "the file holds several graphs; read only the first"

// NamesFromLabels returns the labels as names or, if some are missing or repeated, warns and
// returns nil.
func (s *Scanner) NamesFromLabels(labels []string) *naming.List {
	names, err := naming.New(labels)
	if err != nil || len(labels) == 0 {
		s.Warn("named the vertices by their ids, as some labels are missing or repeated")
		return nil
	}
	s.Attrs.NamedBy("label")
	return names
}
