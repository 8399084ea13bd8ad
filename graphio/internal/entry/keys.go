package entry

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// A Key stands for a vertex until the whole file has been seen. A name that is an integer below
// FirstTextKey is its own key. Other names are numbered from FirstTextKey as they first appear.
type Key = uint32

const (
	FirstTextKey Key = 1 << 31
	lastKey      Key = 1<<32 - 1
)

// bytesPerName is about what a name takes besides its text.
const bytesPerName = 80

// KeyTable gives keys to names. Blocks are parsed in parallel and only look names up; those that
// they miss are added afterwards, in file order, so that keys do not depend on timing.
type KeyTable struct {
	Mu    sync.RWMutex
	keys  map[string]Key
	Names []string // by key, from FirstTextKey

	size   int64 // the bytes that keys and names take
	memory fault.Budget
}

// Lookup returns the key of a name. For a new one it returns a stand-in, which counts down from
// lastKey. The caller holds t.Mu for reading.
func (t *KeyTable) Lookup(name []byte, b *Block) Key {
	if id, ok := lex.ParseID(name); ok && id < uint64(FirstTextKey) {
		return Key(id)
	}
	if k, ok := t.keys[string(name)]; ok {
		return k
	}
	b.Unknown = append(b.Unknown, name)
	return lastKey - Key(len(b.Unknown)-1)
}

// resolve replaces the stand-ins in b by keys.
func (t *KeyTable) resolve(b *Block, maxVertices int) error {
	if len(b.Unknown) == 0 {
		return nil
	}
	t.Mu.Lock()
	defer t.Mu.Unlock()
	if t.keys == nil {
		t.keys = map[string]Key{}
	}
	// A chunk has fewer names than bytes, so this keeps keys and stand-ins apart.
	maxVertices = min(maxVertices, int(lastKey-FirstTextKey-2*textio.MaxLine))
	for i, standIn := range b.Ends {
		if lastKey-standIn >= Key(len(b.Unknown)) {
			continue
		}
		name := b.Unknown[lastKey-standIn]
		k, ok := t.keys[string(name)]
		if !ok {
			if len(t.Names) >= maxVertices {
				return fault.TooManyVertices(maxVertices)
			}
			k, t.Names = FirstTextKey+Key(len(t.Names)), append(t.Names, string(name))
			t.keys[t.Names[len(t.Names)-1]] = k
			t.size += int64(len(name)) + bytesPerName
		}
		b.Ends[i] = k
	}
	b.Unknown = nil
	return t.memory.Check(0, t.size)
}

// Warnings points out names that may not be what the file's author meant.
func (t *KeyTable) Warnings() (list []string) {
	isDecimal := func(name string) bool {
		if !strings.ContainsAny(name, ".+") {
			return false
		}
		_, err := strconv.ParseFloat(name, 64)
		return err == nil
	}
	if i := slices.IndexFunc(t.Names, isDecimal); i >= 0 {
		list = append(list, "read "+fault.Excerpt([]byte(t.Names[i]))+` as a vertex name; unless all ends are whole numbers, "1.0" and "1" are different vertices. A table of points needs `+advice.AsTable)
	}
	for _, missing := range []string{"NaN", "nan", "NA", "N/A", "n/a", "NULL", "null"} {
		if _, ok := t.keys[missing]; ok {
			list = append(list, "read "+fault.Excerpt([]byte(missing))+" as a vertex name; remove its rows if it stands for a missing value")
		}
	}
	const enough = 100_000 // keeps the search from adding to the time that a large file takes
	for _, name := range t.Names[:min(len(t.Names), enough)] {
		twin := strings.ToLower(name)
		if !norm.NFC.IsNormalString(name) {
			twin = norm.NFC.String(name)
		}
		if _, ok := t.keys[twin]; ok && twin != name {
			return append(list, "read "+fault.Excerpt([]byte(name))+" and "+fault.Excerpt([]byte(twin))+" as two vertices; they differ only in letter case or in how accents are encoded")
		}
	}
	return list
}
