package testkit

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// rows is the layout: a package imports only from its own row and those before it. A name stands
// for everything under it too.
var rows = [][]string{
	{"internal/sys"},
	{"internal/graph", "wgraph"},
	{"graphio", "generate"},
	{"internal/linalg"},
	{"spanner", "oracle", "robust"},
	{"internal/fit"},
	{"laplacian", "spectral", "cut", "similarity"},
	{"stream", "internal/original"},
	{"cmd", "cluster", "bench", "internal/summary", "internal/testkit"},
}

// apart lists what a package may not reach, even through others.
var apart = map[string][]string{
	"laplacian":             {"oracle", "spanner"},
	"internal/graph/sample": {"internal/graph/estimate"},
}

func rowOf(pkg string) int {
	return slices.IndexFunc(rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(name string) bool { return strings.HasPrefix(pkg+"/", name+"/") })
	})
}

// sources parses the Go files of both modules, and returns them by path: the tests, or the others.
func sources(t *testing.T, tests bool) map[string]*ast.File {
	root, files := os.DirFS("../.."), map[string]*ast.File{}
	require.NoError(t, fs.WalkDir(root, ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() && name != "." && (name[0] == '.' || name == "docs" || d.Name() == "testdata") {
			return fs.SkipDir
		} else if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") != tests {
			return err
		}
		files[name] = Must(parser.ParseFile(token.NewFileSet(), name, Must(fs.ReadFile(root, name)), parser.SkipObjectResolution))
		return nil
	}))
	return files
}

// imports returns, for each package of the repository, the others that its code imports.
func imports(t *testing.T) map[string][]string {
	found := map[string][]string{}
	for name, file := range sources(t, false) {
		for _, spec := range file.Imports {
			if pkg, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "github.com/specsparse/specsparse/"); ok {
				found[path.Dir(name)] = append(found[path.Dir(name)], pkg)
			}
		}
	}
	return found
}

func TestImportsRunOneWay(t *testing.T) {
	all := imports(t)
	require.Contains(t, all["laplacian"], "wgraph")
	for pkg, direct := range all {
		row := rowOf(pkg)
		for _, other := range direct {
			assert.True(t, rowOf(other) >= 0 && rowOf(other) <= row, "%s imports %s, but one has no row or they are out of order", pkg, other)
			if other == "graphio" && strings.Contains(pkg, "internal/") && !strings.HasSuffix(pkg, "test") { // helpers of tests may
				assert.Equal(t, len(rows)-1, row, "%s is internal and imports graphio", pkg)
			}
		}
		reached := slices.Clone(direct)
		for i := 0; i < len(reached); i++ {
			assert.NotContains(t, apart[pkg], reached[i], "%s depends on %s", pkg, reached[i])
			for _, next := range all[reached[i]] {
				if !slices.Contains(reached, next) {
					reached = append(reached, next)
				}
			}
		}
	}
}
