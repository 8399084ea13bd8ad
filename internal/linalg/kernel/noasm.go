//go:build !amd64 || noasm

package kernel

func available() []set { return []set{portable} }

func availableDense() []denseSet { return []denseSet{portableDense} }

func availablePaths() []pathKernel { return []pathKernel{pathsGo} }
