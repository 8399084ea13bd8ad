package fit

import "math"

// Effort trades time for size. The certificate is as strict at every effort.
type Effort string

const (
	Fast    Effort = "fast"
	Default Effort = "default"
	Best    Effort = "best"
)

// plan is how an effort is spent on one graph. Its shares are of the error.
type plan struct {
	steps     int     // of improvement for every sample
	looks     int     // the most steps of a measurement in a clustered factor's basis
	trials    int     // samples to try once one has passed; twice as many while it is far too good
	tolerance float64 // stop at an error within this share below the goal
	slack     float64 // between the goal and the error asked for; the less, the longer the certificate
	room      float64 // the most that a claim exceeds the error measured
	hope      float64 // the first sample's predicted error, as a multiple of the one aimed at
}

// fullLook lets a measurement settle.
const fullLook = 150

// planFor counts work, never time, so that the result is the same on every run. A step costs about
// one unit for each edge of the graph and ten for each edge of the sample.
func (p *Problem) planFor(sampleEdges int) plan {
	e, graphEdges := p.Effort, p.Source.Edges()
	cost := float64(graphEdges) + 10*float64(sampleEdges)
	affordable := func(work, least, most float64) int { return int(math.Min(most, math.Max(least, work/cost))) }
	switch {
	case e == Best:
		return plan{steps: affordable(2e9, 200, 1500), looks: fullLook, trials: 6, tolerance: 0.006, slack: 0.008, room: 0.016, hope: 1.08}
	case e == Fast && cost <= 1e6:
		return plan{looks: fullLook, trials: 1, tolerance: 0.1, slack: 0.05, room: 0.07, hope: 0.98}
	case e == Fast:
		return plan{steps: 12, looks: 9, trials: 1, tolerance: 0.1, slack: 0.09, room: 0.2, hope: 0.98}
	case p.hasHubs() && len(p.Survey.Degrees) >= 10_000 && graphEdges <= 16*int64(sampleEdges):
		// Tuning does most of what can be done, and the weights have little left to gain.
		return plan{steps: 12, looks: 9, trials: 2, tolerance: 0.04, slack: 0.062, room: 0.15, hope: 1}
	case cost <= 1e6:
		return plan{steps: affordable(3e7, 40, 150), looks: fullLook, trials: 3, tolerance: 0.02, slack: 0.016, room: 0.03, hope: 1}
	case graphEdges > 16*int64(sampleEdges):
		// Reading such a graph takes as long as dozens of passes, so a long certificate adds little.
		return plan{steps: 30, looks: 12, trials: 2, tolerance: 0.03, slack: 0.022, room: 0.07, hope: 1}
	}
	// A short measurement is a few percent low, and the rest of the slack halves the certificate's passes.
	return plan{steps: 22, looks: 10, trials: 2, tolerance: 0.04, slack: 0.056, room: 0.15, hope: 1}
}

// forBudget returns the plan for a sample of fixed size, where any slack shows in the error reported.
func (p plan) forBudget() plan {
	p.looks, p.slack, p.room = fullLook, p.slack/2, min(p.room, 0.03)
	return p
}

// hasHubs reports whether the degrees vary as those of a social network do: the mean at the end of an
// edge is over 1.5 times the plain mean. Weights alone must not make it so.
func (p *Problem) hasHubs() bool {
	var sum, squares, count float64
	for _, d := range p.Survey.Degrees {
		if d /= p.Survey.MinWeight; d > 0 {
			sum, squares, count = sum+d, squares+d*d, count+1
		}
	}
	return squares*count > 1.5*sum*sum && sum <= 20*float64(p.Source.Edges())
}
