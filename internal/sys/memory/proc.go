package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// unlimited is above any real limit, and leaves room to add two.
const unlimited = math.MaxInt64 / 4

// process is a process as the files of Linux describe it. What cannot be read sets no limit.
type process struct {
	root fs.FS
	heap int64 // the bytes that the Go runtime has mapped for use
}

// table is the text of a file whose lines each hold a label and a size.
type table string

func (p process) read(name ...string) table {
	content, _ := fs.ReadFile(p.root, strings.TrimPrefix(path.Join(name...), "/"))
	return table(content)
}

// size returns the bytes after a label, or otherwise if there is no number, as in "max".
func (t table) size(label string, otherwise int64) int64 {
	for line := range strings.Lines(string(t)) {
		rest, ok := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); ok && len(words) > 0 {
			n, err := strconv.ParseInt(words[0], 10, 64)
			if err != nil || n < 0 || n >= unlimited {
				break
			}
			if words[len(words)-1] == "kB" {
				n <<= 10
			}
			return n
		}
	}
	return otherwise
}

// held returns the pages of the process that the system cannot drop.
func (p process) held() int64 {
	status := p.read("proc/self/status")
	return status.size("RssAnon:", 0) + status.size("VmSwap:", 0)
}

// mappingLimits returns the limits on what is mapped, whether or not it is touched.
func (p process) mappingLimits() (limits []Limit) {
	set, status := p.read("proc/self/limits"), p.read("proc/self/status")
	for _, l := range []struct {
		source      Source
		limit, used string
	}{{AddressSpace, "Max address space", "VmSize:"}, {DataSize, "Max data size", "VmData:"}} {
		if most := set.size(l.limit, unlimited); most < unlimited {
			besideHeap := max(0, status.size(l.used, 0)-p.heap)
			limits = append(limits, Limit{Source: l.source, Bytes: max(alwaysFits, most-besideHeap)})
		}
	}
	return limits
}

// residentLimits returns the limits on the pages that are touched. Swap counts where it is allowed.
func (p process) residentLimits() (limits []Limit) {
	info := p.read("proc/meminfo")
	swap := info.size("SwapTotal:", 0)
	if total := info.size("MemTotal:", 0); total > 0 {
		limits = append(limits, Limit{Machine, total + swap, info.size("MemAvailable:", total) + info.size("SwapFree:", 0)})
	}
	for _, dir := range p.cgroupFolders() {
		value := func(file string) int64 { return p.read(dir, file).size("", unlimited) }
		v2 := value("memory.max") + min(swap, value("memory.swap.max"))
		v1 := min(value("memory.limit_in_bytes")+swap, value("memory.memsw.limit_in_bytes"))
		if most := min(v1, v2); most < unlimited {
			stat := p.read(dir, "memory.stat")
			used := stat.size("anon ", stat.size("total_rss ", 0)) + stat.size("total_shmem ", stat.size("shmem ", 0))
			limits = append(limits, Limit{Cgroup, most, most - max(used, p.held())})
		}
	}
	return limits
}

// cgroupFolders returns the folders of the process's memory cgroups, of either version, and of
// those above them as far as they are mounted.
func (p process) cgroupFolders() (folders []string) {
	hasMemory := func(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }
	groups := map[string]string{} // by the type of file system
	for line := range strings.Lines(string(p.read("proc/self/cgroup"))) {
		switch parts := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(parts) < 3:
		case parts[1] == "":
			groups["cgroup2"] = parts[2]
		case hasMemory(parts[1]):
			groups["cgroup"] = parts[2]
		}
	}
	unescape := strings.NewReplacer(`\040`, " ", `\134`, `\`).Replace
	for line := range strings.Lines(string(p.read("proc/self/mountinfo"))) {
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 || system[0] == "cgroup" && !hasMemory(system[2]) {
			continue
		}
		// A container often has only its own part of the tree mounted.
		group, member := groups[system[0]]
		below, inside := strings.CutPrefix(group+"/", strings.TrimSuffix(unescape(mount[3]), "/")+"/")
		if !member || !inside || strings.HasPrefix(below, "../") {
			continue
		}
		for below = path.Clean("/" + below); below != "/"; below = path.Dir(below) {
			folders = append(folders, path.Join(unescape(mount[4]), below))
		}
		folders = append(folders, unescape(mount[4]))
	}
	return folders
}
