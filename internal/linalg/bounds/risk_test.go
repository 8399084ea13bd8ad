package bounds

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnAccountReportsWhatItSpentAndNeverRunsOut(t *testing.T) {
	for asked, allowed := range map[float64]float64{0: 1e-6, 1e-9: 1e-9} {
		risk, sum := NewRisk(asked), 0.0
		require.Zero(t, risk.Spent())
		for i := range 10_000 {
			proofs := 1 + i%3
			sum += float64(proofs) * risk.Split(proofs)
			require.InEpsilon(t, sum, risk.Proved(1, 2).Risk, 1e-12)
		}
		require.Less(t, sum, allowed)
		require.Greater(t, sum, 0.999*allowed)
	}
	require.InEpsilon(t, 1e-6, 700*RiskOfEach(700), 1e-12)
}
