//go:build !linux

package graphio

func adviseHugePages([]byte) {}
