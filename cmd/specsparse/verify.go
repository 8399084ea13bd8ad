package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/spanner"
	"github.com/specsparse/specsparse/stream"
)

const (
	worstVerticesShown = 5
	cutVerticesShown   = 12
)

// The verdicts on a bound.
const (
	holds     = "holds"
	fails     = "fails"
	undecided = "undecided"
)

type verifySummary struct {
	comparison
	EpsilonFound  *float64 `json:"epsilon_found"`
	WorstVertices []string `json:"worst_vertices"`
	CutExact      *bool    `json:"cut_exact"`
	CutVertices   []string `json:"cut_vertices"`
	Stretch       *float64 `json:"stretch"`
	Verdict       *string  `json:"verdict"`
	closing

	lines []string
}

func (s *verifySummary) say(format string, args ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, args...))
}

// decide records the verdict on one bound, with its reason. The worst verdict stands.
func (s *verifySummary) decide(verdict, format string, args ...any) {
	s.say(verdict+": "+format, args...)
	if s.Verdict == nil || *s.Verdict == holds || verdict == fails {
		s.Verdict = &verdict
	}
}

func (a *app) verifyCommand() *cobra.Command {
	var eps, stretch float64
	var cuts bool
	var disk stream.Options
	cmd := &cobra.Command{
		Use:   "verify G H",
		Short: "Measure how closely one graph follows another",
		Long: `Verify certifies how far H is from G, as an error ε, and says where it is worst.
H need not be a subgraph of G. Vertices are matched by name.

A test gives each vertex a number, and adds up weight × difference² over the edges;
with zeros and ones, that is the weight of a cut. In every test, H's sum is from 1−ε
to 1+ε times G's. In symbols, (1−ε)·L_G ⪯ L_H ⪯ (1+ε)·L_G.

With --cuts it also finds the worst cut: among all cuts up to 24 vertices, and by a
search above that. If --eps lies between that cut's error and the certified bound,
the answer is undecided, with a warning and exit status 0.

With --stretch it compares distances instead, and with --eps as well it does both.
Otherwise the exit status is 1 unless every bound given is shown to hold.

With --memory it keeps G in a temporary file, so that G need not fit in memory.
With --kernel, G is the graph that the rows of a table imply.`,
		Example: `  specsparse verify graph.txt small.txt --eps 0.3
  specsparse verify graph.txt small.txt --cuts --eps 0.3
  specsparse verify huge.txt small.txt --memory 1GiB
  specsparse verify roads.txt spanner.txt --stretch 3`,
		Args: files("G", "H"),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case disk.Memory == 0 && disk.TempDir != "":
				return usageError(cmd, errors.New("--temp-dir needs --memory: otherwise G is read into memory"))
			case disk.Memory != 0 && (cuts || stretch != 0):
				return usageError(cmd, errors.New("--cuts and --stretch need G in memory: leave them out, or leave out --memory; the certified ε bounds every cut too"))
			}
			return a.verify(cmd.Context(), args, eps, stretch, cuts, disk)
		},
	}
	flags := cmd.Flags()
	flags.Var(openFraction(&eps), "eps", "check that the spectral error is at most `E`, between 0 and 1")
	flags.Var(stretchFlag(&stretch), "stretch", "check that no distance shrinks, or grows by more than the factor `T`")
	flags.BoolVar(&cuts, "cuts", false, "look for the worst cut, and hold cuts rather than the spectrum to --eps")
	flags.Var(byteSize(&disk.Memory), "memory", "keep G on disk and stay within `SIZE` of memory, such as 128MiB or 2G")
	addTempDirFlag(flags, &disk.TempDir)
	a.addInputFlags(flags)
	a.addKernelFlags(flags)
	a.addHTMLFlag(flags)
	return cmd
}

// verify checks the bounds that are not zero. With neither, it measures the spectral error.
func (a *app) verify(ctx context.Context, paths []string, eps, stretch float64, cuts bool, disk stream.Options) error {
	spectral := stretch == 0 || eps != 0 || cuts
	if a.html != "" && !spectral {
		return errors.New("--html reports the spectral error, which --stretch alone does not measure: add --eps, or leave one out")
	}
	if err := cmp.Or(a.checkKernelFlags(), checkInputs(paths...), a.checkHTML(ctx, paths...)); err != nil {
		return err
	}
	if spectral && stretch != 0 {
		// Lengths and conductances are merged by different rules, so each check reads for itself.
		for _, path := range paths {
			if !canReread(path) {
				return fmt.Errorf("--stretch with another check reads each graph twice, and %s is not a plain file: check one at a time", path)
			}
		}
	}

	s := &verifySummary{WorstVertices: []string{}}
	if stretch != 0 {
		if err := a.verifyStretch(ctx, paths, stretch, s); err != nil {
			return err
		}
	}
	if disk.Memory != 0 {
		if err := a.verifyOnDisk(ctx, paths, eps, disk, s); err != nil {
			return err
		}
	} else if spectral {
		if err := a.verifySpectrum(ctx, paths, eps, cuts, s); err != nil {
			return err
		}
	}
	if err := a.report(s, append([]string{s.Describe()}, s.lines...)...); err != nil {
		return err
	}
	if s.Verdict != nil && (*s.Verdict == fails || *s.Verdict == undecided && !cuts) {
		return errRejected
	}
	return nil
}

// verifyOnDisk is verifySpectrum for a G that stays in a temporary file.
func (a *app) verifyOnDisk(ctx context.Context, paths []string, eps float64, opts stream.Options, s *verifySummary) error {
	defer a.limitMemory(&opts.Memory)()
	h, err := a.readSecond(ctx, paths, "", conductances)
	if err != nil {
		return err
	}
	opts.Epsilon, opts.Seed, opts.Progress = eps, a.seed, a.console.update
	g := a.openStream(paths[0])
	r, err := stream.Verify(ctx, g, h, &opts)
	if err != nil {
		return a.explainSides(err)
	}
	a.noteInput(paths[0], g.ReadAs(), g.Warnings())
	a.warnAbout(paths[0], r.Warnings)
	a.warnOfStrangers(r.Names, r.Vertices)
	s.comparison = a.compare(r.H, r.H)
	s.EdgesIn, s.Components = int(r.Edges), r.Components+r.Names.Len()-r.Vertices
	return a.judgeSpectrum(ctx, paths, &report.Input{H: r.H, Names: r.Names}, &r.Report, eps, s)
}

func (a *app) verifyStretch(ctx context.Context, paths []string, stretch float64, s *verifySummary) error {
	g, h, err := a.readAligned(ctx, paths, lengths)
	if err != nil {
		return err
	}
	r, err := spanner.Stretch(ctx, g.stored, h)
	if err != nil {
		return err
	}
	s.comparison, s.Stretch = a.sizesOf(g, h), known(r.Stretch)
	s.Check = "stretch"
	if r.U >= 0 {
		s.say("stretch %s: from %s to %s is %.6g in G and %.6g in H",
			phrase.Above(r.Stretch), g.names.Name(r.U), g.names.Name(r.V), r.DistanceG, r.DistanceH)
	}
	if !r.Subgraph {
		a.warn(summary.AboutResult, "H is not a subgraph of G: some edge is new or has another length")
	}
	switch {
	case !phrase.Within(r.Stretch, stretch):
		s.decide(fails, "the stretch is above %g", stretch)
	case r.Shortens:
		s.decide(fails, "some distance is shorter in H than in G")
	default:
		s.decide(holds, "the stretch is at most %g", stretch)
	}
	return nil
}
