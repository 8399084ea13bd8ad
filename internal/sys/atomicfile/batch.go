package atomicfile

import (
	"context"
	"os"
	"slices"
	"sync"
)

// A Batch makes several files appear together or not at all. It is safe for concurrent use.
type Batch struct {
	mu      sync.Mutex
	waiting []*draft
	placed  []placed
	ended   bool
}

// placed is a file that has taken its name, and can still give it back.
type placed struct {
	target string
	fresh  bool   // there was no older file
	backup string // another name of the older file, if the file system has hard links
}

type batchKey struct{}

// Begin returns a context under which Write leaves each complete file waiting for the batch's
// Commit. The caller must call End.
func Begin(ctx context.Context) (context.Context, *Batch) {
	b := new(Batch)
	return context.WithValue(ctx, batchKey{}, b), b
}

func (b *Batch) add(d *draft) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.ended {
		d.discard()
		return context.Canceled
	}
	b.waiting = append(b.waiting, d)
	return nil
}

// Commit gives the waiting files their names.
func (b *Batch) Commit() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.ended {
		return context.Canceled
	}
	for _, d := range b.waiting {
		if err := d.seal(); err != nil {
			return err
		}
	}
	for ; len(b.waiting) > 0; b.waiting = b.waiting[1:] {
		d := b.waiting[0]
		p := placed{target: d.target, backup: tempBeside(d.target)}
		if err := os.Link(d.target, p.backup); err != nil {
			p.fresh, p.backup = !d.replaces, ""
		}
		if err := d.rename(); err != nil {
			p.keep()
			return err
		}
		b.placed = append(b.placed, p)
	}
	return nil
}

// End drops the files that are still waiting. Those that were committed stay if keep is true, and
// otherwise the older files come back.
func (b *Batch) End(keep bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, d := range b.waiting {
		d.discard()
	}
	for _, p := range slices.Backward(b.placed) {
		if keep {
			p.keep()
		} else {
			p.undo()
		}
	}
	b.waiting, b.placed, b.ended = nil, nil, true
}

func (p placed) keep() {
	if p.backup != "" {
		os.Remove(p.backup)
	}
}

func (p placed) undo() {
	if p.fresh {
		os.Remove(p.target)
	} else if p.backup != "" {
		_ = os.Rename(p.backup, p.target) // after a failure the backup is all there is, so it stays
	}
}
