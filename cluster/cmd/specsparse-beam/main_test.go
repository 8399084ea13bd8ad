package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// bin holds the programs under test.
var bin string

func TestMain(m *testing.M) {
	var err error
	if bin, err = os.MkdirTemp("", "specsparse-beam-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(bin)
	for _, args := range [][]string{
		{"build", "-o", bin, ".", "github.com/apache/beam/sdks/v2/go/cmd/prism"},
		{"-C", "../../..", "build", "-o", bin, "./cmd/specsparse"},
	} {
		if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			panic(fmt.Sprintf("%v: %s", err, out))
		}
	}
	m.Run()
}

// needPrism skips the test unless nothing but this machine could reach Prism.
func needPrism(t *testing.T) {
	interfaces, err := net.Interfaces()
	require.NoError(t, err)
	interfaces = slices.DeleteFunc(interfaces, func(i net.Interface) bool { return i.Flags&net.FlagUp == 0 })
	if len(interfaces) == 1 && interfaces[0].Flags&net.FlagLoopback != 0 {
		return
	}
	const why = "Prism listens on every interface: run this in a network namespace that has only loopback"
	if os.Getenv("SPECSPARSE_NEED_PRISM") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

func program(t *testing.T, line string) *exec.Cmd {
	args := strings.Fields(line)
	cmd := exec.CommandContext(t.Context(), filepath.Join(bin, args[0]), args[1:]...)
	cmd.Stdout, cmd.Stderr = new(bytes.Buffer), new(bytes.Buffer)
	return cmd
}

func succeeds(t *testing.T, line string) (stdout string) {
	t.Helper()
	cmd := program(t, line)
	require.NoError(t, cmd.Run(), "%s\n%s", line, cmd.Stderr)
	return fmt.Sprint(cmd.Stdout)
}

func fails(t *testing.T, line, message string) {
	t.Helper()
	cmd := program(t, line)
	require.EqualError(t, cmd.Run(), "exit status 2", "%s\n%s", line, cmd.Stderr)
	require.Contains(t, fmt.Sprint(cmd.Stderr), message)
}

// serve starts a server, and returns once it listens.
func serve(t *testing.T, format string) (cmd *exec.Cmd, address string) {
	l, err := net.Listen("tcp", "localhost:0")
	require.NoError(t, err)
	require.NoError(t, l.Close())
	cmd = program(t, fmt.Sprintf(format, l.Addr().(*net.TCPAddr).Port))
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	await(func() bool {
		c, err := net.Dial("tcp", l.Addr().String())
		return err == nil && c.Close() == nil
	})
	return cmd, l.Addr().String()
}

// await has no deadline but that of go test, so that a slow machine fails nothing.
func await(done func() bool) {
	for tick := time.Tick(5 * time.Millisecond); !done(); {
		<-tick
	}
}

func read(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func write(t *testing.T, path string, data []byte) {
	require.NoError(t, os.WriteFile(path, data, 0o666))
}

func folder(t *testing.T) []string {
	names, err := filepath.Glob("*")
	require.NoError(t, err)
	return names
}

func object(t *testing.T, text string) (m map[string]any) {
	require.NoError(t, json.Unmarshal([]byte(text), &m))
	return m
}

// clique returns the lines of a complete graph whose vertices have long names.
func clique(n int) (lines [][]byte) {
	for u := range n {
		for v := range u {
			lines = append(lines, fmt.Appendf(nil, "vertex-%d vertex-%d %d\n", u, v, 1+(u+v)%3))
		}
	}
	return lines
}

func TestRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "g.txt", []byte("1 2\n"))
	for args, message := range map[string]string{
		"":                          "no input",
		"g.txt --nonsense":          "--help lists the flags",
		"g.txt --eps 1":             "--eps must be",
		"g.txt --memory lots":       "it must be a size",
		"g.txt --fan-in 1":          "--fan-in must be",
		"g.txt --header maybe":      "yes or no",
		"g.txt --json":              "name a file for the result",
		"g.txt --async":             "leave it out",
		"g.txt -o h.metis":          "METIS",
		"g.txt -o nowhere/h.txt":    "nowhere/h.txt",
		"g.txt --scratch nowhere":   "name another folder",
		"g.txt --input missing.txt": "no file matches missing.txt",
		".":                         "not a regular file",
		"g.txt":                     "none-such",
		"g.txt --endpoint unused":   "workers in Docker do not see",
	} {
		// With this runner, a refusal that is missed starts no job.
		fails(t, "specsparse-beam --runner none-such "+args, message)
	}
	require.Equal(t, []string{"g.txt"}, folder(t))
	require.Contains(t, succeeds(t, "specsparse-beam --help"), "without authentication")
}

func TestManyFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	lines := clique(300)
	write(t, "whole.txt", slices.Concat(lines...))
	for i, share := range slices.Collect(slices.Chunk(lines, len(lines)/3)) {
		var b bytes.Buffer
		z := gzip.NewWriter(&b)
		_, _ = z.Write(slices.Concat(share...))
		require.NoError(t, z.Close())
		write(t, fmt.Sprintf("part%d.gz", i), b.Bytes())
	}
	write(t, "part3.gz", nil)

	got := object(t, succeeds(t, "specsparse-beam part*.gz --split 0 --eps 0.6 -o h.txt --json"))
	succeeds(t, "specsparse verify whole.txt h.txt --eps 0.6")
	want := object(t, succeeds(t, "specsparse stream whole.txt --method merge -o merged.txt --json"))
	require.ElementsMatch(t, append(slices.Collect(maps.Keys(want)), "levels"), slices.Collect(maps.Keys(got)))
	for _, key := range []string{"vertices", "edges_in", "components", "method", "seed", "check"} {
		require.Equal(t, want[key], got[key], key)
	}
	reordered := succeeds(t, "specsparse-beam part2.gz --input part[013].gz part0.gz --split 0 --eps 0.6")
	require.True(t, reordered == string(read(t, "h.txt")))

	succeeds(t, "specsparse-beam part*.gz -o one-leaf.txt")
	succeeds(t, "specsparse verify whole.txt one-leaf.txt --eps 0.5")

	write(t, "part4.gz", read(t, "part0.gz")[:1000])
	write(t, "bad.txt", []byte("a b 1\nb c 2\nc d -1\n"))
	fails(t, "specsparse-beam part*.gz -o none.txt", "part4.gz")
	fails(t, "specsparse-beam bad.txt -o none.txt", "bad.txt: line 3: the weight -1 is negative")
	require.NoFileExists(t, "none.txt")
}

// The graphs are too sparse to lose an edge, so the job must write what convert makes of the files joined.
func TestNamesAsTheCommandHasThem(t *testing.T) {
	t.Chdir(t.TempDir())
	cells := func(path string) []string { return slices.Sorted(strings.Lines(string(read(t, path)))) }
	for _, c := range []struct{ flag, first, second, output string }{
		{"--keep-ids", "7 3 1\n", "3 10 2\n", "mtx"},
		{"--keep-ids", "1 2 1\n", "2 3 2\n", "mtx"},
		{"--keep-ids", "%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 5\n", "", "mtx"},
		{"--bipartite", "ann tea 1\n", "bo ann 2\n", "txt"}, // neither file alone shares a name
		{"--bipartite", "ann tea 1\n", "bo tea 2\n", "txt"},
		{"--bipartite --source 1 --target 2", "1 1 1\n", "2 1 2\n", "txt"},
		{"--bipartite", "%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 5\n1 2 6\n", "", "txt"},
	} {
		write(t, "a", []byte(c.first))
		write(t, "b", []byte(c.second))
		write(t, "whole", []byte(c.first+c.second))
		succeeds(t, "specsparse-beam a b --split 0 --eps 0.01 "+c.flag+" -o job."+c.output)
		require.EqualValues(t, 0, object(t, succeeds(t, "specsparse verify whole job."+c.output+" --json "+c.flag))["epsilon"], c)
		succeeds(t, "specsparse convert whole "+c.flag+" -o command."+c.output)
		if c.output == "mtx" {
			require.Equal(t, cells("command.mtx"), cells("job.mtx"), c)
		}
	}
	write(t, "b", []byte("user,item\nann,tea\n"))
	write(t, "a", []byte("1 1 1\n"))
	require.Contains(t, succeeds(t, "specsparse-beam a b --bipartite --json -o job.txt"), "some files were read as dense matrices")
	fails(t, "specsparse-beam whole --bipartite --keep-ids", "--keep-ids")
	write(t, "a", []byte("1 x\n"))
	fails(t, "specsparse-beam a --keep-ids", `a: the vertex name "x"`)
}

func TestADryRunWarnsAndWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "g.txt", []byte("1 2\n2 3\n"))
	s := object(t, succeeds(t, "specsparse-beam g.txt --dry-run --json --runner none-such"))
	require.Contains(t, fmt.Sprint(s["warnings"]), "specsparse stream")
	require.Len(t, s["levels"], 1)
	require.Equal(t, []string{"g.txt"}, folder(t))
}

func TestAPoolOfAnotherBuildIsRefused(t *testing.T) {
	needPrism(t)
	t.Chdir(t.TempDir())
	write(t, "g.txt", []byte("1 2\n"))
	_, runner := serve(t, "prism --serve_http=false --job_port %d")
	_, pool := serve(t, "specsparse-beam --serve-workers %d")
	fails(t, "specsparse-beam g.txt --runner=universal --environment_type=EXTERNAL --endpoint="+runner+" --environment_config="+pool+
		" --worker_binary="+filepath.Join(bin, "specsparse"), "copy this specsparse-beam to every machine")
}

func TestPatterns(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("parts/.old", 0o777))
	write(t, "parts/a", []byte("1 2\n"))
	write(t, "parts/b", []byte("2 3\n"))
	write(t, "parts/.a.swp", []byte("1 2\n3 4\n4 5\n"))
	write(t, "parts/.old/a", []byte("1 2\n"))
	require.NoError(t, os.Symlink("b", "parts/latest"))
	for pattern, edges := range map[string]int{
		"parts/*": 2, "./*/*": 2, "parts/../parts/?*": 2, "parts/.a*": 3, "parts/.a.swp": 3, "parts/.old/*": 1,
	} {
		require.EqualValues(t, edges, object(t, succeeds(t, "specsparse-beam --json -o h.txt "+pattern))["edges_in"], pattern)
	}
	fails(t, "specsparse-beam parts/*/a", "no file matches")

	succeeds(t, "specsparse-beam parts/* -o parts/h.txt")
	earlier := read(t, "parts/h.txt")
	fails(t, "specsparse-beam parts/* -o parts/h.txt", "parts/h.txt is both the output and one of the inputs")
	fails(t, "specsparse-beam parts/a parts/b parts/h.txt -o ./parts/h.txt", "both the output")
	fails(t, "specsparse-beam parts/a parts/b -o parts/latest", "both the output")
	require.Equal(t, earlier, read(t, "parts/h.txt"))
	succeeds(t, "specsparse-beam parts/h.txt -o parts/h.txt")
}

func TestMoreFilesThanDescriptors(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 300 {
		write(t, fmt.Sprint("part", i), fmt.Appendf(nil, "%d %d\n", i, i+1))
	}
	out, err := exec.Command("sh", "-c", `ulimit -n 32 && exec "$0" 'part*' -o h.txt`, filepath.Join(bin, "specsparse-beam")).CombinedOutput()
	require.NoError(t, err, "%s", out)
	require.Equal(t, 300, bytes.Count(read(t, "h.txt"), []byte("\n")))
}

// The leaf that comes first needs less than the other, which meets most of its vertices late.
func TestMemoryAdviceIsEnough(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a.txt", slices.Concat(clique(150)...))
	late := slices.Concat(clique(150)...)
	for v := range 3000 {
		late = fmt.Appendf(late, "vertex-%d vertex-%d 1\n", 149+v, 150+v)
	}
	write(t, "b.txt", late)
	for _, job := range []string{"specsparse-beam b.txt -o h.txt", "specsparse-beam a.txt b.txt --split 0 -o h.txt"} {
		cmd := program(t, job+" --memory 1MiB")
		require.EqualError(t, cmd.Run(), "exit status 2")
		advice := regexp.MustCompile(`allow about (\d+) MiB`).FindStringSubmatch(fmt.Sprint(cmd.Stderr))
		require.NotNil(t, advice, "%s", cmd.Stderr)
		succeeds(t, job+" --memory "+advice[1]+"MiB")
	}
}

