package memory

import (
	"context"
	"io/fs"
	"maps"
	"strconv"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const mib = 1 << 20

type files = map[string]string

// fake is a process on a machine of 8 GiB, with 10 MiB of heap in 1,010 MiB of address space.
func fake(changes ...files) process {
	all := files{
		"proc/meminfo":     "MemTotal:  8388608 kB\nMemAvailable:  6291456 kB\nSwapTotal:  0 kB\nSwapFree:  0 kB\n",
		"proc/self/status": "VmSize:\t 1034240 kB\nVmData:\t  51200 kB\nRssAnon:\t  4096 kB\n",
		"proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  unlimited  unlimited  bytes\n",
	}
	for _, c := range changes {
		maps.Copy(all, c)
	}
	root := fstest.MapFS{}
	for name, text := range all {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return process{root, 10 * mib}
}

var (
	swap = files{"proc/meminfo": "MemTotal: 8388608 kB\nSwapTotal: 1048576 kB\n"}
	v2   = files{
		"proc/self/cgroup":          "0::/jobs/7\n",
		"proc/self/mountinfo":       "21 1 8:1 / / rw - ext4 /dev/sda rw\n30 21 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n",
		"cg/jobs/7/memory.max":      "max\n",
		"cg/jobs/memory.max":        "536870912\n",
		"cg/jobs/memory.swap.max":   "104857600\n",
		"cg/jobs/other/memory.max":  "1048576\n",
		"cg/jobs/7/down/memory.max": "1048576\n",
	}
	v1 = files{
		"proc/self/cgroup": "5:cpu:/elsewhere\n4:blkio,memory:/box/7\n0::/\n",
		"proc/self/mountinfo": "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu\n" +
			"36 32 0:33 /box /cg/my\\040memory rw - cgroup cgroup rw,blkio,memory\n",
		"cg/cpu/memory.limit_in_bytes":         "1048576\n",
		"cg/my memory/memory.limit_in_bytes":   "9223372036854771712\n",
		"cg/my memory/7/memory.limit_in_bytes": "268435456\n",
	}
)

func TestTightestLimit(t *testing.T) {
	for name, c := range map[string]struct {
		process process
		source  Source
		mib     int64
	}{
		"machine":          {fake(), Machine, 8192},
		"machine and swap": {fake(swap), Machine, 9216},
		"v2, of a parent":  {fake(v2), Cgroup, 512},
		"v2 with swap":     {fake(v2, swap), Cgroup, 612},
		"v2 namespace":     {fake(v2, files{"proc/self/cgroup": "0::/\n", "cg/memory.max": "67108864\n"}), Cgroup, 64},
		"v2, moved out":    {fake(v2, files{"proc/self/cgroup": "0::/../x\n", "cg/memory.max": "67108864\n"}), Machine, 8192},
		"v2, too generous": {fake(v2, files{"cg/jobs/memory.max": "99999999999\n"}), Machine, 8192},
		"v1 subtree":       {fake(v1), Cgroup, 256},
		"v1 with swap":     {fake(v1, swap), Cgroup, 1280},
		"v1, swap capped":  {fake(v1, swap, files{"cg/my memory/7/memory.memsw.limit_in_bytes": "314572800\n"}), Cgroup, 300},
		"v1, not mounted":  {fake(v1, files{"proc/self/cgroup": "4:memory:/box7\n"}), Machine, 8192},
		"address space":    {fake(files{"proc/self/limits": "Max address space  2147483648  unlimited  bytes\n"}), AddressSpace, 1048},
		"data":             {fake(v2, files{"proc/self/limits": "Max data size  209715200  419430400  bytes\n"}), DataSize, 160},
		"nonsense":         {fake(v2, files{"cg/jobs/memory.max": "-\n", "proc/self/limits": "Max data size"}), Machine, 8192},
	} {
		l := c.process.tightest()
		assert.Equal(t, c.source, l.Source, name)
		assert.Equal(t, c.mib*mib, l.Bytes, name)
	}
	assert.NoError(t, process{root: fstest.MapFS{}}.tightest().Check(1<<62), "a system that tells nothing")
}

func TestCheck(t *testing.T) {
	l := fake(v2).tightest()
	assert.NoError(t, l.Check(512*mib))
	assert.EqualError(t, l.Check(513*mib), "not enough memory: it takes at least 513 MiB, more than the 512 MiB that the container or cgroup allows")
}

func TestHeadroom(t *testing.T) {
	holding := func(kB string) files { return files{"proc/self/status": "RssAnon: " + kB + " kB\n"} }
	full := files{"proc/meminfo": "MemTotal: 8388608 kB\nMemAvailable: 20000 kB\n"}
	for name, c := range map[string]struct {
		process process
		short   Source
	}{
		"room left":               {fake(v2, holding("480000")), None},
		"page cache is room":      {fake(v2, holding("200000"), files{"cg/jobs/memory.stat": "anon 204800000\nfile 330000000\n"}), None},
		"at the limit":            {fake(v2, holding("520000")), Cgroup},
		"with a neighbour":        {fake(v2, holding("200000"), files{"cg/jobs/memory.stat": "anon 530000000\nanon_thp 0\n"}), Cgroup},
		"with a neighbour, v1":    {fake(v1, holding("100000"), files{"cg/my memory/7/memory.stat": "rss 1\ntotal_rss 265000000\n"}), Cgroup},
		"machine full":            {fake(full, holding("6000000")), Machine},
		"machine full of another": {fake(full), None},
	} {
		spare, err := c.process.headroom()
		if c.short == None {
			assert.NoError(t, err, name)
			assert.Positive(t, spare, name)
			continue
		}
		var short *Shortage
		require.ErrorAs(t, err, &short, name)
		assert.Equal(t, c.short, short.Limit.Source, name)
	}
}

func TestTargetLeavesOutWhatOthersHold(t *testing.T) {
	assert.InEpsilon(t, 0.9*6144*mib, fake().target(), 0.02)
	assert.InEpsilon(t, 0.9*512*mib, fake(v2).target(), 0.03)
}

func TestSizeRoundsDown(t *testing.T) {
	assert.Equal(t, "2 MiB", Size(3<<20-1))
	assert.Equal(t, "11.9 GiB", Size(12<<30-1))
	assert.Equal(t, "12.5 GiB", Size(25<<29))
}

// growing is a process that holds 1,000 kB more each time it is looked at.
type growing struct{ kB int }

func (g *growing) Open(name string) (fs.File, error) {
	if name == "proc/self/status" {
		g.kB += 1000
	}
	return fake(v2, files{"proc/self/status": "RssAnon: " + strconv.Itoa(g.kB) + " kB\n"}).root.Open(name)
}

func TestWatchEndsJustBeforeTheLimit(t *testing.T) {
	g := &growing{480_000}
	assert.ErrorAs(t, process{root: g}.watch(t.Context()), new(*Shortage))
	assert.InDelta(t, 500<<10, g.kB, 10<<10)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.NoError(t, fake(v2).watch(ctx))
}
