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
	placed  []*draft // those that have taken their names, and can still give them back
	ended   bool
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
		if d.backup = tempBeside(d.target); os.Link(d.target, d.backup) != nil {
			d.backup = ""
		}
		if err := d.rename(); err != nil {
			os.Remove(d.backup)
			return err
		}
		b.placed = append(b.placed, d)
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
	for _, d := range slices.Backward(b.placed) {
		switch {
		case keep:
			os.Remove(d.backup)
		case d.backup != "":
			_ = os.Rename(d.backup, d.target) // after a failure the backup is all there is, so it stays
		case !d.replaces:
			os.Remove(d.target)
		}
	}
	b.waiting, b.placed, b.ended = nil, nil, true
}
