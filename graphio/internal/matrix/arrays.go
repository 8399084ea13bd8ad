package matrix

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/archive"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/naming"
)

// The names by which the arrays of a .npz file are known, as lex.Title spells them.
var (
	endArrays    = [][2]string{{"row", "col"}, {"rows", "cols"}, {"src", "dst"}, {"source", "target"}, {"sources", "targets"}, {"senders", "receivers"}, {"from", "to"}, {"i", "j"}, {"u", "v"}}
	edgesArray   = regexp.MustCompile(`edges$|edgelist|edgeindex|links$|pairs$`)
	weightsArray = regexp.MustCompile(`^(edges?)?(weights?|w|data|val|vals|values?|attr)$`)
	namesArray   = regexp.MustCompile(`^((node|vertex)s?)?(names?|ids?)$|^(nodes|vertices)$`)
	countArray   = regexp.MustCompile(`^(n|num)(nodes|vertices)$|^n$`)
)

// A candidate is an array, or a group of them, that could be the graph.
type candidate struct {
	name string
	rank archive.Rank
	read func()
}

// candidates lists the sparse matrices, the pairs of ends, and the arrays of two dimensions.
func (r *npzReader) candidates() (list []candidate) {
	grouped := map[string]bool{}
	add := func(name string, plausible bool, read func()) {
		rank := r.Scan.RankOf(name)
		if rank <= archive.Aside { // no array is a document
			rank = archive.Possible
		} else if (name == "A" || name == "W") && !r.Scan.Table {
			rank = archive.Marked
		}
		if !plausible {
			rank = archive.Ignored
		}
		list = append(list, candidate{name, rank, read})
	}
	for _, name := range r.names {
		for _, part := range []string{"indptr", "offsets", "row", "coords", "format"} {
			prefix, ok := strings.CutSuffix(name, part)
			has := func(part string) bool { return r.headers[prefix+part] != nil }
			if !ok || grouped[prefix+"data"] || !(part == "indptr" && has("indices") || has("shape") && (has("data") || has("col") || has("format") && prefix == "")) {
				continue
			}
			grouped[prefix+"data"], grouped[prefix+"row"], grouped[prefix+"coords"] = true, true, true
			shape := r.integers(prefix+"shape", 2)
			add(cmp.Or(strings.TrimRight(prefix, "_./-"), "data"), shape == nil || shape[0] == shape[1] || r.Scan.Opts.Bipartite || r.Scan.Frame != nil, func() { r.readSparse(prefix) })
			if prefix == "" {
				list[len(list)-1].rank = archive.Certain
			}
		}
	}
	if r.Scan.Frame != nil {
		return append(list, r.tables(grouped)...)
	}
	for _, name := range r.names {
		a := r.headers[name]
		if grouped[name] {
			continue
		}
		for _, pair := range endArrays {
			prefix, ok := strings.CutSuffix(name, pair[0])
			if other := prefix + pair[1]; ok && len(a.shape) == 1 && r.headers[other] != nil && slices.Equal(a.shape, r.headers[other].shape) {
				add(name, a.kind != 'f', func() { r.readEnds(name, other, prefix) })
			}
		}
		if a.fields != nil {
			add(name, true, func() { r.readArray(name, false) })
		} else if len(a.shape) == 2 {
			titled, matrix := edgesArray.MatchString(lex.Title([]byte(name))), (a.shape[0] == a.shape[1] || r.Scan.Opts.Bipartite) && !a.isText()
			edges := listsEdges(a, r.Scan.Opts, titled)
			add(name, edges && (titled || a.kind != 'f') || !edges && matrix, func() { r.readArray(name, titled) })
		}
	}
	return list
}

// readChosen reads the candidate that the user names, or the likeliest.
func (r *npzReader) readChosen() {
	s, list := r.Scan, r.candidates()
	if len(list) == 0 && len(r.names) == 1 {
		r.readArray(r.names[0], false) // which says what is wrong with it
		return
	} else if len(list) == 0 {
		r.fail(fault.New("save a square matrix, or the edges in an array of two columns, as numbers and not as Python objects", "no graph is among the arrays %s", archive.List(r.names)))
		return
	}
	choice := &archive.Choice{Kind: "arrays", Want: strings.TrimSuffix(s.Want, ".npy")}
	for i, c := range list {
		if len(list) == 1 {
			list[i].rank = max(c.rank, archive.Possible)
		}
		choice.Add(c.name, list[i].rank)
	}
	i, warnings, err := choice.Pick()
	if e := fault.Narrow(err); e != nil && s.Frame == nil && !slices.ContainsFunc(list, func(c candidate) bool { return c.rank > archive.Ignored }) {
		e.WayOut += ifPoints
	}
	if r.fail(err); err != nil {
		return
	}
	if s.Warnings = append(s.Warnings, warnings...); list[i].rank != archive.Certain && len(r.names) > 1 {
		s.Path = append(s.Path, list[i].name)
	}
	list[i].read()
}

// readArray reads one array as a matrix or as a list of edges.
func (r *npzReader) readArray(name string, titled bool) {
	a := r.open(name)
	if r.Err != nil {
		return
	} else if a.fields != nil {
		r.fail(readRecords(r.Scan, a, r.readTable))
		return
	} else if r.Scan.Frame != nil || !listsEdges(a, r.Scan.Opts, titled) {
		r.fail(r.readDense(a))
		return
	}
	t, err := tableOf(r.Scan, a, strings.Contains(strings.ToLower(name), "index"))
	if r.fail(err); err == nil {
		r.readEdges(t, "")
	}
}

