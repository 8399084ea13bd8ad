package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var released = flag.String("released", "specsparse", "the `PROGRAM` that TestRelease runs; a build of the release checks the record itself")

// releases are the commits whose commands and files must keep working, as .ci/api has them for the library.
var releases = []string{"cf356b7", "1f1ff26"}

// TestRelease runs the command lines that are recorded for each release in testdata/release.
func TestRelease(t *testing.T) {
	if testing.Short() {
		t.Skip("starts hundreds of processes")
	}
	for _, release := range releases {
		t.Run(release, func(t *testing.T) { runRecord(t, "testdata/release", release+".commands") })
	}
}

func runRecord(t *testing.T, folder, name string) {
	record, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(t, err)
	var keys []string
	lists := map[string]string{}
	list := func(name string) string { return lists[name] }
	for number, line := range strings.Split(string(record), "\n") {
		switch first, rest, _ := strings.Cut(line, " "); {
		case first == "" || first == "#":
		case first == "keys":
			keys = strings.Fields(os.Expand(rest, list))
		case first[0] == '$':
			lists[first[1:]] += rest
		default:
			keys, lines := keys, alternatives(os.Expand(rest, list))
			t.Run(fmt.Sprint("line ", number+1), func(t *testing.T) {
				t.Parallel()
				for _, line := range lines {
					runRecorded(t, folder, line, first, keys)
				}
			})
		}
	}
}

// alternatives returns the lines that one with {a|b} stands for. Braces may nest.
func alternatives(line string) (lines []string) {
	end := strings.IndexByte(line, '}')
	if end < 0 {
		return []string{line}
	}
	start := strings.LastIndexByte(line[:end], '{')
	for choice := range strings.SplitSeq(line[start+1:end], "|") {
		lines = append(lines, alternatives(line[:start]+choice+line[end+1:])...)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func runRecorded(t *testing.T, folder, line, status string, keys []string) {
	out, args := t.TempDir(), strings.Fields(line)
	for i := range args {
		args[i] = strings.Replace(args[i], "OUT", out, 1)
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), *released, args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = folder, strings.NewReader("1 2\n"), &stdout, &stderr
	err := cmd.Run()
	if !assert.Equal(t, status, fmt.Sprint(cmd.ProcessState.ExitCode()), "%s: %v\n%s", line, err, &stderr) {
		return
	}
	assert.NotContains(t, stderr.String(), "goroutine ", line) // a panic also exits with status 2
	if status == "2" {
		return
	}
	for _, arg := range args {
		if strings.HasPrefix(arg, out) {
			_, err := os.Stat(arg)
			assert.NoError(t, err, line)
		}
	}
	if !slices.Contains(args, "--json") {
		assert.NotZero(t, stdout.Len(), line)
		return
	}
	var object map[string]any
	require.NoError(t, json.Unmarshal(stdout.Bytes(), &object), line)
	kinds := map[string]any{"number": 0.0, "string": "", "bool": false, "list": []any{}, "object": object}
	for _, key := range keys {
		key, kind, typed := strings.Cut(key, ":")
		within := object
		if outer, inner, nested := strings.Cut(key, "."); nested {
			within, _ = object[outer].(map[string]any)
			key = inner
		}
		if assert.Contains(t, within, key, line) && typed {
			assert.IsType(t, kinds[kind], within[key], "%s: %s", line, key)
		}
	}
}
