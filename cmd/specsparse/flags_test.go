package main

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/stream"
)

func TestAdviceNamesRealOptionsAndFlags(t *testing.T) {
	commands := new(app).rootCommand().Commands()
	options := map[string]any{"ReadOptions.": graphio.ReadOptions{}, "WriteOptions.": graphio.WriteOptions{}, "stream.Options.": stream.Options{}}
	for name, words := range summary.Flags {
		for prefix, value := range options {
			if field, ok := strings.CutPrefix(name, prefix); ok {
				assert.True(t, reflect.ValueOf(value).FieldByName(field).IsValid(), name)
			}
		}
		if _, rest, ok := strings.Cut(words, "--"); ok {
			flag := strings.Trim(strings.Fields(rest)[0], "`")
			assert.True(t, slices.ContainsFunc(commands, func(cmd *cobra.Command) bool { return cmd.Flag(flag) != nil }), words)
		}
	}
}
