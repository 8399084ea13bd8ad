// Flatten writes the public API of a module as a module without internal packages, for apidiff.
//
// Usage:
//
//	go run .ci/flatten/main.go MODULE_FOLDER NEW_FOLDER
//
// Apidiff knows a type from another package only by its path. So it takes the move of an internal
// type behind a public alias for a break, and misses the loss of that type's fields and methods.
// Here each such type is declared in full, under its public name.
package main

import (
	"fmt"
	"go/constant"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: flatten MODULE_FOLDER NEW_FOLDER")
	}
	from, to := os.Args[1], os.Args[2]
	m := load(from)
	for _, pkg := range m.public {
		write(filepath.Join(to, strings.TrimPrefix(pkg.Path(), m.path), "api.go"), []byte(m.flatten(pkg)))
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		write(filepath.Join(to, name), must(os.ReadFile(filepath.Join(from, name))))
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func write(path string, data []byte) {
	must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	must(0, os.WriteFile(path, data, 0o666))
}

type module struct {
	path     string
	importer types.Importer
	public   []*types.Package
	// aliases has the public name of each internal type that has one.
	aliases map[types.Object]types.Object
}

func isInternal(pkg *types.Package) bool {
	return pkg != nil && strings.Contains(pkg.Path()+"/", "/internal/")
}

func load(folder string) *module {
	list := func(args ...string) []string {
		cmd := exec.Command("go", append([]string{"-C", folder, "list"}, args...)...)
		cmd.Stderr = os.Stderr
		return strings.FieldsFunc(string(must(cmd.Output())), func(r rune) bool { return r == '\n' })
	}
	libraries := list("-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./...")
	exports := map[string]string{}
	for _, line := range list(append([]string{"-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, libraries...)...) {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	m := &module{path: list("-m")[0], aliases: map[types.Object]types.Object{}}
	m.importer = importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range libraries {
		pkg := must(m.importer.Import(path))
		if isInternal(pkg) {
			continue
		}
		m.public = append(m.public, pkg)
		for _, object := range exported(pkg) {
			named, ok := types.Unalias(object.Type()).(*types.Named)
			if _, isType := object.(*types.TypeName); isType && ok && isInternal(named.Obj().Pkg()) && m.aliases[named.Obj()] == nil {
				m.aliases[named.Obj()] = object
			}
		}
	}
	return m
}

func exported(pkg *types.Package) (objects []types.Object) {
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
	}
	return objects
}

// file is the source of one package.
type file struct {
	*module
	pkg     *types.Package
	imports map[string]string // from path to name
	queue   []types.Object    // all that is to be declared
	body    strings.Builder
}

func (m *module) flatten(pkg *types.Package) string {
	f := &file{module: m, pkg: pkg, imports: map[string]string{}, queue: exported(pkg)}
	for i := 0; i < len(f.queue); i++ {
		f.declare(f.queue[i])
	}
	head := "package " + pkg.Name() + "\n"
	for _, path := range slices.Sorted(maps.Keys(f.imports)) {
		head += fmt.Sprintf("import %s %q\n", f.imports[path], path)
	}
	return head + f.body.String()
}

func (f *file) line(words ...any) { fmt.Fprintln(&f.body, words...) }

func (f *file) declare(object types.Object) {
	name, t := object.Name(), object.Type()
	switch object := object.(type) {
	case *types.Const:
		value := object.Val().ExactString()
		if object.Val().Kind() == constant.Float {
			value = "1.0*" + value // or a fraction would be a division of integers
		}
		if basic, ok := t.(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
			name += " " + f.spell(t)
		}
		f.line("const", name, "=", value)
	case *types.Var:
		f.line("var", name, f.spell(t))
	case *types.Func:
		f.function("", object)
	case *types.TypeName:
		if named, ok := types.Unalias(t).(*types.Named); ok && (named.Obj() == object || f.aliases[named.Obj()] == object) {
			f.define(name, named)
		} else {
			f.line("type", name, "=", f.spell(types.Unalias(t)))
		}
	}
}

func (f *file) function(receiver string, fn *types.Func) {
	f.line("func", receiver, fn.Name()+strings.TrimPrefix(f.spell(fn.Type()), "func"), "{ panic(0) }")
}

func (f *file) define(name string, t *types.Named) {
	var declared, used []string
	for p := range t.TypeParams().TypeParams() {
		declared, used = append(declared, p.String()+" "+f.spell(p.Constraint())), append(used, p.String())
	}
	receiver := name
	if used != nil {
		name, receiver = name+"["+strings.Join(declared, ",")+",]", name+"["+strings.Join(used, ",")+"]"
	}
	if s, ok := t.Underlying().(*types.Struct); ok {
		f.line("type", name, "struct {")
		f.fields(t, s, map[*types.Var]bool{})
		if !types.Comparable(t) {
			f.line("_ func()")
		}
		f.line("}")
	} else {
		f.line("type", name, f.spell(t.Underlying()))
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if fn := method.Obj().(*types.Func); fn.Exported() && types.NewMethodSet(t).Lookup(nil, fn.Name()) != nil {
			f.function("("+receiver+")", fn)
		} else if fn.Exported() {
			f.function("(*"+receiver+")", fn)
		}
	}
}

// fields lists the exported fields of s, and of the structs that it embeds, that can be selected from t.
func (f *file) fields(t types.Type, s *types.Struct, seen map[*types.Var]bool) {
	for field := range s.Fields() {
		if seen[field] {
			continue
		}
		seen[field] = true
		inner := field.Type()
		if selected, _, _ := types.LookupFieldOrMethod(t, true, nil, field.Name()); field.Exported() && selected == field {
			f.line(field.Name(), f.spell(inner))
		}
		if pointer, ok := inner.(*types.Pointer); ok {
			inner = pointer.Elem()
		}
		if s, ok := inner.Underlying().(*types.Struct); ok && field.Embedded() {
			f.fields(t, s, seen)
		}
	}
}

var qualified = regexp.MustCompile(`«([^»]+)»\.([\pL\pN_]+)`)

// spell returns t as source, with public names for internal types.
func (f *file) spell(t types.Type) string {
	text := types.TypeString(t, func(pkg *types.Package) string { return "«" + pkg.Path() + "»" })
	text = strings.ReplaceAll(text, "#", "_") // the compiler names some results #rv1
	return qualified.ReplaceAllStringFunc(text, func(match string) string {
		parts := qualified.FindStringSubmatch(match)
		object := must(f.importer.Import(parts[1])).Scope().Lookup(parts[2])
		if isInternal(object.Pkg()) {
			if alias, ok := object.Type().(*types.Alias); ok {
				return f.spell(alias.Rhs())
			}
			if object = f.aliases[object]; object == nil {
				log.Fatalf("the API of %s shows %s.%s, which users cannot name", f.pkg.Path(), parts[1], parts[2])
			}
		}
		if object.Pkg() == f.pkg {
			if !slices.Contains(f.queue, object) {
				f.queue = append(f.queue, object)
			}
			return object.Name()
		}
		path := object.Pkg().Path()
		if f.imports[path] == "" {
			f.imports[path] = "_" + strconv.Itoa(len(f.imports))
		}
		return f.imports[path] + "." + object.Name()
	})
}
