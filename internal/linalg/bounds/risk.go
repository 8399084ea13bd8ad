package bounds

import "cmp"

// DefaultRisk is the chance of a false certificate that a call may take.
const DefaultRisk = 1e-6

// Risk is one call's account of the chance that any of its proofs passes a false claim. Every proof
// draws on it, also one that fails or whose result is thrown away, since any of them could have been
// the one to pass by mistake. It is not safe for concurrent use.
type Risk struct {
	allowed float64
	shares  float64 // spent so far
}

// NewRisk opens an account. Zero allows DefaultRisk.
func NewRisk(allowed float64) *Risk { return &Risk{allowed: cmp.Or(allowed, DefaultRisk)} }

// Spend returns the chance that the next proof may take. The k-th gets 1/(k(k+1)) of the whole, so the
// account never runs out, and no caller needs to know how many will follow.
func (r *Risk) Spend() float64 {
	r.shares++
	return r.allowed / (r.shares * (r.shares + 1))
}

// Spent returns the sum of those chances so far.
func (r *Risk) Spent() float64 { return r.allowed * r.shares / (r.shares + 1) }

// Proved returns bounds that have just passed, with all that was spent on the way to them.
func (r *Risk) Proved(low, high float64) Range { return Range{low, high, r.Spent()} }

// Split spends the next share on so many proofs at once, and returns the chance that each may take.
func (r *Risk) Split(proofs int) float64 { return r.Spend() / float64(proofs) }

// RiskOfEach is what to allow each of so many calls that keep their own accounts, as on other machines,
// if their results are to be combined.
func RiskOfEach(calls int) float64 { return DefaultRisk / float64(calls) }
