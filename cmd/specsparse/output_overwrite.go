package main

import (
	"bufio"
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"
)

// askToReplace asks before the file that a flag names takes the place of an input. A no is an
// error. If it is no input, or nobody is there to ask, there is neither agreement nor an error.
func (a *app) askToReplace(flag, path string) (agreed bool, err error) {
	if !a.isInput(path) || !isInteractive(a.console.out) {
		return false, nil
	}
	keyboard := a.stdin
	if !isInteractive(keyboard) {
		if !slices.Contains(a.inputs, standardStream) {
			return false, nil
		}
		tty, err := os.Open("/dev/tty") // standard input is taken by the data
		if err != nil {
			return false, nil
		}
		defer tty.Close()
		keyboard = tty
	}
	a.console.begin("")
	fmt.Fprintf(a.console.out, "%s names the input %s. Replace it? [y/N] ", flag, path)
	answer, err := bufio.NewReader(keyboard).ReadString('\n')
	if err != nil {
		fmt.Fprintln(a.console.out)
	}
	if answer = strings.ToLower(strings.TrimSpace(answer)); answer != "y" && answer != "yes" {
		return false, fmt.Errorf("%s was not replaced: name another file with %s", path, flag)
	}
	return true, nil
}

// isInput reports whether the command reads the plain file at path, under any name.
func (a *app) isInput(path string) bool {
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() {
		return false
	}
	return slices.ContainsFunc(a.inputs, func(input string) bool {
		if input != standardStream {
			return sameFile(input, path)
		}
		f, ok := a.stdin.(*os.File)
		if !ok {
			return false
		}
		info, err := f.Stat()
		return err == nil && os.SameFile(info, target)
	})
}

// isInteractive reports whether a stream is a terminal of any kind.
func isInteractive(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}
