package summary

import "github.com/specsparse/specsparse/internal/sys/advice"

// InFlags returns an error or a warning of the library, with its way out worded for the commands.
func InFlags(message string) string { return Flags.Reword(message) }

// Flags is the commands' vocabulary.
var Flags = advice.Vocabulary{
	"ReadOptions.Bipartite":   "--bipartite",
	"ReadOptions.Columns":     "--columns",
	"ReadOptions.Comments":    "--comments",
	"ReadOptions.Decimal":     "--decimal",
	"ReadOptions.Encoding":    "--encoding",
	"ReadOptions.Format":      "--from",
	"ReadOptions.Header":      "--header",
	"ReadOptions.KeepIDs":     "--keep-ids",
	"ReadOptions.Laplacian":   "--laplacian",
	"ReadOptions.MaxVertices": "--max-vertices",
	"ReadOptions.Member":      "--member",
	"ReadOptions.Merge":       "--merge",
	"ReadOptions.Missing":     "--missing",
	"ReadOptions.NameColumn":  "--names",
	"ReadOptions.Negative":    "--negative",
	"ReadOptions.Separator":   "--separator",
	"ReadOptions.Source":      "--source",
	"ReadOptions.Standardize": "--standardize",
	"ReadOptions.Target":      "--target",
	"ReadOptions.Transpose":   "--transpose",
	"ReadOptions.Weight":      "--weight",

	"WriteOptions.NoFormulaGuard": "--no-formula-guard",

	"stream.Options.BothDirections": "--both-directions",
	"stream.Options.MergeRule":      "--merge",
	"stream.Options.Method":         "--method",
	"stream.Options.TempDir":        "--temp-dir",

	advice.AsTable:                       "--kernel",
	advice.EdgesAsTable:                  "--kernel shared",
	advice.AsGraph:                       "leave out --kernel",
	advice.AsLengths:                     "in `convert --lengths`",
	advice.UnnamedRows:                   "--rhs-names no",
	advice.MoreUnpacked:                  "--max-unpacked 100G",
	advice.WithGround:                    "`specsparse solve`",
	advice.OnDisk:                        "`specsparse stream`",
	advice.InMemory:                      "leave out --stream",
	advice.FavorClusters:                 "--favor clusters",
	"laplacian.EmbedOptions.Regularized": "--regularize",
	"similarity.NeighborOptions.Insist":  "--insist",
	"spectral.ReduceOptions.Epsilon":     "--eps",
	"spectral.Options.Effort":            "--effort",
	"spectral.Options.Oversample":        "--oversample",
	advice.EveryEntry:                    "leave out the flag",
}
