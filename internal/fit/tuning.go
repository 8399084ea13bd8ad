package fit

import (
	"github.com/specsparse/specsparse/internal/fit/optimise"
)

// These values cost or save edges and time. No claim rests on them. A saving is the geometric mean over
// twenty shared and generated graphs, with the most on any one in brackets.

// Plans for random samples.
var (
	bestSample  = sampleTuning{improve: work{2e9, 200, 1500}, measureSteps: optimise.SettlingSteps, trials: 6, tolerance: 0.008, slack: 0.008, room: 0.016}
	smallSample = sampleTuning{improve: work{3e7, 40, 150}, measureSteps: optimise.SettlingSteps, trials: 3, tolerance: 0.027, slack: 0.016, room: 0.03}
	// A short measurement is a few percent low, and the rest of the slack halves the certificate's passes.
	largeSample = sampleTuning{improve: work{0, 19, 19}, measureSteps: 10, trials: 2, tolerance: 0.053, slack: 0.056, room: 0.15}
	// Among so many more vertices there are worse outliers, and each step against them saves several of the certificate's.
	hugeSample = sampleTuning{improve: work{0, 23, 23}, measureSteps: 10, trials: 2, tolerance: 0.053, slack: 0.056, room: 0.15}
	// Tuning does most of what can be done, and the weights have little left to gain.
	sampleWithHubs = sampleTuning{improve: work{0, 9, 9}, measureSteps: 9, trials: 2, tolerance: 0.053, slack: 0.056, room: 0.15}
	// Reading such a graph takes as long as dozens of passes, so a long certificate adds little.
	sampleOfDenseGraph = sampleTuning{improve: work{0, 36, 36}, measureSteps: 12, trials: 2, tolerance: 0.04, slack: 0.022, room: 0.07}
	fastSample         = sampleTuning{improve: work{0, 12, 12}, measureSteps: 9, trials: 1, tolerance: 0.133, slack: 0.09, room: 0.2}
	fastSmallSample    = sampleTuning{measureSteps: optimise.SettlingSteps, trials: 1, tolerance: 0.133, slack: 0.05, room: 0.07}
)

// Plans for subgraphs near a forest.
var (
	bestTree    = treeTuning{rounds: work{2e8, 20, 60}, improve: work{2e8, 40, 300}, blocks: 4, sharpness: 5, trials: 6, tolerance: 0.01}
	defaultTree = treeTuning{rounds: work{2e7, 10, 20}, improve: work{6e7, 16, 40}, head: 0.05, blocks: 2, sharpness: 5, trials: 4, tolerance: 0.025}
	fastTree    = treeTuning{rounds: work{3e6, 3, 8}, improve: work{2e6, 6, 8}, head: 0.3, blocks: 1, trials: 2, tolerance: 0.06}
)

// Which plan a graph gets.
const (
	// A step costs one unit for each edge of G, and this for each of H.
	sampleEdgeCost, treeEdgeCost = 10, 20
	smallCost                    = 1e6 // a step takes a millisecond or two, so that no shortcut is worth its loss
	denseGraph                   = 16  // times the edges of its sample
	manyVertices, hugeVertices   = 10_000, 200_000
	briskSteps                   = 40 // a run of fewer is brisk
	// A graph has hubs if the mean degree at the end of an edge is hubRatio times the plain mean, while
	// the mean weight is at most evenWeights times the least.
	hubRatio, evenWeights = 1.5, 10
	// Where half of the edges are kept, weights have a few percent to gain, and a short run gains nothing.
	mostlyKept, shortRun = 0.5, 20
	// Where fewer than this are, the weakest places will move with the weights, so that none is singled out.
	mostlyDropped = 0.25
)

// Drawing.
const (
	// uncheckedOversampling times 1/ε² is the constant when nothing is measured. It is about twice what
	// well-mixed graphs need.
	uncheckedOversampling = 4
	mostAim               = 0.95 // a sample for a larger error is no smaller
	// Tuning saves 4.8% (23%) of the edges. Only between these errors is a sample like a random matrix.
	leastTuned, mostTuned = 0.02, 0.9
	// Nor is it where uneven weights put nearly all weight on certain edges: the rest decide the error one by one, and tuning
	// would cost up to a fifth. The constant then comes out below a share of ramanujan, and below a number divided by the
	// error. Even weights can do the first too, at a small error.
	leastTunedShare, leastTunedConstant = 0.42, 1.55
	tunedOverAim                        = 1.043 // its equation is for high degrees, and a little too gloomy for those of a sample
	tuningStart                         = 0.8   // times ramanujan is about where it ends
	// The rare losses of heavy edges add heavyLosses times the share kept to its constant, up to a limit.
	heavyLosses, mostHeavyLosses = 0.175, 0.065
	// A pool serves constants up to its reach over spareCandidates, as spare ones even out the degrees. A new
	// one reaches further, to serve the next few draws too.
	spareCandidates, poolReach, leastReach = 1.4, 1.8, 8
	largePool                              = 1 << 19 // candidates whose memory matters more than the time to find them again
	// A draw that fills this share of a budget will do. The first few draws follow the size alone, pinned edges
	// are given up after some more, and the last takes what there is.
	fullBudget, plainDraws, drawsWithPins, mostDraws = 0.997, 3, 8, 40
	// A near-tree needs about treeExtra/odds(ε) times a forest's edges beyond it. To replace a known result
	// it must have clearlyFewer.
	treeExtra, clearlyFewer = 1.5, 0.95
)

