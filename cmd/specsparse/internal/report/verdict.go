package report

import (
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

// verdict is what is known of the error, in words.
type verdict struct {
	Tone     string // good, bad or open
	Badge    string
	Sentence string
	Details  []string
}

func judge(in *Input, found *laplacian.Report) verdict {
	v := verdict{Tone: "open", Badge: "Not certified"}
	proved, subject := math.Inf(1), ""
	if in.Bounds != nil {
		proved, subject = in.Bounds.Epsilon, "the weight of every cut"
	}
	if c := in.Cut; c != nil && c.Exact && (in.Bounds == nil || in.Asked > 0 && !phrase.Within(proved, in.Asked) && c.Error < proved) {
		proved, subject = c.Error, "the weight of every cut"
	}
	switch {
	case subject == "" && in.Cut != nil:
		v.Sentence = "H is not certified: its cuts were searched, but a search can miss the worst one."
	case subject == "":
		v.Sentence = "H was not checked, so nothing is known to bound its error."
	case math.IsInf(proved, 1):
		v.Tone, v.Badge = "bad", "No bound"
		v.Sentence = "No finite ε is certified: across some cut, H may be stronger than G by any factor."
	case proved == 0:
		v.Tone, v.Badge = "good", "Exact"
		v.Sentence = fmt.Sprintf("H keeps %s of G exactly.", subject)
	case in.leadsWithCondition() && proved == in.Bounds.Epsilon:
		k := in.Bounds.ConditionNumber()
		v.Badge = "Certified condition number"
		v.Sentence = fmt.Sprintf("The condition number of H against G is at most %s.", phrase.Rough(k))
		v.Details = []string{fmt.Sprintf("So %s. Only ε ≤ %s is certified, so single cuts may be far from G’s.", summary.ExplainCondition(k), phrase.Above(proved))}
	case proved >= 1:
		v.Badge = "Weak bound"
		v.Sentence = fmt.Sprintf("Only ε ≤ %s is certified, which is too weak to call H an approximation of G.", phrase.Above(proved))
	default:
		v.Tone, v.Badge = "good", "Certified"
		v.Sentence = fmt.Sprintf("H keeps %s of G to within %s%%.", subject, phrase.Rough(100*proved))
	}

	switch {
	case in.Asked == 0:
	case in.Verdict == "fails":
		v.Tone, v.Badge = "bad", "Fails"
		if subject != "" {
			v.Details = append(v.Details, v.Sentence)
		}
		v.Sentence = fmt.Sprintf("H is not within the ε = %g that was asked for.", in.Asked)
	case in.Verdict == "undecided" || subject != "" && !phrase.Within(proved, in.Asked):
		v.Tone, v.Badge = "open", "Not certified"
		v.Details = append(v.Details, v.Sentence)
		v.Sentence = fmt.Sprintf("H is not certified to be within the ε = %g that was asked for.", in.Asked)
	case subject != "":
		v.Tone, v.Badge = "good", fmt.Sprintf("Certified: ε ≤ %g holds", in.Asked)
	}
	v.Details = append(v.Details, evidence(in, found)...)
	return v
}

// leadsWithCondition reports whether the condition number says more than ε.
func (in *Input) leadsWithCondition() bool {
	return in.Bounds != nil && bounds.Of(in.Bounds).Weak() && !math.IsInf(in.Bounds.ConditionNumber(), 1)
}

// evidence lists the bounds on the error from above and from below.
func evidence(in *Input, found *laplacian.Report) (lines []string) {
	if b := in.Bounds; b != nil && b.Epsilon > 0 && (b.LambdaMin > 0 || !math.IsInf(b.LambdaMax, 1)) {
		chance := "Nothing random was relied on."
		if b.FailureProbability > 0 {
			chance = fmt.Sprintf("The chance that this is false is at most %s.", phrase.Above(b.FailureProbability))
		}
		limits := "at least " + phrase.Below(b.LambdaMin)
		if !math.IsInf(b.LambdaMax, 1) {
			limits = "between " + phrase.Below(b.LambdaMin) + " and " + phrase.Above(b.LambdaMax)
		}
		lines = append(lines, fmt.Sprintf("A cut is the edges that leave a set of vertices. In H, its weight is %s times that in G. %s", limits, chance),
			"The same holds for Laplacian eigenvalues and for every test (see the foot of the page), but not for single edges or path lengths.")
	}
	if found != nil && math.IsInf(found.EpsilonFound(), 1) {
		lines = append(lines, "H links vertices that G leaves apart, or is stronger beyond measure, so ε is infinite.")
	} else if found != nil && found.EpsilonFound() >= 1e-4 {
		lines = append(lines, fmt.Sprintf("The hardest test that a search found shows that ε is at least %s.", phrase.Below(found.EpsilonFound())))
	}
	if c := in.Cut; c != nil && c.Exact {
		lines = append(lines, fmt.Sprintf("Every cut was tried. The worst has an error of %s, rounded up.", phrase.Above(c.Error)))
	} else if c != nil {
		lines = append(lines, fmt.Sprintf("The worst cut found has an error of at least %s. That is evidence and no proof: a worse cut may exist.", phrase.Below(c.Error)))
	}
	return lines
}
