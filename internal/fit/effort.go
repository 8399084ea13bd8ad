package fit

import "math"

// Effort trades time for size. The certificate is as strict at every effort.
type Effort string

const (
	Fast    Effort = "fast"
	Default Effort = "default"
	Best    Effort = "best"
)

// plan is how an effort is spent on one graph.
type plan struct {
	steps     int     // of improvement for every sample; 0 improves only those that have outliers
	trials    int     // samples to try once one has passed; twice as many while it is far too good
	tolerance float64 // stop at an error within this share below the one asked for
	hope      float64 // the first sample's predicted error, as a multiple of the one aimed at
	slack     float64 // of the certificate, as a share of the error
}

// planFor counts work, never time, so that the result is the same on every run. A step costs about
// one unit for each edge of the graph and ten for each edge of the sample.
func (e Effort) planFor(graphEdges int64, sampleEdges int) plan {
	cost := float64(graphEdges) + 10*float64(sampleEdges)
	affordable := func(work, least, most float64) int { return int(math.Min(most, math.Max(least, work/cost))) }
	switch e {
	case Fast:
		return plan{steps: 0, trials: 1, tolerance: 0.1, hope: 0.98, slack: 0.05}
	case Best:
		return plan{steps: affordable(2e9, 200, 1500), trials: 6, tolerance: 0.006, hope: 1.08, slack: 0.008}
	}
	// Once the factor outgrows the caches, the last few percent of size would double the time.
	if cost > 3e7 {
		return plan{steps: 0, trials: 2, tolerance: 0.05, hope: 0.99, slack: 0.035}
	}
	if cost > 1e6 {
		return plan{steps: 0, trials: 2, tolerance: 0.02, hope: 0.985, slack: 0.016}
	}
	return plan{steps: affordable(4e7, 60, 150), trials: 4, tolerance: 0.015, hope: 0.98, slack: 0.014}
}
