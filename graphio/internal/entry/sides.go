package entry

import (
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/internal/graph/sides"
)

const (
	// SecondSide goes before a name on the second side of a bipartite graph when it is looked up.
	SecondSide = sides.Second

	// IfBipartite is the way out for a matrix that is not square.
	IfBipartite = "pass ReadOptions{Bipartite: true} if its rows and its columns are different vertices"
)

// WithoutSidePrefix returns a name less what may have been put before it on the second side.
func WithoutSidePrefix(name string) string { return strings.TrimLeft(name, sides.Letter) }

// NameSecondSide settles the names that were looked up after SecondSide.
func (s *Scanner) NameSecondSide() {
	if !sides.AreUnsettled(s.Ctx) {
		s.Warnings = append(s.Warnings, sides.Settle(s.Keys.Names, func(name string) bool { _, ok := s.Keys.keys[name]; return ok })...)
	}
}

// A Side is the rows or the columns of a matrix. Names is nil if they are only numbered.
type Side struct {
	Size  int
	Names []string
}

// DeclareSides declares the vertices of a bipartite graph: the rows of a matrix, and then its
// columns. Numbers count from first.
func (s *Scanner) DeclareSides(rows, columns Side, first int) (err error) {
	if rows.Size > s.Opts.MaxVertices-columns.Size {
		return fault.TooManyVertices(s.Opts.MaxVertices)
	}
	var room naming.Room
	unsettled := sides.AreUnsettled(s.Ctx)
	for _, side := range []*Side{&rows, &columns} {
		prefix := ""
		if side == &columns && !unsettled {
			prefix = sides.Letter
		}
		for v := len(side.Names); v < side.Size; v++ {
			side.Names = append(side.Names, prefix+strconv.Itoa(first+v))
			if err := room.Take(side.Names[v]); err != nil {
				return err
			}
		}
	}
	isRow := make(map[string]bool, rows.Size)
	for _, name := range rows.Names {
		isRow[name] = true
	}
	names, prefix := rows.Names, sides.Second
	if !unsettled {
		var warnings []string
		prefix, warnings = sides.Prefix(columns.Names, func(name string) bool { return isRow[name] })
		s.Warnings = append(s.Warnings, warnings...)
	}
	for _, name := range columns.Names {
		names = append(names, prefix+name)
	}
	if s.Declared, err = naming.New(names); err != nil {
		return fault.New("give each row and column a name of its own", "a name in the matrix is empty or repeated")
	}
	return nil
}
