package memory

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"strconv"
	"syscall"
)

// stderrVariable tells a supervised process which descriptor is the real standard error.
const stderrVariable = "SPECSPARSE_SUPERVISED_STDERR"

// Supervise is the first thing for main to call. Under a limit on address space or data, one large
// allocation can fail at any time, and the runtime then prints its stacks and exits. No code in the
// process can prevent that. So Supervise runs the program again as a child, and returns the child's
// exit status, or a *Shortage in place of such a crash.
//
// If supervised is false, the caller is to do the work itself: it has no such limit, or cannot
// start a child, or is the child. In the child os.Stderr is the parent's, and only the runtime's
// own output passes through the parent.
func Supervise() (status int, supervised bool, err error) {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		keptOpen = append(keptOpen, os.Stderr)
		os.Stderr = os.NewFile(uintptr(fd), os.Stderr.Name())
		return 0, false, nil
	}
	if len(thisProcess().mappingLimits()) == 0 {
		return 0, false, nil
	}
	self, err := os.Executable()
	if err != nil {
		return 0, false, nil
	}
	// Where the C library is linked, it takes 64 MiB of address space for each thread, until none is
	// left for a thread's stack. Only the environment at the start can tell it not to.
	if _, set := os.LookupEnv("MALLOC_ARENA_MAX"); !set {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), "MALLOC_ARENA_MAX=1")) // returns only if it fails
	}
	// The child inherits the copy under its own number, so it displaces no other descriptor.
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return 0, false, nil
	}
	defer syscall.Close(stderr)

	// The child is killed when the thread that started it ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	child := &exec.Cmd{
		Path: self, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout,
		Env:         append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr)),
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	output, err := child.StderrPipe()
	if err != nil || child.Start() != nil {
		return 0, false, nil
	}
	go func() {
		for s := range signals {
			_ = child.Process.Signal(s) // it may have ended
		}
	}()
	crash := passUntilCrash(os.Stderr, output)
	if child.Wait() != nil && ranOut(crash) {
		return 0, true, &Shortage{Limit: Find()}
	}
	_, _ = os.Stderr.Write(crash)
	if s, ok := child.ProcessState.Sys().(syscall.WaitStatus); ok && s.Signaled() {
		return 128 + int(s.Signal()), true, nil
	}
	return child.ProcessState.ExitCode(), true, nil
}

// keptOpen keeps the collector from closing descriptor 2, to which the runtime writes.
var keptOpen []*os.File

// passUntilCrash copies r to w, up to a line that starts a report of the runtime. It returns the rest.
func passUntilCrash(w io.Writer, r io.Reader) []byte {
	start := regexp.MustCompile(`^(runtime[:/]|fatal error: |SIG[A-Z]+: |panic: )`)
	for lines := bufio.NewReader(r); ; {
		line, err := lines.ReadSlice('\n')
		if start.Match(line) {
			crash, _ := io.ReadAll(io.MultiReader(bytes.NewReader(bytes.Clone(line)), lines))
			return crash
		}
		if _, _ = w.Write(line); err != nil && err != bufio.ErrBufferFull {
			return nil
		}
	}
}

// ranOut reports whether a crash is for want of memory, be it for the heap or for a thread's stack.
func ranOut(crash []byte) bool {
	cause, _, _ := bytes.Cut(crash, []byte("\ngoroutine "))
	return regexp.MustCompile(`out of memory|cannot allocate memory|failed to reserve|pthread_create failed|failed to create new OS thread`).Match(cause)
}
