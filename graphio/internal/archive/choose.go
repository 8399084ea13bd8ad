package archive

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/fault"
)

// A Rank says how likely a member is to be the graph, or the table, that is wanted.
type Rank int

const (
	Ignored  Rank = iota // cannot be data, and is read only if asked for
	Aside                // is read only if asked for, but could be data, so a warning names it
	Unlikely             // its name is that of a graph, and a table is wanted
	Possible             // nothing speaks against it
	Likely               // its name is that of a table, and one is wanted
	Marked               // its name says so
	Certain              // its format says so
	calledBy             // the user gave its name without the folders
	askedFor
)

var (
	paperwork = regexp.MustCompile(`(?i)(^|/)((read[ _]?me|licen[cs]e)([^a-z/][^/]*)?|meta\.[^/]*)$` +
		`|(^|/)(copying|copyright|citation|citing|changelog|notice|notes|authors|manifest|(md5|sha\d+)sums?)(\.txt|\.cff)?$` +
		`|\.(md|rst|html?|pdf|rtf|docx?|bib|tex|png|jpe?g|gif|svg|py|ipynb|m|r|sh|ya?ml|md5|sha\d+)$`)
	hidden    = regexp.MustCompile(`(^|/)(__MACOSX/|\.[^./]|~\$|(?i:thumbs\.db|desktop\.ini)$)`)
	graphWord = regexp.MustCompile(`(?i)(^|[^a-z])(edges|edge[ _-]?(list|index)|links|cites|adj|adjacency)([^a-z]|$)|^out\.`)
	// These count only where a table is wanted.
	looseGraphWord = regexp.MustCompile(`(?i)(^|[^a-z])(edge|graph|network)([^a-z]|$)`)
	tableWord      = regexp.MustCompile(`(?i)(^|[^a-z])(features?|feats?|points|embeddings?|vectors|coords|coordinates)([^a-z]|$)`)
)

// Hidden reports whether a file is one that a system or an editor leaves beside others.
func Hidden(name string) bool { return hidden.MatchString(name) }

// RankOf ranks a file, a sheet or an array by its name.
func (c *Content) RankOf(name string) Rank {
	switch base := path.Base(name); {
	case Hidden(name):
		return Ignored
	case paperwork.MatchString(name):
		return Aside
	case !c.Table && graphWord.MatchString(base):
		return Marked
	case !c.Table:
	case graphWord.MatchString(base):
		return Unlikely
	case tableWord.MatchString(base):
		return Likely
	case looseGraphWord.MatchString(base):
		return Unlikely
	}
	return Possible
}

// A Choice picks the one member that ranks above all others.
type Choice struct {
	Kind string // what members are called, in the plural
	Want string // the user's choice, if any; a slash leads on to a member of the member

	names []string
	ranks []Rank
}

// Add takes note of a member, and returns its rank in view of what the user wants.
func (c *Choice) Add(name string, rank Rank) Rank {
	if strings.HasPrefix(c.Want+"/", name+"/") && c.Want != "" {
		rank = askedFor
	} else if c.Want == path.Base(name) {
		rank = calledBy
	}
	c.names, c.ranks = append(c.names, name), append(c.ranks, rank)
	return rank
}

// Pick returns the index of the member to read, and a warning if it was a guess.
func (c *Choice) Pick() (index int, warnings []string, err error) {
	best := slices.Max(append(c.ranks, Ignored))
	index = slices.Index(c.ranks, best)
	switch {
	case len(c.names) == 0:
		return 0, nil, fault.New("the export or download may have failed", "the file has no %s with data", c.Kind)
	case best < calledBy && c.Want != "":
		return 0, nil, c.refuse(fmt.Sprintf("none of the %s is called %q", c.Kind, c.Want))
	case best <= Aside:
		return 0, nil, c.refuse("none of the " + c.Kind + " looks like a graph")
	case slices.Contains(c.ranks[index+1:], best):
		return 0, nil, c.refuse("several " + c.Kind + " could be the graph")
	}
	if others := c.list(Aside, best-1); others != "" && best < calledBy {
		warnings = []string{fmt.Sprintf("read %q, and not %s; ReadOptions.Member chooses among the %s", c.names[index], others, c.Kind)}
	}
	return index, warnings, nil
}

func (c *Choice) refuse(cause string) error {
	return fault.New("choose one with ReadOptions.Member", "%s: there are %s", cause, c.list(Ignored, askedFor))
}

// list names the members whose ranks are in a range, the likeliest first.
func (c *Choice) list(lowest, highest Rank) string {
	var names []string
	for rank := highest; rank >= lowest; rank-- {
		for i, name := range c.names {
			if c.ranks[i] == rank {
				names = append(names, name)
			}
		}
	}
	return List(names)
}

// List quotes the first few names for a message.
func List(names []string) string {
	const most = 20
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fmt.Sprintf("%.200q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
