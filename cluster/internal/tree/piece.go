package tree

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/sides"
	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

// scan passes the piece's entries to fn. Their vertices have the same numbers in every scan.
func (p piece) scan(ctx context.Context, opts graphio.ReadOptions, fn func([]wgraph.Edge) error) (scanned *graphio.Scanned, warnings []string, err error) {
	ctx = sides.Unsettled(ctx)
	fs, err := filesystem.New(ctx, p.Path)
	if err != nil {
		return nil, nil, err
	}
	defer fs.Close()
	file, err := fs.OpenRead(ctx, p.Path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	if now, err := size(ctx, fs, p.Path); err != nil {
		return nil, nil, err
	} else if now != p.Size {
		return nil, nil, fmt.Errorf("%s has %d bytes, but had %d when the job began: run it again once the file is complete", p.Path, now, p.Size)
	}
	r, h := io.Reader(file), head{}
	if !p.whole() {
		// Left to guess, ranges could disagree on the encoding, and so on the names.
		opts.Encoding = cmp.Or(opts.Encoding, "utf-8")
		f := file.(io.ReaderAt) // only local files are cut
		if err := h.read(ctx, f, p, &opts); err != nil {
			return nil, nil, err
		}
		r = io.MultiReader(bytes.NewReader(h.text), io.NewSectionReader(f, p.Start, p.End-p.Start))
	}
	skip := h.entries
	scanned, err = graphio.Scan(ctx, r, p.Path, &opts, func(batch []wgraph.Edge) error {
		n := min(skip, len(batch))
		skip -= n
		return fn(batch[n:])
	})
	if err != nil {
		return nil, nil, p.locate(err, bytes.Count(h.text, []byte("\n")))
	}
	for _, warning := range scanned.Warnings {
		if !slices.Contains(h.warnings, warning) {
			warnings = append(warnings, p.String()+": "+warning)
		}
	}
	return scanned, warnings, nil
}

// head is the start of a file, and what reading it alone gives.
type head struct {
	text     []byte
	entries  int
	warnings []string
}

func (h *head) read(ctx context.Context, f io.ReaderAt, p piece, opts *graphio.ReadOptions) error {
	if p.Head == 0 {
		return nil
	}
	h.text = make([]byte, p.Head)
	if _, err := f.ReadAt(h.text, 0); err != nil {
		return fmt.Errorf("%s: %w", p.Path, err)
	}
	src := stream.Reader(bytes.NewReader(h.text), p.Path, opts)
	err := src.Scan(ctx, func(batch []wgraph.Edge) error {
		h.entries += len(batch)
		return nil
	})
	h.warnings = src.Warnings()
	return err
}

// String names the text that a scan reads.
func (p piece) String() string {
	switch {
	case p.whole():
		return p.Path
	case p.Start == 0:
		return fmt.Sprintf("%s, in its first %d bytes", p.Path, p.End)
	}
	return fmt.Sprintf("%s, in its head and bytes %d to %d", p.Path, p.Start, p.End)
}

// locate makes a fault in a range count its line from the start of the range. To count from the
// start of the file, one worker would have to read all of it.
func (p piece) locate(err error, headLines int) error {
	if e, ok := errors.AsType[*graphio.ParseError](err); ok && !p.whole() {
		if p.Start > 0 && e.Line > headLines {
			e.File, e.Line = fmt.Sprintf("%s, after byte %d", p.Path, p.Start), e.Line-headLines
		}
		if strings.Contains(e.Cause, "quot") {
			e.WayOut += "; if quoted fields hold line breaks, pass --split 0"
		}
	}
	return err
}
