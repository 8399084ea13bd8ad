package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	progressDelay = time.Second
	progressTick  = 100 * time.Millisecond
)

// console is standard error, with a progress bar on its last line. It is safe for concurrent use.
type console struct {
	mu  sync.Mutex
	out io.Writer

	now   progress
	shown progress // what bar was made for, or Python was told
	bar   *progressbar.ProgressBar
}

// progress is how far a stage is. A total of 0 is not known.
type progress struct {
	stage       string
	done, total int64
}

func isTerminal(w io.Writer) bool { return isInteractive(w) && os.Getenv("TERM") != "dumb" }

// update notes progress, for the next tick to draw. An empty stage hides the bar.
func (c *console) update(stage string, done, total int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.now = (progress{stage, done, total}); stage == "" {
		c.erase()
	}
}

// begin announces a stage that does not report its own progress.
func (c *console) begin(stage string) { c.update(stage, 0, 0) }

func (c *console) println(args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintln(c.out, args...)
}

// animate draws progress from the given delay on, until stop is closed.
func (c *console) animate(delay time.Duration, stop <-chan struct{}, draw func(stop <-chan struct{})) {
	for timer := time.NewTimer(delay); ; timer.Reset(progressTick) {
		select {
		case <-stop:
			return
		case <-timer.C:
			draw(stop)
		}
	}
}

func (c *console) draw(stop <-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	select {
	case <-stop: // and the bar has been erased for good
		return
	default:
	}
	if c.now.stage != c.shown.stage || c.now.total != c.shown.total {
		c.erase()
	}
	if c.now.stage == "" {
		return
	}
	if c.bar == nil {
		total := c.now.total
		if total <= 0 {
			total = -1 // a spinner
		}
		c.shown, c.bar = c.now, progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(c.out), progressbar.OptionSetDescription(c.now.stage), progressbar.OptionSetWidth(20),
			progressbar.OptionSpinnerType(9), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
	}
	// A bar that cannot be drawn is no reason to stop the work.
	if c.now.total > 0 {
		_ = c.bar.Set64(min(c.now.done, c.now.total-1))
	} else {
		_ = c.bar.Add(1)
	}
}

func (c *console) erase() {
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar = nil
	}
}
