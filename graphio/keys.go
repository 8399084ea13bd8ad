package graphio

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// A key stands for a vertex until the whole file has been seen. A name that is an integer below
// firstTextKey is its own key. Other names are numbered from firstTextKey as they first appear.
type key = uint32

const (
	firstTextKey key = 1 << 31
	lastKey      key = 1<<32 - 1
)

// bytesPerName is about what a name takes besides its text.
const bytesPerName = 80

// keyTable gives keys to names. Blocks are parsed in parallel and only look names up; those that
// they miss are added afterwards, in file order, so that keys do not depend on timing.
type keyTable struct {
	mu    sync.RWMutex
	keys  map[string]key
	names []string // by key, from firstTextKey

	size   int64 // the bytes that keys and names take
	memory memoryBudget
}

// lookup returns the key of a name. For a new one it returns a stand-in, which counts down from
// lastKey. The caller holds t.mu for reading.
func (t *keyTable) lookup(name []byte, b *block) key {
	if id, ok := parseID(name); ok && id < uint64(firstTextKey) {
		return key(id)
	}
	if k, ok := t.keys[string(name)]; ok {
		return k
	}
	b.unknown = append(b.unknown, name)
	return lastKey - key(len(b.unknown)-1)
}

// resolve replaces the stand-ins in b by keys.
func (t *keyTable) resolve(b *block, maxVertices int) error {
	if len(b.unknown) == 0 {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.keys == nil {
		t.keys = map[string]key{}
	}
	// A chunk has fewer names than bytes, so this keeps keys and stand-ins apart.
	maxVertices = min(maxVertices, int(lastKey-firstTextKey-2*maxLine))
	for i, standIn := range b.ends {
		if lastKey-standIn >= key(len(b.unknown)) {
			continue
		}
		name := b.unknown[lastKey-standIn]
		k, ok := t.keys[string(name)]
		if !ok {
			if len(t.names) >= maxVertices {
				return tooManyVertices(maxVertices)
			}
			k, t.names = firstTextKey+key(len(t.names)), append(t.names, string(name))
			t.keys[t.names[len(t.names)-1]] = k
			t.size += int64(len(name)) + bytesPerName
		}
		b.ends[i] = k
	}
	b.unknown = nil
	return t.memory.check(0, t.size)
}

// warnings points out names that may not be what the file's author meant.
func (t *keyTable) warnings() (list []string) {
	isDecimal := func(name string) bool {
		if !strings.ContainsAny(name, ".+") {
			return false
		}
		_, err := strconv.ParseFloat(name, 64)
		return err == nil
	}
	if i := slices.IndexFunc(t.names, isDecimal); i >= 0 {
		list = append(list, "read "+excerpt([]byte(t.names[i]))+` as a vertex name; names are text, so "1.0" and "1" are different vertices`)
	}
	for _, missing := range []string{"NaN", "nan", "NA", "N/A", "n/a", "NULL", "null"} {
		if _, ok := t.keys[missing]; ok {
			list = append(list, "read "+excerpt([]byte(missing))+" as a vertex name; remove its rows if it stands for a missing value")
		}
	}
	const enough = 100_000 // keeps the search from adding to the time that a large file takes
	for _, name := range t.names[:min(len(t.names), enough)] {
		twin := strings.ToLower(name)
		if !norm.NFC.IsNormalString(name) {
			twin = norm.NFC.String(name)
		}
		if _, ok := t.keys[twin]; ok && twin != name {
			return append(list, "read "+excerpt([]byte(name))+" and "+excerpt([]byte(twin))+" as two vertices; they differ only in letter case or in how accents are encoded")
		}
	}
	return list
}
