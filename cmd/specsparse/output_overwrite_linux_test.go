package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// openTerminal returns the two ends of a new pseudo-terminal.
func openTerminal(t *testing.T) (person, program *os.File) {
	person, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip("no pseudo-terminals:", err)
	}
	t.Cleanup(func() { person.Close() })
	require.NoError(t, unix.IoctlSetPointerInt(int(person.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(person.Fd()), unix.TIOCGPTN)
	require.NoError(t, err)
	program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	return person, program
}

func TestAsksBeforeReplacingAnInput(t *testing.T) {
	const before = "# mine\n1 2\n"
	for _, c := range []struct {
		line, typed     string // nothing is typed where there is no terminal
		asked, replaced bool
		fails           bool
	}{
		{line: "convert g -o g", typed: "y\n", asked: true, replaced: true},
		{line: "convert g -o ./g -q", typed: "\n", asked: true, fails: true},
		{line: "spectral link -o g", typed: "no\n", asked: true, fails: true},
		{line: "stream g -o link", typed: "\x04", asked: true, fails: true},
		{line: "distance other --stretch 1 --pairs g -o g", typed: "n\n", asked: true, fails: true},
		{line: "verify other g --html g", typed: "n\n", asked: true, fails: true},
		{line: "cut g -o other --html g", typed: "YES\n", asked: true, replaced: true},
		{line: "convert other -o g", typed: "n\n", replaced: true},
		{line: "convert g -o g", replaced: true},
		{line: "cut g -o other --html g", fails: true},
	} {
		t.Chdir(t.TempDir())
		require.NoError(t, os.WriteFile("g", []byte(before), 0o666))
		require.NoError(t, os.WriteFile("other", []byte(before), 0o666))
		require.NoError(t, os.Symlink("g", "link"))
		person, program := openTerminal(t)
		a := &app{stdin: program, stdout: io.Discard, console: console{out: program}}
		if c.typed == "" {
			a.stdin = strings.NewReader("n\n")
		}
		_, err := person.WriteString(c.typed)
		require.NoError(t, err)

		err = execute(t.Context(), a, strings.Fields(c.line))
		assert.Equal(t, c.fails, err != nil, "%s: %v", c.line, err)
		program.Close()
		shown, _ := io.ReadAll(person) // ends in an error, once the other end is closed
		assert.Equal(t, c.asked, strings.Contains(string(shown), "Replace it?"), c.line)
		after, err := os.ReadFile("g")
		require.NoError(t, err)
		assert.Equal(t, c.replaced, string(after) != before, c.line)
	}
}
