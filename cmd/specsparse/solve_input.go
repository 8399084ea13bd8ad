package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// systems are what solve is asked, with an element of each list for each.
type systems struct {
	titles     []string
	currents   [][]float64 // nil if there are none
	potentials [][]float64 // at the held vertices
	held       []int
	named      bool // the rows of the currents had names
}

func (a *app) readSystems(ctx context.Context, f *solveFlags, names *graphio.Names) (*systems, error) {
	if names.Len() == 0 {
		return nil, errors.New("the graph has no vertices, so there is nothing to solve")
	}
	sys := new(systems)
	if f.rhs != "" {
		t, err := a.readByVertex(ctx, f.rhs, map[string]string{"yes": "1", "no": "none"}[f.named], names)
		if err != nil {
			return nil, err
		}
		sys.titles, sys.named = titlesOf(t), t.NameColumn != ""
		for c := range sys.titles {
			sys.currents = append(sys.currents, mat.Col(nil, c, t.Rows))
		}
	}
	if f.held == "" {
		return sys, nil
	}
	t, err := a.readByVertex(ctx, f.held, "1", names)
	if e, ok := errors.AsType[*graphio.ParseError](err); ok {
		e.WayOut = "give a line for each vertex to hold: its name as the graph's file spells it, and a number for each system"
	}
	if err != nil {
		return nil, err
	} else if sys.held = t.Listed; sys.held == nil {
		return nil, fmt.Errorf("%s names no vertices: give text with a line for each vertex to hold, its name and then its potential", f.held)
	}
	titles := titlesOf(t)
	if sys.titles == nil {
		sys.titles = titles
	} else if len(titles) != len(sys.titles) {
		return nil, fmt.Errorf("%s has %s of potentials, and %s has %d of currents: give both a column for each system", f.held, phrase.Count(len(titles), "column", "columns"), f.rhs, len(sys.titles))
	}
	for c := range titles {
		x := make([]float64, len(sys.held))
		for i, v := range sys.held {
			x[i] = t.Rows.At(v, c)
		}
		sys.potentials = append(sys.potentials, x)
	}
	return sys, nil
}

func (a *app) readByVertex(ctx context.Context, path, nameColumn string, names *graphio.Names) (*graphio.Table, error) {
	t, err := fromInput(a.stdin, path, func(r io.Reader, name string) (*graphio.Table, error) {
		return graphio.ReadByVertex(ctx, r, name, names, &graphio.ReadOptions{NameColumn: nameColumn, Comments: a.in.Comments, MaxUnpacked: a.in.MaxUnpacked})
	})
	if err == nil {
		a.warnAbout(path, t.Warnings)
	}
	return t, err
}

// titlesOf returns one for the potentials of each column.
func titlesOf(t *graphio.Table) (titles []string) {
	_, width := t.Rows.Dims()
	for c := range width {
		title := "potential"
		if t.Columns != nil && t.Columns[c] != "" {
			title = t.Columns[c]
		} else if width > 1 {
			title += strconv.Itoa(c + 1)
		}
		titles = append(titles, title)
	}
	return titles
}

// warnOfIdleParts points out currents that held vertices swallow, and components that nothing holds where some are held.
func (a *app) warnOfIdleParts(p *problem, sys *systems) {
	if sys.held == nil && p.ground == nil {
		return
	}
	labels, count := p.graph.Components()
	fixed := make([]bool, count)
	for v, w := range p.ground {
		fixed[labels[v]] = fixed[labels[v]] || w > 0
	}
	for _, v := range sys.held {
		fixed[labels[v]] = true
	}
	if i := slices.IndexFunc(sys.held, func(v int) bool {
		return slices.ContainsFunc(sys.currents, func(b []float64) bool { return b[v] != 0 })
	}); i >= 0 {
		a.warn(summary.AboutInput, fmt.Sprintf("ignored the currents at held vertices, such as %s, which supply whatever their potentials take", p.names.Name(sys.held[i])))
	}
	if v := slices.IndexFunc(labels, func(c int) bool { return !fixed[c] }); v >= 0 {
		loose := len(slices.DeleteFunc(fixed, func(held bool) bool { return held }))
		a.warn(summary.AboutInput, fmt.Sprintf("no vertex is held or grounded in %s, such as that of %s: the potentials there sum to zero", phrase.Count(loose, "component", "components"), p.names.Name(v)))
	}
}
