package optimise

// These values cost or save edges and time. No claim rests on them.

const (
	// Hopeless is the error of a sample that is little more than a forest. Its factor is too poor a
	// preconditioner to improve or certify it with.
	Hopeless = 0.97
	// LeastError is the smallest error that tolerances are taken in proportion to.
	LeastError = 1e-7
	// SettlingSteps lets a measurement settle.
	SettlingSteps = 150
	// exactError is what rounding leaves of an exact sparsifier.
	exactError = 1e-9

	// A sample with more edges a vertex than this is eliminated by way of a sketch, whose factor is
	// nearly as good and much smaller.
	denseSample = 36
	// guideTolerable is how much a factor that only guides may amplify rounding errors. That leaves four digits.
	guideTolerable = 1e12
	// Until it is measured, a sample's error is taken to be this many times its bulk's, and at most mostSpread.
	extremeOverBulk, mostSpread = 1.05, 0.9
)

// Rounds of improvement beyond the plan save 1.3% of the edges on average, and up to 21%.
const (
	roundSteps    = 30   // about what the vectors need to find the outliers, and the weights to answer
	mostRounds    = 4    // few outliers last longer
	slightOutlier = 1.1  // an error this many times the bulk's is that of outliers
	withinReach   = 1.02 // one round takes about this factor off the bulk too
	worthwhile    = 0.98 // a round that leaves more of the error than this is the last
)

// The thermal probe.
const (
	momentum = 0.8
	warmUp   = 3 // steps before the vectors say anything
	// The distance from a vector's ratio to its barrier, as a share of the error, at first and at last.
	hottest, coolest = 0.15, 0.1
	// The most that a weight changes at a time, as a share of the error, is thermalRate/√steps within limits. It falls to 0.
	thermalRate, leastThermalRate, mostThermalRate = 2.5, 0.08, 0.25
	// A brisk run has a higher limit, and ends at a share of its rate. That saves 1% of the edges, and a tenth of the passes.
	mostBriskRate, lastBriskRate = 0.45, 0.25
	// Outliers set no step size: the error counts as at most this many times its scale.
	mostOverScale = 1.2
	// An edge with far less than this many times the mean share of the energy gets little of the noise.
	thermalDamping = 8

	// Bold squared time steps in a clustered factor's basis, times the width of the spectrum. They are
	// stable unless a thin cut is far off, and are cut by braking a few times before they are given up.
	boldHigh, boldLow   = 1.76, 2.2
	braking, mostBrakes = 0.8, 3
	// A ratio that falls in one step by this share of the width, and by two deviations of the thermal
	// noise, shows instability.
	unstableFall = 0.02
	// Safe squared time steps, times the stiffest mode, which must stay below 2(1+momentum); and the
	// condition number up to which they allow for outliers.
	safeHigh, safeLow, widestSpread = 3.5, 2.2, 20
	powerSteps                      = 8 // find the stiffest mode to within the margin that those leave
)

// The tilted probe.
const (
	// The most that the logarithm of a weight changes at a time is tiltedRate/√steps within limits. It
	// falls to lastRate of that.
	tiltedRate, leastTiltedRate, mostTiltedRate, lastRate = 2, 0.3, 0.8, 0.03
	// An edge with less than this many times the mean share of the energy moves slowly.
	tiltedDamping = 0.5
	// Below this condition number, the error of H's factor would hide that of H.
	blurred = 4
	// The last step's vectors are added to the fresh ones with these sizes, so that an outlier stays in view.
	weakMemory, strongMemory = 1, 0.2
	// The tilts, and the steps of a search for an extreme, at first. Both about double by the end, as
	// the very extremes matter once the bulk is in place.
	firstTilts, firstSearchSteps = 2, 5
)

// Thinning. Most of these can be halved or doubled for under 2% of the edges.
const (
	// Resistances from so many blocks are within about a fifth, and an approximate factor gives them too high.
	resistanceBlocks, trueResistance = 8, 0.8
	// The vectors have hundreds of steps to follow the weights, so they can be heavier and cooler. The distances
	// to the barriers are those at an error of 1/2.
	thinMomentum, thinHottest, thinCoolest, thinPowerSteps = 0.9, 0.02, 0.01, 12
	// The rate of the usual round at an error of 1/2. Noise in the weights must stay well below the error, and a
	// long round has the time to go slowly; so it varies with these powers of the two.
	thinRate, usualRound, rateByError, rateBySteps, laterRate = 0.3, 800.0, 0.7, 0.3, 0.6
	// Each step takes this power of the factor that would centre the ratios on 1.
	centring = 0.1

	// An edge costs x/(x + knee) for its share x. The knee is this much of the mean share.
	priceKnee = 0.12
	// It leaves below this much of the mean share, and of the error, as its leaving can add its share to that.
	leavingOfMean, leavingOfError = 0.05, 0.04
	fadingOfMean                  = 0.3   // below which it counts only in part
	returning                     = 2     // times the share at which it left is what the next round gives it
	dropBatch                     = 0.005 // dropping copies H, so it waits for this share of the edges

	// By these shares of a round the goal has been approached, and the last edge has left. The rest is for the outliers.
	approach, lastDrop = 0.5, 0.8
	graceShare         = 0.4   // of a round, in which the edges that came back are not held to the rising mean share
	hotMargin          = 0.025 // below the error aimed at, while the weights are noisy
	// The room is counted in units of this much error, or of the logarithm of the size, from leastRoom to 1.
	errorRoom, sizeRoom, leastRoom = 0.04, 0.1, -3
	// A unit of room multiplies the price by exp(priceDrift) over a round, and by exp(priceLead) at once. Below the
	// lowest price, edges that have come back would stay.
	priceDrift, priceLead                 = 20, 1.2
	firstPrice, lowestPrice, highestPrice = 10, 4, 100
)
