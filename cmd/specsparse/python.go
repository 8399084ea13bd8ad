package main

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/internal/sys/advice"
)

// The Python package carries its own build of the command, so what passes between the two is no promise to anyone
// else. It sets pythonVariable to the call's scratch folder. Messages then name keyword arguments in place of flags,
// the summary lists the vertices' names, progress comes as lines of JSON, and standard input only shows that Python lives.
const (
	pythonVariable = "SPECSPARSE_PYTHON_SCRATCH"
	scratchPrefix  = "specsparse-call-"
)

var orphaned sync.Mutex

// outlivePython stops the work, and removes the scratch folder, if Python ends without doing so.
func outlivePython(scratch string, stop func()) {
	_, _ = io.Copy(io.Discard, os.Stdin) // however it ends
	orphaned.Lock()
	defer orphaned.Unlock()
	stop()
	if strings.HasPrefix(filepath.Base(scratch), scratchPrefix) {
		time.Sleep(cleanupTime)
		_ = os.Chdir(filepath.Dir(scratch)) // Windows keeps a folder that is in use
		_ = os.RemoveAll(scratch)           // there is nobody left to tell
	}
}

// namesForPython returns the names of the vertices that were written, unless they count from 0.
func (a *app) namesForPython() []string {
	names, counted := a.out.names, 0
	if !a.python || names == nil {
		return nil
	}
	for counted < names.Len() && names.Name(counted) == strconv.Itoa(counted) {
		counted++
	}
	if counted == names.Len() {
		return nil
	}
	list := make([]string, names.Len())
	for v := range list {
		list[v] = names.Name(v)
	}
	return list
}

// tell is draw for Python.
func (c *console) tell(<-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.now != c.shown && c.now.stage != "" {
		c.shown = c.now
		_ = json.NewEncoder(c.out).Encode([]any{c.now.stage, c.now.done, c.now.total}) // no reason to stop the work
	}
}

// word returns a message that names flags, in the caller's terms.
func (a *app) word(message string) string {
	if !a.python {
		return message
	}
	return inKeywords(message, a.command.Root())
}

var (
	refusedValue = regexp.MustCompile(`^invalid argument (` + advice.Quoted + `) for "(?:-\w, )?--([\w-]+)" flag`)
	// What is quoted came from the input, and stays.
	flagOrQuoted = regexp.MustCompile(advice.Quoted + "|(^|[ (`])(?:--([a-z][a-z-]*)|-([ko])\\b)([ =][\\w.+-]*\\w)?")
)

// inKeywords rewrites each flag, with any value that follows it, as a keyword argument.
func inKeywords(message string, root *cobra.Command) string {
	if m := refusedValue.FindStringSubmatch(message); m != nil {
		value, _ := strconv.Unquote(m[1])
		return keyword(m[2]) + "=" + literal(value) + " is refused" + message[len(m[0]):]
	}
	message = strings.Replace(message, "unknown flag: ", "unknown argument ", 1)
	return flagOrQuoted.ReplaceAllStringFunc(message, func(text string) string {
		m := flagOrQuoted.FindStringSubmatch(text)
		before, name, after := m[1], m[2]+strings.Replace(m[3], "o", "output", 1), m[4]
		if name == "" {
			return text
		}
		value := strings.TrimLeft(after, " =")
		for _, c := range root.Commands() { // a message may point to another command
			if flag := c.Flag(name); flag != nil && flag.Value.Type() == "bool" {
				return before + keyword(name) + "=True" + after
			} else if flag != nil && takes(flag, value) {
				return before + keyword(name) + "=" + literal(value)
			}
		}
		return before + keyword(name) + "=…" + after
	})
}

// takes reports whether the word after a flag is its value, and not the rest of the sentence.
func takes(flag *pflag.Flag, word string) bool {
	if c, ok := flag.Value.(choice); ok {
		return slices.Contains(c.names, word)
	}
	return word == "none" || word != "" && '0' <= word[0] && word[0] <= '9'
}

// keyword is the inverse of _flag in the package's _command.py.
func keyword(flag string) string {
	if flag == "from" { // a word of Python's own
		return "format"
	}
	return strings.ReplaceAll(flag, "-", "_")
}

func literal(value string) string {
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		return value
	}
	return strconv.Quote(value)
}
