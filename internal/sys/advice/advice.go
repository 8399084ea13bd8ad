// Package advice is how an error or a warning names its way out, so that each front end can word it.
//
// The library speaks to its own caller, in Go. Most ways out are an option, and are written as its
// field, ReadOptions.Weight, or as a literal that sets it, ReadOptions{Weight: "none"}. The others are
// the kinds listed here. A front end passes each message through its [Vocabulary].
package advice

import (
	"regexp"
	"strconv"
	"strings"
)

// The kinds of way out that a front end cannot word by renaming an option.
const (
	AsTable       = "graphio.ReadTable"
	EdgesAsTable  = AsTable + " with ReadOptions{Bipartite: true}"
	AsGraph       = "use graphio.Read"
	AsLengths     = "with ReadOptions{Lengths: true}"
	UnnamedRows   = `ReadOptions{NameColumn: "none"} to graphio.ReadByVertex`
	MoreUnpacked  = "ReadOptions{MaxUnpacked: 100 << 30}"
	OnDisk        = "stream.Sparsify"
	InMemory      = "use cut.Certificate"
	FavorClusters = "the option FavorClusters"
	WithGround    = "ReadOptions.Ground"
	EveryEntry    = "leave out the option BothDirections"
)

// A Vocabulary has a front end's words for each kind above, and for each option by its field. A value
// follows its option after a space, unless it is true.
type Vocabulary map[string]string

var (
	literal = regexp.MustCompile(`^([\w.]+Options)\{((?:\w+: (?:true|` + Quoted + `)(?:, )?)+)\}`)
	setting = regexp.MustCompile(`(\w+): (true|` + Quoted + `)`)
	word    = regexp.MustCompile(`^(?:` + Quoted + `)?[^ ]* ?`)
	midWord = regexp.MustCompile(`^\.?[\w/-]`)
)

// Quoted is the pattern of a text in quotes, which came from the input.
const Quoted = `"(?:[^"\\]|\\.)*"`

// Reword returns a message in the vocabulary's words. What is quoted came from the input, and stays.
func (v Vocabulary) Reword(message string) string {
	var out strings.Builder
	for rest := message; rest != ""; {
		words, n := v.wayOut(rest)
		if n == 0 || midWord.MatchString(rest[n:]) {
			words = word.FindString(rest)
			n = len(words)
		}
		out.WriteString(words)
		rest = rest[n:]
	}
	return out.String()
}

// wayOut returns the words for the way out with which text starts, and its length, or else 0.
func (v Vocabulary) wayOut(text string) (words string, n int) {
	for name, own := range v {
		if len(name) > n && strings.HasPrefix(text, name) {
			words, n = own, len(name)
		}
	}
	found := literal.FindStringSubmatch(text)
	if n > 0 || found == nil {
		return words, n
	}
	var list []string
	for _, field := range setting.FindAllStringSubmatch(found[2], -1) {
		own, ok := v[found[1]+"."+field[1]]
		if !ok {
			return "", 0
		} else if value, err := strconv.Unquote(field[2]); err == nil {
			own += " " + value
		}
		list = append(list, own)
	}
	return strings.Join(list, " "), len(found[0])
}

// Names reports whether a way out names one of the options, given by field as in "Bipartite".
func Names(wayOut string, fields ...string) bool {
	return regexp.MustCompile(`Options[.{](` + strings.Join(fields, "|") + `)\b`).MatchString(wayOut)
}
