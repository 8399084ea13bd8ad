package graphio

import (
	"slices"
	"strings"
)

// edgeAttributes picks the one attribute of a file's edges that holds their weights, and adds the
// edges.
type edgeAttributes struct {
	collector
	chosen string
	rank   int      // of the chosen one; lower is better
	others []string // the first few other attributes that hold numbers

	value []byte // of the chosen attribute in the current edge, or empty
	line  int
}

// consider chooses the attribute if it has the best claim so far.
func (a *edgeAttributes) consider(name string) error {
	want, rank := a.s.opts.Weight, -1
	switch {
	case name == a.chosen || want == noWeights:
	case want == "":
		rank = slices.Index(weightTitles, title([]byte(name)))
	case name == want:
		rank = 0
	case strings.EqualFold(name, want):
		rank = 1
	}
	if rank < 0 || a.chosen != "" && rank >= a.rank {
		return nil
	}
	if a.weighted {
		return fault("name one with --weight", "both %s and %s could be the weight", excerpt([]byte(a.chosen)), excerpt([]byte(name)))
	}
	a.chosen, a.rank, a.value = name, rank, a.value[:0]
	return nil
}

// set takes an attribute of the current edge.
func (a *edgeAttributes) set(name string, value []byte, line int) error {
	const mostOthers = 8
	if err := a.consider(name); err != nil {
		return err
	}
	switch {
	case name == "":
	case name == a.chosen && len(a.value) > 0:
		return fault("keep one of them", "the edge has two values for %s", excerpt([]byte(name)))
	case name == a.chosen:
		a.value, a.line = append(a.value, value...), line
	case len(a.others) < mostOthers && !slices.Contains(a.others, name) && isFloat(value) && !slices.Contains(nonWeightTitles, title([]byte(name))):
		a.others = append(a.others, name)
	}
	return nil
}

// addEdge adds the current edge. If it has no weight, it gets the fallback, which may be empty too.
func (a *edgeAttributes) addEdge(u, v key, fallback []byte, line int) error {
	value := fallback
	if len(a.value) > 0 {
		value, line, a.value = a.value, a.line, a.value[:0]
	}
	if len(value) == 0 {
		a.addBare(u, v)
	} else if err := a.addField(u, v, value, line); err != nil {
		err.Line = line
		return err
	}
	return a.err
}

// conclude says which attribute was taken or passed over, where that may come as a surprise.
func (a *edgeAttributes) conclude() error {
	var others []string
	for _, name := range a.others {
		others = append(others, excerpt([]byte(name)))
	}
	switch want, list := a.s.opts.Weight, strings.Join(others, ", "); {
	case want == noWeights:
	case want != "" && !a.weighted && a.bare > 0:
		wayOut := "leave out --weight"
		if list != "" {
			wayOut = "give --weight one of " + list + ", or leave it out"
		}
		return fault(wayOut, "no edge has the attribute %q", want)
	case want == "" && a.weighted && !slices.Contains([]string{"weight", "value"}, title([]byte(a.chosen))):
		a.s.warn("read the attribute %s as the weight; --weight names another, or none", excerpt([]byte(a.chosen)))
	case want == "" && !a.weighted && list != "":
		a.s.warn("read the edges without weights; --weight can take them from %s", list)
	}
	return nil
}
