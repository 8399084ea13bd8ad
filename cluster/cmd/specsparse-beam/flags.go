package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	"github.com/specsparse/specsparse/cluster/internal/tree"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/stream"
)

const usage = `Usage: specsparse-beam FILE... [FLAGS]

Writes a certified spectral sparsifier of the sum of the graphs in the files, whose
names may be patterns. Repeated pairs are parallel edges.

  specsparse-beam 'parts/*.gz' --eps 0.5 -o small.txt

By default the job runs in this process and opens no port. --runner sends it elsewhere.
Mind that --runner=prism listens on every network interface without authentication.

Flags:
`

const standardOutput = "-"

// command is a command line.
type command struct {
	tree.Options
	inputs          []string
	output, scratch string

	json, quiet, verbose bool
	dryRun               bool
	workerPort           int
}

func (c *command) flags() *flag.FlagSet {
	f := flag.NewFlagSet("", flag.ContinueOnError)
	f.Func("input", "a `FILE` or pattern, like those without a flag; may be repeated", func(s string) error {
		c.inputs = append(c.inputs, s)
		return nil
	})
	f.StringVar(&c.output, "output", standardOutput, "the local `FILE` to write, in the format that its name says")
	f.StringVar(&c.output, "o", standardOutput, "short for --output `FILE`")
	f.Float64Var(&c.Epsilon, "eps", fit.DefaultEpsilon, "the error `E` to stay within, between 0 and 1")
	f.Uint64Var(&c.Seed, "seed", 1, "the seed `N` of all random choices")
	c.Memory, c.Split = stream.DefaultMemory, 256<<20
	f.Func("memory", "the `SIZE` of one leaf's memory (default 1GiB)", size(&c.Memory))
	f.Func("split", "the `SIZE` of one leaf's input; 0 makes each file a leaf (default 256MiB)", size(&c.Split))
	f.IntVar(&c.FanIn, "fan-in", 16, "a node adds up at most `N` children")
	f.BoolVar(&c.BothDirections, "both-directions", false, "the input lists each edge once in each direction: check that, and count only one")
	f.Func("merge", "the only `RULE` is sum, by which the two triangles of a matrix add too", func(rule string) error {
		if c.Read.Merge = graphio.Merge(rule); c.Read.Merge != graphio.MergeSum {
			return errors.New("it must be sum; specsparse stream has the other rules")
		}
		return nil
	})
	f.StringVar(&c.scratch, "scratch", "", "a `FOLDER` for the nodes' results, which the workers share with this command (default: the output's)")
	f.BoolVar(&c.dryRun, "dry-run", false, "estimate the size and the memory of each level, and stop")
	f.BoolVar(&c.json, "json", false, "print the summary as one object on standard output")
	f.BoolVar(&c.quiet, "quiet", false, "print no summary")
	f.BoolVar(&c.verbose, "verbose", false, "show Beam's log, and each node that runs in this process")
	f.IntVar(&c.workerPort, "serve-workers", 0, "launch no job, but be an EXTERNAL worker pool at localhost:`PORT`")

	f.StringVar((*string)(&c.Read.Format), "from", "", "the input's `FORMAT`, if the content does not tell")
	f.StringVar(&c.Read.Member, "member", "", "the `NAME` of the file in an archive, the sheet in a workbook or the array in a .npz")
	f.StringVar((*string)(&c.Read.Negative), "negative", "", "the `RULE` for negative weights: drop or abs")
	for name, value := range map[string]*string{
		"source": &c.Read.Source, "target": &c.Read.Target, "weight": &c.Read.Weight, "header": &c.Read.Header,
		"separator": &c.Read.Separator, "decimal": &c.Read.Decimal, "encoding": &c.Read.Encoding,
	} {
		f.StringVar(value, name, "", "settles how a table is read, as in specsparse")
	}
	f.BoolVar(&c.Read.Bipartite, "bipartite", false, "a matrix's rows and columns, or an edge list's two ends, are different kinds of vertex")
	f.BoolVar(&c.Read.KeepIDs, "keep-ids", false, "make the vertex named i row i of a matrix, counted from 0; gaps become isolated vertices")
	f.BoolVar(&c.Read.Laplacian, "laplacian", false, "the input is a Laplacian")
	f.IntVar(&c.Read.MaxVertices, "max-vertices", 0, "refuse a file or range of more than `N` vertices (default 200 million)")
	f.Func("max-unpacked", "let a file unpack to `SIZE` more than its size and its graph account for (default 128MiB)", size(&c.Read.MaxUnpacked))
	return f
}