func TestDefaultRunOpensNoSocket(t *testing.T) {
	needPrism(t) // which is what would start, were this broken
	t.Chdir(t.TempDir())
	var path []byte
	for v := range 2000 {
		path = fmt.Appendf(path, "v%0100d v%0100d\n", v, v+1)
	}
	write(t, "g.txt", path)
	cmd := program(t, "specsparse-beam g.txt")
	cmd.Stdout = nil
	result, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	// The result is more than a pipe holds, so the command now waits with all that it has opened.
	_, err = result.Read(make([]byte, 1))
	require.NoError(t, err)
	descriptors, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", cmd.Process.Pid))
	require.NotEmpty(t, descriptors)
	for _, descriptor := range descriptors {
		target, _ := os.Readlink(descriptor)
		require.NotContains(t, target, "socket:")
	}
	_, err = io.Copy(io.Discard, result)
	require.NoError(t, errors.Join(err, cmd.Wait()))
}

func TestRunnersAgreeAndWorkerIsKilled(t *testing.T) {
	needPrism(t)
	here := t.TempDir()
	t.Chdir(here)
	t.Setenv("TMPDIR", here) // so that a temporary file that is left shows at the end
	input := slices.Concat(clique(350)...)
	write(t, "g.txt", input)
	const job = "specsparse-beam g.txt --split 128KiB --fan-in 2 "

	s := object(t, succeeds(t, job+"-o direct.txt --json"))
	require.EqualValues(t, 350*349/2, s["edges_in"])
	require.Less(t, s["edges_out"], 40.0*350)
	require.LessOrEqual(t, s["epsilon"], 0.5)
	require.LessOrEqual(t, s["failure_probability"], 1e-6)
	succeeds(t, "specsparse verify g.txt direct.txt --eps 0.5")

	s = object(t, succeeds(t, job+"--runner=prism -o embedded.txt --json"))
	require.Contains(t, fmt.Sprint(s["warnings"]), "Prism listens on every network interface")
	require.True(t, bytes.Equal(read(t, "direct.txt"), read(t, "embedded.txt")))

	separate := func(output string) (launcher, worker *exec.Cmd) {
		_, runner := serve(t, "prism --serve_http=false --job_port %d") // which may not outlive a worker's death
		worker, pool := serve(t, "specsparse-beam --serve-workers %d")
		return program(t, job+"--runner=universal --environment_type=EXTERNAL --endpoint="+runner+" --environment_config="+pool+" -o "+output), worker
	}

	write(t, "killed.txt", []byte("older"))
	launcher, worker := separate("killed.txt")
	require.NoError(t, launcher.Start())
	await(func() bool { // until the worker is well into the leaves
		var bytesRead int
		counts, _ := os.ReadFile(fmt.Sprintf("/proc/%d/io", worker.Process.Pid))
		_, _ = fmt.Sscanf(string(counts), "rchar: %d", &bytesRead)
		return bytesRead > len(input)
	})
	require.NoError(t, worker.Process.Kill())
	if err := launcher.Wait(); err == nil { // the job was too quick for the kill
		require.True(t, bytes.Equal(read(t, "embedded.txt"), read(t, "killed.txt")))
	} else {
		require.EqualError(t, err, "exit status 2")
		require.Contains(t, fmt.Sprint(launcher.Stderr), "the job failed, and nothing was written")
		require.Equal(t, "older", string(read(t, "killed.txt")))
	}

	launcher, _ = separate("separate.txt")
	require.NoError(t, launcher.Run(), "%s", launcher.Stderr)
	require.True(t, bytes.Equal(read(t, "embedded.txt"), read(t, "separate.txt")))
	require.Equal(t, []string{"direct.txt", "embedded.txt", "g.txt", "killed.txt", "separate.txt"}, folder(t))
}