func (r *npzReader) readEnds(tails, heads, prefix string) {
	u, v := r.open(tails), r.open(heads)
	r.Scan.Taken.Source, r.Scan.Taken.Target = tails, heads
	r.fail(cmp.Or(u.checkCells(), v.checkCells()))
	r.readEdges(&edgeTable{columns: []*npyArray{u, v}, length: u.length, head: 1, weight: -1, size: -1}, prefix)
}

// unused returns the arrays that have not been opened, and pass a test.
func (r *npzReader) unused(is func(name, title string, a *npyArray) bool) []string {
	return slices.DeleteFunc(slices.Clone(r.names), func(name string) bool {
		return r.used[name] || !is(name, lex.Title([]byte(name)), r.headers[name])
	})
}

// findWeights returns the array that has the weights of so many edges, if any has.
func (r *npzReader) findWeights(edges int64, prefix string) string {
	want := r.Scan.Opts.Weight
	fitting := r.unused(func(_, _ string, a *npyArray) bool {
		return len(a.shape) > 0 && a.shape[0] == edges && a.length == edges && a.checkNumbers("fiub") == nil
	})
	chosen := slices.DeleteFunc(slices.Clone(fitting), func(name string) bool {
		return name != want && (want != "" || !weightsArray.MatchString(lex.Title([]byte(strings.TrimPrefix(name, prefix)))))
	})
	switch {
	case want == entry.NoWeights:
	case len(chosen) == 1:
		r.Scan.Taken.Weight = chosen[0]
	case len(chosen) > 1:
		r.fail(fault.New("choose one with ReadOptions.Weight", "the arrays %s could each hold the weights", archive.List(chosen)))
	case want != "":
		r.fail(fault.New("the arrays are "+archive.List(r.names), "no array %q has a number for each edge", want))
	case len(fitting) > 0:
		r.Scan.Warn("gave every edge weight 1; ReadOptions.Weight takes the weights from an array, such as %s", archive.List(fitting))
	}
	return r.Scan.Taken.Weight
}

// readEdges finds the weights and the number of vertices that go with a list of edges, and reads it.
func (r *npzReader) readEdges(t *edgeTable, prefix string) {
	s := r.Scan
	if t.weight < 0 {
		if name := r.findWeights(t.length, prefix); name != "" {
			t.weight, t.columns = len(t.columns), append(t.columns, r.open(name))
		}
	}
	if directed := r.integers("directed", 1); directed != nil {
		s.Directed, r.used["directed"] = directed[0] != 0, true
	}
	if !t.columns[t.tail].isText() && !t.columns[t.head].isText() && !s.Opts.Bipartite {
		size := int64(-1)
		for _, name := range r.unused(func(_, title string, a *npyArray) bool { return namesArray.MatchString(title) && a.isText() }) {
			size = r.headers[name].length
		}
		for _, name := range r.unused(func(_, title string, _ *npyArray) bool { return countArray.MatchString(title) }) {
			if count := r.integers(name, 1); count != nil {
				size, r.used[name] = count[0], true
			}
		}
		if size >= 0 {
			r.fail(r.setShape(size, size))
			t.size = r.size
		}
	}
	if r.Err == nil {
		r.fail(t.read(s))
	}
}

// integers returns the items of an array of so many integers, or nil if there is no such array.
func (r *npzReader) integers(name string, length int64) (items []int64) {
	if a := r.headers[name]; a == nil || a.length != length || a.checkNumbers("iu") != nil {
		return nil
	}
	a, err := r.openMember(name)
	for err == nil && int64(len(items)) < length {
		items, err = append(items, a.integer()), a.err
	}
	if err != nil {
		return nil
	}
	return items
}

// readNames returns the names of the vertices, if an array is titled as such or is the only one with
// a distinct text for each.
func (r *npzReader) readNames() *naming.List {
	fits := func(a *npyArray) bool { return len(a.shape) == 1 && a.length == int64(r.size) && a.checkCells() == nil }
	titled := r.unused(func(_, title string, a *npyArray) bool {
		return fits(a) && a.kind != 'f' && namesArray.MatchString(title)
	})
	if r.Scan.List { // numbers may be what the ends are, and not what they point to
		titled = slices.DeleteFunc(titled, func(name string) bool { return !r.headers[name].isText() })
	}
	if len(titled) == 0 {
		if titled = r.unused(func(_, _ string, a *npyArray) bool { return fits(a) && a.isText() }); len(titled) != 1 {
			return nil
		}
	}
	a, room := r.open(titled[0]), new(naming.Room)
	var labels []string
	for len(labels) < r.size && r.Err == nil {
		if a.isText() {
			labels = append(labels, a.text())
		} else {
			labels = append(labels, strconv.FormatInt(a.integer(), 10))
		}
		r.fail(cmp.Or(a.err, room.Take(labels[len(labels)-1])))
	}
	r.fail(a.end())
	names, err := naming.New(labels)
	if r.used[titled[0]] = err == nil; err == nil {
		r.Scan.Warn("named the vertices by the array %q", titled[0])
	}
	return names
}