func size(value *int64) func(string) error {
	return func(text string) (err error) {
		if *value, err = phrase.ParseSize(text); err != nil {
			return errors.New("it must be a size, such as 128MiB, 500MB or 2G")
		}
		return nil
	}
}

// parse reads the command's flags beside Beam's, which live in flag.CommandLine. Files may stand
// anywhere among them.
func parse(args []string) (*command, error) {
	c, all := &command{}, flag.CommandLine
	own := c.flags()
	helpAll := own.Bool("help-all", false, "also list Beam's flags: --runner, --endpoint, --environment_type and the rest")
	own.VisitAll(func(f *flag.Flag) { all.Var(f.Value, f.Name, f.Usage) })
	all.Init("specsparse-beam", flag.ContinueOnError)
	all.SetOutput(io.Discard)
	for {
		err := all.Parse(args)
		if *helpAll {
			own, err = all, flag.ErrHelp
		}
		if errors.Is(err, flag.ErrHelp) {
			fmt.Print(usage)
			own.SetOutput(os.Stdout)
			own.PrintDefaults()
			return nil, err
		} else if err != nil {
			var names []string
			own.VisitAll(func(f *flag.Flag) { names = append(names, f.Name) })
			if word, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -"); unknown {
				err = fmt.Errorf("%w%s", err, phrase.Suggestion(word, "--", append(names, "runner", "endpoint")))
			}
			return nil, fmt.Errorf("%w; --help lists the flags", err)
		}
		if all.NArg() == 0 {
			return c, nil
		}
		c.inputs, args = append(c.inputs, all.Arg(0)), all.Args()[1:]
	}
}

// check finds what it can before a job is started.
func (c *command) check(ctx context.Context) error {
	switch {
	case len(c.inputs) == 0:
		return errors.New("no input: name the files, or see --help")
	case !(c.Epsilon > 0 && c.Epsilon < 1):
		return errors.New("--eps must be a number above 0 and below 1")
	case c.Memory < 1<<20:
		return errors.New("--memory must be at least 1MiB")
	case c.Split > 0 && c.Split < 1<<10:
		return errors.New("--split must be 0, or at least 1KiB")
	case c.FanIn < 2 || c.FanIn > 10000:
		return errors.New("--fan-in must be from 2 to 10000")
	case *jobopts.Async:
		return errors.New("--async would leave nobody to write the output: leave it out")
	case c.json && c.output == standardOutput && !c.dryRun:
		return errors.New("--json takes standard output for the summary: name a file for the result with -o")
	case strings.Contains(c.output, "://"):
		return errors.New("the output is written by this command, not by a worker: name a local file")
	}
	// Reading nothing finds bad options, and may find fault with nothing too.
	if _, err := graphio.Read(ctx, strings.NewReader(""), "", &c.Read); err != nil && !errors.As(err, new(*graphio.ParseError)) {
		return err
	}
	format, err := graphio.FormatOfName(c.output)
	if err != nil || c.output == standardOutput {
		return err
	}
	if format == graphio.METIS {
		return errors.New("whole weights for METIS would void the certificate: write another format, and give that to specsparse convert")
	}
	return atomicfile.Check(ctx, c.output)
}
