package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/stream"
)

// failure is what --json prints in place of a summary.
type failure struct {
	Error string `json:"error"`
	Kind  string `json:"error_kind"`
	Errno int    `json:"errno,omitempty"`
}

// reportFailure reads the arguments anew, as the work may still be running, or have been another process's.
func reportFailure(err error, args []string, python bool) {
	fmt.Fprintln(os.Stderr, "specsparse:", summary.InFlags(err.Error()))
	if !asksForJSON(args) {
		return
	}
	f := failure{Error: summary.InFlags(err.Error()), Kind: kindOf(err)}
	if e, ok := errors.AsType[*misuse](err); ok {
		f.Error = summary.InFlags(e.error.Error())
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		f.Errno = int(errno)
	}
	if python {
		f.Error = inKeywords(f.Error, new(app).rootCommand())
	}
	_ = summary.Print(os.Stdout, f) // standard error has it too
}

// asksForJSON finds the flag even behind one that is refused.
func asksForJSON(args []string) bool {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	json := flags.Bool("json", false, "")
	_ = flags.Parse(args) // whatever is wrong has been reported
	return *json
}

func kindOf(err error) string {
	unread, _ := errors.AsType[*graphio.ParseError](err)
	switch {
	case errors.Is(err, errInterrupted):
		return "interrupted"
	case errors.As(err, new(*memory.Shortage)), errors.As(err, new(*stream.MemoryError)), unread != nil && strings.HasPrefix(unread.Cause, memory.NotEnough):
		return "memory"
	case errors.As(err, new(*misuse)):
		return "usage"
	case errors.As(err, new(*fs.PathError)), errors.As(err, new(syscall.Errno)):
		return "system"
	case errors.As(err, new(*laplacian.ConvergenceError)):
		return "numerical"
	}
	return "input"
}
