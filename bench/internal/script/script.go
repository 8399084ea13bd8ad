// Package script ends a benchmark program at its first error.
package script

import (
	"fmt"
	"os"
)

// Fail prints the reason and exits.
func Fail(reason any) {
	fmt.Fprintln(os.Stderr, reason)
	os.Exit(2)
}

// Must returns the value, or fails with the error.
func Must[T any](value T, err error) T {
	if err != nil {
		Fail(err)
	}
	return value
}
