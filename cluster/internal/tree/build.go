package tree

import (
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"sync"
)

const sameBuild = "copy this specsparse-beam to every machine, and start the pools again; or name a copy of theirs with --worker_binary"

// BuildOf identifies a program. Builds from one clean commit, by one compiler and with the same settings, are one
// build wherever they were made. Any other is known by its bytes.
func BuildOf(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if info, _ := buildinfo.Read(file); info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "vcs.modified", Value: "false"}) {
		fmt.Fprint(hash, info)
	} else if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return fmt.Sprintf("%.6x", hash.Sum(nil)), nil
}

// OwnBuild identifies this program. A pool asks as it starts, since its file may be replaced later.
var OwnBuild = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	return BuildOf(path)
})

func checkBuild(want string) error {
	own, err := OwnBuild()
	if err == nil && own != want {
		return fmt.Errorf("the worker on %s is of the build %s, and the job is for %s: %s", host(), own, want, sameBuild)
	}
	return err
}