// Thinning saves a quarter of the edges (45%), for several times the time.
var defaultThinning, bestThinning = work{8e8, 400, 800}, work{2e9, 400, 8000}

const (
	// A step costs one unit for each edge of G, and these for each that H is expected to keep and for each vertex.
	thinEdgeCost, thinVertexCost = 24, 20
	leastThinnedBudget           = 1.5 // edges a vertex; below that, a near-tree is as good
	// Up to so many edges, a search among near-trees for an error takes a few seconds.
	quickTreeEdges = 25_000
	// Above so many edges the default never thins, as its speed is what counts there.
	everydayEdges = 400_000
	// Below the first error there is little to gain. Above the second, no one factor suits both graphs.
	leastThinned, mostThinned = 0.02, 0.85
	// A start is drawn for an error so many times as low, and grows until it is within the error by a margin. From
	// nearlyAll of the edges it has them all.
	startOverError, startGrowth, startMargin, nearlyAll = 1.3, 1.5, 0.13, 0.9
	// The third round saves 1%. More are made while the last has failed with fewer edges by a share.
	thinRounds, mostThinRounds, thinGain = 3, 6, 0.015
	// The first round aims below the goal by one share, and the later ones by another, which they correct by at most the third.
	firstThinMargin, thinMargin, mostCorrection = 0.065, 0.008, 0.13
)

// Mending. Resistances save 2.4% (41%) of the edges, a full factor 0.7% (28%), and pins 0.3% (10%).
const (
	grossOutlier    = 1.3 // times the error of the bulk
	mostMends       = 3
	mendProjections = 16  // enough, because only the part of a resistance that is not local is estimated
	mendSteps       = 200 // many times what a solve takes with a factor that suits the graph
)

// A sample that favours clusters errs on smooth vectors too.
const (
	favoredAim     = 0.89 // times the error: the size that usually passes at once
	favoredOutlier = 1.45 // times the error that otherwise calls for mending, which would only undo the favour
)

// The warning of faint clusters.
const (
	clearClusters = 0.5 // a strength that gets none at any error
	harmlessNoise = 0.6 // the error, as a share of the strength, that keeps about nine tenths of the modularity
)

// The search for the size.
const (
	// A small error falls with this power of the constant. The variance of a sample goes with the share of the edges that
	// it drops, so the power is divided by that, or by leastDropped.
	errorExponent, leastDropped = 0.55, 0.35
	nearTolerances              = 2.5 // an error within so many tolerances will do once the planned trials are made
	// Until a sample passes, the k-th grows by at least leastGrowth·k². So the constant has outgrown any
	// graph by mostTrials.
	leastGrowth, mostTrials = 0.005, 60
	leastConstant           = 1e-9 // adds no edge to a spanning forest of any graph

	leastRemoved = 0.03   // the share of the edges that is worth a search
	smallGraph   = 10_000 // has so few edges that any search is quick
	// This, divided by the error, is a hopeful guess at the constant: under a half of ramanujan at
	// ε ≤ 0.5. It is no bound, but a wrong guess costs only edges.
	hopefulConstant = 1.25
	gloomyStep      = 0.7 // shrinks a first constant towards that
	// Pruning takes this share of the error asked for, or this error under a budget.
	prunedShare, prunedError = 1e-4, 1e-12
)

// Checking.
const (
	mostClaims, roomGrowth = 8, 1.5 // a refuted claim is followed by a wider one
	mostWidening           = 0.048  // keeps the condition number that is claimed within a tenth of the one measured
	// With a clustered factor, the low side has such a share of the slack that both take about as long to prove.
	clusteredLowSlack, lowSlackWithHubs = 0.58, 0.68
	budgetRoom                          = 0.03
	leastSlack                          = 0.25 // the share of the planned slack below which a certificate takes longer than a new sample
	passesToFinish                      = 60   // about what a measurement and a certificate take, for the progress shown
	weakBound                           = 0.9  // the error above which a result is hardly an approximation

	// Each bound of a near-tree is within this share of the truth; and within more under a budget on a large
	// graph, where that saves much time.
	treeSlack, largeTreeSlack = 0.01, 0.044
	treeAccuracy              = 0.013 // leaves that slack, and a little for the measurement
	treeMeasureSteps          = 12    // tell whether reweighting has helped

	searchMargin      = 0.07  // the share of ε that is left for cuts that the search does not find
	exactSearchMargin = 1e-9  // and for rounding, where it tries them all
	quickSearchShare  = 0.98  // about how much of a thorough search's error a quick one finds
	cutShare          = 0.78  // about how much of the spectral error shows in a cut
	searchTolerance   = 0.053 // the worst cut found varies by this much
)

// Near-trees are clearly better than samples below the first of these edges a vertex, and clearly no better
// above the second. A run that makes only one of them changes over at a share of the way between.
var crossover, crossoverWithHubs = [2]float64{2, 4.5}, [2]float64{1.5, 2.5}

const (
	crossoverShare = 0.4
	// A graph of up to sparseGraph edges a vertex is looked at for a sample of under nearForest times a forest's edges.
	sparseGraph, nearForest = 8, 1.9
)
