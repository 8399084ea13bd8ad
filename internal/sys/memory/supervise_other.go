//go:build !linux

package memory

// Supervise does nothing where no limits are known.
func Supervise() (status int, supervised bool, err error) { return 0, false, nil }
