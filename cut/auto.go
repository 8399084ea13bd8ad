package cut

import "github.com/specsparse/specsparse/internal/fit"

// choose returns the method that Auto stands for.
func choose(*fit.Job) Method { return Refine }
