package markup

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/attrs"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// IsGML reports whether text comes to "graph [" after a few keys with plain values, if any.
func IsGML(s *lex.Sample, named bool) bool {
	if named {
		return bytes.ContainsRune(s.Lines, '[')
	}
	t := gmlTokens{r: bufio.NewReaderSize(bytes.NewReader(s.Raw), 64)}
	for range textio.SampleLines {
		name, err := t.key()
		if err != nil || name == "" || t.next() != nil {
			break
		}
		if t.kind == '[' {
			return name == "graph"
		}
		if t.kind != '"' && !lex.IsFloat(t.text) {
			break
		}
	}
	return false
}

// gmlTokens cuts GML into brackets, strings and words.
type gmlTokens struct {
	r     *bufio.Reader
	feeds int    // the line feeds read so far
	kind  byte   // '[', ']', '"' for a string, 'w' for a word, or 0 at the end
	text  []byte // without quotes
	depth int
}

func (t *gmlTokens) line() int { return t.feeds + 1 }

func (t *gmlTokens) next() error {
	t.kind, t.text = 0, t.text[:0]
	for inComment := false; ; {
		c, err := t.r.ReadByte()
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case c == '\n':
			t.feeds, inComment = t.feeds+1, false
		case inComment || c <= ' ':
		case c == '#':
			inComment = true
		case c == '[' || c == ']':
			t.kind, t.text = c, append(t.text, c)
			return nil
		case c == '"':
			return t.readString()
		default:
			t.kind, t.text = 'w', append(t.text, c)
			if err := t.readUntil(gmlWordEnd); err != io.EOF {
				return err
			}
			return nil
		}
	}
}

func gmlWordEnd(s []byte) int {
	return slices.IndexFunc(s, func(c byte) bool { return c <= ' ' || c == '[' || c == ']' || c == '"' })
}

func (t *gmlTokens) readString() error {
	t.kind = '"'
	switch err := t.readUntil(func(s []byte) int { return bytes.IndexByte(s, '"') }); {
	case err == io.EOF:
		return fault.New("close it; the file may be cut short", "the string %s is not closed", fault.Excerpt(t.text))
	case err != nil:
		return err
	}
	t.feeds += bytes.Count(t.text, []byte("\n"))
	_, err := t.r.Discard(1)
	return err
}

// readUntil appends to t.text what comes before the byte that end finds.
func (t *gmlTokens) readUntil(end func([]byte) int) error {
	for {
		if _, err := t.r.Peek(1); err != nil {
			return err
		}
		s, _ := t.r.Peek(t.r.Buffered())
		i := end(s)
		if i >= 0 {
			s = s[:i]
		}
		if size := len(t.text) + len(s); size > textio.MaxLine {
			return tokenTooLong()
		} else if size > cap(t.text) { // append would grow it too slowly
			t.text = append(make([]byte, 0, min(4*size, textio.MaxLine)), t.text...)
		}
		t.text = append(t.text, s...)
		if t.r.Discard(len(s)); i >= 0 {
			return nil
		}
	}
}

// key returns the next key of the current list, or "" at its end. The keys that give the graph its
// structure are put in lower case.
func (t *gmlTokens) key() (string, error) {
	switch err := t.next(); {
	case err != nil:
		return "", err
	case t.kind == 0 && t.depth > 0:
		return "", fault.New("the file may be cut short", "a list is not closed")
	case t.kind == 0 || t.kind == ']' && t.depth > 0:
		return "", nil
	case t.kind != 'w' || !lex.IsLetter(t.text[0]) && t.text[0] != '_' && t.text[0] < 0x80:
		return "", fault.New("give each key one value, and put text in quotes", "expected a key, found %s", fault.Excerpt(t.text))
	}
	for _, known := range [...]string{"source", "target", "edge", "node", "id", "label", "graph", "directed"} {
		if len(known) == len(t.text) && strings.EqualFold(known, string(t.text)) {
			return known, nil
		}
	}
	return string(t.text), nil
}

// each calls fn for each key of the current list, with its value as the current token. A list that
// fn does not enter is skipped.
func (t *gmlTokens) each(fn func(name string) error) error {
	for {
		name, err := t.key()
		if err != nil || name == "" {
			t.kind = ']'
			return err
		}
		if err := t.next(); err != nil {
			return err
		}
		if t.kind == 0 || t.kind == ']' {
			return fault.New("give each key one value; the file may be cut short", "the key %s has no value", fault.Excerpt([]byte(name)))
		}
		if err = fn(name); err == nil && t.kind == '[' {
			err = t.enter(func(string) error { return nil })
		}
		if err != nil {
			return err
		}
	}
}

// enter is each, for the list that the current token opens.
func (t *gmlTokens) enter(fn func(name string) error) error {
	if t.kind != '[' {
		return fault.New("put its keys in brackets", "expected a list, found %s", fault.Excerpt(t.text))
	}
	if t.depth++; t.depth > maxDepth {
		return tooDeep()
	}
	err := t.each(fn)
	t.depth--
	return err
}

