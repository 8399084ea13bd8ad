//go:build !amd64 || noasm

package multigrid

func fastest() (*kernels, *blockKernels) { return portableSingle, portableBlock }
