package entry

import (
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
)

const (
	// SecondSide goes before a name on the second side of a bipartite graph when it is looked up. No
	// name holds it, so the sides stay apart until NameSecondSide takes it off.
	SecondSide = "\x00"

	sidePrefix = "b"

	// IfBipartite is the way out for a matrix that is not square.
	IfBipartite = "pass ReadOptions{Bipartite: true} if its rows and its columns are different vertices"
)

// prefixFor returns what must go before every name of the second side, so that none is taken.
func (s *Scanner) prefixFor(names []string, taken func(string) bool) (prefix string) {
	for slices.ContainsFunc(names, func(name string) bool { return taken(prefix + name) }) {
		prefix += sidePrefix
	}
	if prefix != "" {
		s.Warn("the graph is bipartite, and its sides may share names, so those on the second side now start with %q", prefix)
	}
	return prefix
}

// WithoutSidePrefix returns a name less what prefixFor may have put before it.
func WithoutSidePrefix(name string) string { return strings.TrimLeft(name, sidePrefix) }

// NameSecondSide settles the names that were looked up after SecondSide.
func (s *Scanner) NameSecondSide() {
	var second []string
	for _, name := range s.Keys.Names {
		if rest, ok := strings.CutPrefix(name, SecondSide); ok {
			second = append(second, rest)
		}
	}
	prefix := s.prefixFor(second, func(name string) bool {
		_, ok := s.Keys.keys[name]
		return ok || lex.IsInteger(name) // which the table does not keep
	})
	for k, name := range s.Keys.Names {
		if rest, ok := strings.CutPrefix(name, SecondSide); ok {
			s.Keys.Names[k] = prefix + rest
		}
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
	for prefix, side := range map[string]*Side{"": &rows, sidePrefix: &columns} {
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
	names, prefix := rows.Names, s.prefixFor(columns.Names, func(name string) bool { return isRow[name] })
	for _, name := range columns.Names {
		names = append(names, prefix+name)
	}
	if s.Declared, err = naming.New(names); err != nil {
		return fault.New("give each row and column a name of its own", "a name in the matrix is empty or repeated")
	}
	return nil
}
