package fit

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/fit/favor"
	"github.com/specsparse/specsparse/internal/sys/advice"
)

// WarnOfFaintClusters adds a warning to a result whose noise hides the clusters of the job's graph.
func (j *Job) WarnOfFaintClusters(ctx context.Context, r *Result) error {
	if j.FavorClusters || r.Graph == nil || int64(r.Graph.NumEdges()) >= j.Source.Edges() {
		return nil
	}
	noise := j.Limit
	if r.Bounds != nil {
		noise = r.Bounds.Epsilon
	}
	strength, err := favor.Faint(ctx, j.Source, j.Survey.Degrees, min(noise, clearClusters), &j.space, j.Key.Sub(keyClusters))
	if strength > 0 && noise > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the input's clusters are fainter than the sample's noise, so clustering the result may miss them: to keep them, use %s, or an ε of about %.2g",
			advice.FavorClusters, harmlessNoise*strength))
	}
	return err
}
