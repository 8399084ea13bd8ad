package main

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/internal/sys/memory"
	"github.com/specsparse/specsparse/similarity"
)

// maxThreads is far above any core count. It keeps a slip from exhausting memory, since the runtime
// allocates for every thread it may use.
const maxThreads = 4096

// app is one run of the program: its streams, the flags that commands share, and what it has to
// report.
type app struct {
	stdin   io.Reader
	stdout  io.Writer
	console console
	python  bool // the Python package is the caller

	seed        uint64
	threads     int
	quiet, json bool
	in          graphio.ReadOptions
	out         outputFlags
	kernel      similarity.Options
	near        nearness
	laplacian   sides
	html        string

	command *cobra.Command // the one that runs
	inputs  []string       // the files that it reads
	read    summary.Inputs // and how it read them
	outputs *atomicfile.Batch
	memory  memory.Limit

	started  time.Time
	finished chan struct{}
	warnings summary.Warnings
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "specsparse",
		Short: "Make a dense graph small, and check how close the result is",
		Long: `Specsparse turns a dense graph into a small reweighted subgraph that behaves the
same, and says how close the two are.

Results go to standard output, or to the file named with -o. The summary and
warnings go to standard error. An input named - is standard input.

Exit status: 0 done; 1 verify found that the bound does not hold; 2 bad usage,
bad input, too little memory or a failure to read or write.`,
		Example: `  specsparse spectral graph.txt --eps 0.3 -o small.txt
  specsparse verify graph.txt small.txt --eps 0.3`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE:          needsSubcommand,
		Args:          cobra.ArbitraryArgs,
		PersistentPreRun: func(cmd *cobra.Command, args []string) {
			a.started, a.command, a.inputs = time.Now(), cmd, slices.Clone(args)
			if pairs := cmd.Flag("pairs"); pairs != nil && pairs.Changed {
				a.inputs = append(a.inputs, pairs.Value.String())
			}
			if a.threads > 0 {
				runtime.GOMAXPROCS(a.threads)
			}
			if !a.quiet && a.python {
				go a.console.animate(0, a.finished, a.console.tell)
			} else if !a.quiet && isTerminal(a.console.out) {
				go a.console.animate(progressDelay, a.finished, a.console.draw)
			}
		},
	}
	root.SetOut(a.stdout)
	root.SetErr(a.console.out)
	root.SetFlagErrorFunc(flagError)

	flags := root.PersistentFlags()
	a.seed = 1
	flags.Var(seedFlag(&a.seed), "seed", "seed `N` of all random choices")
	flags.Var(between(&a.threads, 1, maxThreads), "threads", "use `N` threads (default: all cores); results do not depend on it")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "print only warnings and errors on standard error")
	flags.BoolVar(&a.json, "json", false, "print the summary as JSON on standard output")

	root.AddCommand(
		a.spectralCommand(), a.cutCommand(), a.spannerCommand(), a.distanceCommand(), a.scoresCommand(),
		a.verifyCommand(), a.infoCommand(), a.convertCommand(), a.genCommand(),
		a.certificateCommand(), a.streamCommand(),
		a.embedCommand(), a.partitionCommand(), a.mincutCommand(), a.solveCommand(), a.reduceCommand(),
	)
	completeChoices(root)
	return root
}

// version returns what the Go tool recorded of the build.
func version() string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	return fmt.Sprintf("%s, %s %s/%s", release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
