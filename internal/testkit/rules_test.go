package testkit

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/specsparse/specsparse/internal/summary"
)

// A verb such as %.4g rounds to the nearest, which is inwards half of the time. A bound is known by
// the words before it or by its name.
func TestNoVerbRoundsABound(t *testing.T) {
	var (
		verb  = regexp.MustCompile(`%[-+# 0-9]*(\.\d+)?[a-zA-Z%]`)
		words = regexp.MustCompile(`(at most|at least|up to|within|between|above|below|over|under|[≤≥<>±]|ε =) ?$`)
		names = regexp.MustCompile(`(?i)eps|lambda|condition|probability|risk|bound|stretch|lower|upper|\.Error$`)
	)
	for name, file := range sources(t, false) {
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			for i := 0; ok && i < len(call.Args); i++ {
				format, values := literals(call.Args[i]), call.Args[i+1:]
				for _, at := range verb.FindAllStringSubmatchIndex(format, -1) {
					if format[at[1]-1] == '%' || len(values) == 0 {
						continue
					}
					value, rounds := types.ExprString(values[0]), at[2] >= 0
					if values = values[1:]; rounds && (words.MatchString(format[:at[0]]) || names.MatchString(value)) {
						t.Errorf("%s: %s rounds in %s: write a bound with phrase.Above or phrase.Below", name, format[at[0]:at[1]], format)
					}
				}
			}
		}
	}
}

// literals returns the source of the literals in a sum.
func literals(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		return e.Value
	case *ast.BinaryExpr:
		return literals(e.X) + literals(e.Y)
	}
	return ""
}

// What reads a clock or the memory in use fails on a busy machine, so only a benchmark may. A file
// that uses synctest has a clock of its own.
func TestNoTestMeasuresTheMachine(t *testing.T) {
	measures := regexp.MustCompile(`^(time\.(Now|Since|Until|Sleep|After|AfterFunc|NewTimer)|context\.With(Timeout|Deadline).*|` +
		`(assert|require)\.(Eventually|Never).*|runtime\.ReadMemStats|metrics\.Read|\w+\.(Getrusage|Rusage)|.*\.(UserTime|SystemTime|SysUsage)|"/proc/.*/stat(m|us)?")$`)
	for name, file := range sources(t, true) {
		if slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"testing/synctest"` }) {
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.FuncDecl:
				return !strings.HasPrefix(node.Name.Name, "Benchmark")
			case *ast.SelectorExpr, *ast.BasicLit:
				if text := types.ExprString(node.(ast.Expr)); measures.MatchString(text) {
					t.Errorf("%s uses %s: count steps instead, or measure in a benchmark", name, text)
				}
			}
			return true
		})
	}
}

// The library tells its caller of options, and the commands have a word for each that it names.
func TestTheLibraryNamesNoFlag(t *testing.T) {
	var (
		flag    = regexp.MustCompile("(^|[ (`])(--[a-z]|-o )|(`|use )specsparse [a-z]")
		foreign = regexp.MustCompile("soffice --convert-to|zstd -d --long") // other programs' flags
		option  = regexp.MustCompile(`Options[.{]`)
	)
	for name, file := range sources(t, false) {
		if rowOf(name) == len(rows)-1 || strings.HasPrefix(name, "internal/sys/advice/") {
			continue
		}
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text := Must(strconv.Unquote(literal.Value))
				if flag.MatchString(foreign.ReplaceAllString(text, "")) {
					t.Errorf("%s names a flag in %s: name the option, as package advice describes", name, literal.Value)
				} else if option.MatchString(summary.InFlags(strings.ReplaceAll(text, "%q", `""`))) {
					t.Errorf("%s names an option in %s for which summary.Flags has no word", name, literal.Value)
				}
			}
		}
	}
}
