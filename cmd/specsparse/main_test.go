package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"specsparse": main})
}

func TestScripts(t *testing.T) {
	samples, err := filepath.Abs("../../testdata")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", samples)
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or else every command takes a second
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "json": checkJSON, "keys": checkKeys},
	})
}

// status N ARGS... runs specsparse and expects the exit status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec("specsparse", args[1:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
	// A panic also exits with status 2.
	if strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("the command panicked")
	}
}

func summaryOf(ts *testscript.TestScript) (object map[string]json.RawMessage) {
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &object))
	return object
}

// json KEY=JSON KEY<NUMBER KEY>NUMBER ... checks the object on standard output.
func checkJSON(ts *testscript.TestScript, _ bool, args []string) {
	object := summaryOf(ts)
	for _, arg := range args {
		at := strings.IndexAny(arg, "=<>")
		got, relation, want := string(object[arg[:at]]), arg[at], arg[at+1:]
		ok := got == want
		if relation != '=' {
			var x, y float64
			_, err := fmt.Sscan(got+" "+want, &x, &y)
			ok = err == nil && (relation == '<' && x < y || relation == '>' && x > y)
		}
		if !ok {
			ts.Fatalf("want %s, got %s", arg, got)
		}
	}
}

// keys KEY... checks that the object on standard output has exactly these keys.
func checkKeys(ts *testscript.TestScript, _ bool, want []string) {
	got := slices.Sorted(maps.Keys(summaryOf(ts)))
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		ts.Fatalf("the keys are %v", got)
	}
}

func TestInterruptWhileInputIsSilent(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		fmt.Fprintln(w, "0 1") // returns once the command is reading
		cancel()
	}()
	out := filepath.Join(t.TempDir(), "out.txt")
	err := execute(ctx, &app{stdin: r, stdout: io.Discard, console: console{out: io.Discard}}, []string{"spanner", "-", "--stretch=3", "-o", out})
	assert.ErrorIs(t, err, errInterrupted)
	assert.NoFileExists(t, out)
}
