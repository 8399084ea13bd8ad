// Package sides keeps the names on the two sides of a bipartite graph apart.
package sides

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/internal/sys/phrase"
)

const (
	// Second goes before a name on the second side. No name holds it, so the sides stay apart until Settle takes it off.
	Second = "\x00"
	// Letter makes up the prefix that then takes its place.
	Letter = "b"
)

// Prefix returns what must go before every name of the second side, so that none is taken, and any warning of it.
func Prefix(names []string, taken func(string) bool) (prefix string, warnings []string) {
	for slices.ContainsFunc(names, func(name string) bool { return taken(prefix + name) }) {
		prefix += Letter
	}
	if prefix != "" {
		warnings = append(warnings, fmt.Sprintf("the graph is bipartite, and its sides may share names, so those on the second side now start with %q", prefix))
	}
	return prefix, warnings
}

// Settle replaces Second by the Prefix in all names. First tells those of the first side. An integer always counts as one.
func Settle(names []string, first func(string) bool) (warnings []string) {
	var second []string
	for _, name := range names {
		if rest, ok := strings.CutPrefix(name, Second); ok {
			second = append(second, rest)
		}
	}
	prefix, warnings := Prefix(second, func(name string) bool { return first(name) || phrase.IsInteger(name) })
	for k, name := range names {
		if rest, ok := strings.CutPrefix(name, Second); ok {
			names[k] = prefix + rest
		}
	}
	return warnings
}

type key struct{}

// Unsettled returns a context in which readers leave Second on the names, as they read only a part of the graph.
func Unsettled(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, true) }

// AreUnsettled reports whether ctx is such a context.
func AreUnsettled(ctx context.Context) bool { return ctx.Value(key{}) != nil }