// store puts the current token in *dst, which must not have been given a value yet.
func (t *gmlTokens) store(dst *string, name string) error {
	if *dst != "" || t.kind == '[' {
		return fault.New("give it one number or string", "the key %q has several values", name)
	}
	*dst = lex.DecodeEntities(string(t.text))
	if t.kind == 'w' && name != "label" && !phrase.IsInteger(t.text) {
		if id, err := strconv.ParseInt(*dst, 10, 64); err == nil { // 007 is 7
			*dst = strconv.FormatInt(id, 10)
		}
	}
	return nil
}

type gmlReader struct {
	gmlTokens
	edges   edgeAttributes
	nodes   *nodeTable
	labels  []string // by vertex, up to the last that has one
	ofGraph []attrs.Cell
}

func ReadGML(s *entry.Scanner) error {
	r := &gmlReader{gmlTokens: gmlTokens{r: bufio.NewReaderSize(s.Rest(), 64<<10)}, nodes: newNodeTable(s.Opts.MaxVertices)}
	r.edges.Scan, s.Undirected = s, true
	graphs := 0
	err := r.each(func(name string) error {
		if name != "graph" {
			return nil
		}
		if graphs++; graphs == 1 {
			return r.enter(r.readElement)
		} else if graphs == 2 {
			s.Warn(entry.SeveralGraphs)
		}
		return nil
	})
	switch err = r.edges.Finish(fault.AtLine(err, r.line())); {
	case err != nil:
		return err
	case graphs == 0:
		return fault.New(`put the nodes and edges in "graph [ ... ]"`, "the file has no GML graph")
	case len(r.nodes.pending) > 0:
		id, line := r.nodes.firstUndeclared()
		return fault.At(line, "add the node or remove the edge", "an edge names the id %s, which no node has", id)
	case r.labels != nil:
		r.growLabels()
		s.Declared = s.NamesFromLabels(r.labels)
	}
	if s.Attrs != nil {
		s.Attrs.AddGraph(r.ofGraph)
	}
	if s.Declared == nil {
		s.Declared = naming.FromText(r.nodes.ids)
	}
	return r.edges.conclude()
}

func (r *gmlReader) readElement(name string) error {
	switch name {
	case "node":
		return r.readNode()
	case "edge":
		return r.readEdge()
	case "directed":
		if r.edges.Scan.Undirected = string(r.text) == "0"; r.edges.Weighted && !r.edges.Scan.Undirected {
			r.edges.Scan.Warn(`took the edges above "directed" as undirected; move it to the top if they are not`)
		}
	case "multigraph", "id":
	default:
		return r.keep(&r.ofGraph, name)
	}
	return nil
}

// keep appends the current value, if attributes are wanted. A list's values get dotted names.
func (r *gmlReader) keep(cells *[]attrs.Cell, name string) error {
	const longestName = 1000 // as it is copied for each value of a list
	switch set := r.edges.Scan.Attrs; {
	case set == nil:
	case len(name) > longestName:
		set.Skip("attributes with very long names")
	case r.kind == '[':
		return r.enter(func(inner string) error {
			return cmp.Or(set.Copies.Add(int64(len(name))), r.keep(cells, name+"."+inner))
		})
	case r.kind == '"':
		return appendCell(set, cells, attrs.Cell{Name: name, Value: []byte(lex.DecodeEntities(string(r.text))), Kind: attrs.Text})
	default:
		return appendCell(set, cells, attrs.Cell{Name: name, Value: bytes.Clone(r.text), Kind: attrs.Untyped})
	}
	return nil
}

func (r *gmlReader) growLabels() {
	r.labels = append(r.labels, make([]string, len(r.nodes.ids)-len(r.labels))...)
}

func (r *gmlReader) readNode() error {
	var id, label string
	var cells []attrs.Cell
	err := r.enter(func(name string) error {
		switch name {
		case "id":
			return r.store(&id, name)
		case "label":
			if label != "" {
				name = "other_labels"
			} else if err := r.store(&label, name); err != nil {
				return err
			}
		}
		return r.keep(&cells, name)
	})
	if err != nil {
		return err
	}
	v, err := r.nodes.declare(id)
	if set := r.edges.Scan.Attrs; err == nil && set != nil {
		err = set.AddVertex(v, cells)
	}
	if err != nil || label == "" {
		return err
	}
	r.growLabels()
	r.labels[v] = label
	return r.nodes.room.Take(label)
}

func (r *gmlReader) readEdge() error {
	source, target, line := "", "", r.line()
	err := r.enter(func(name string) error {
		switch name {
		case "source":
			return r.store(&source, name)
		case "target":
			return r.store(&target, name)
		}
		if err := r.edges.set(name, bytes.TrimSpace(r.text), r.line()); err != nil {
			return err
		}
		return r.keep(&r.edges.Cells, name)
	})
	if err != nil {
		return err
	}
	u, v, err := r.nodes.ends(source, target, line)
	if err != nil {
		return err
	}
	return r.edges.addEdge(u, v, nil, line)
}
