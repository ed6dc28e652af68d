package fhaci

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"sync/atomic"
)

// An Estimate is an outage probability found by counting.
type Estimate struct {
	Trials, Outages int
	Outage          float64 // Outages/Trials
	Low, High       float64 // Wilson's 95% confidence interval
}

// blockTrials is the number of trials that share a random stream. Streams belong
// to blocks, not to cores, so the count is the same on any number of cores.
const blockTrials = 1024

// Simulate estimates a design's outage probability by playing hops. In each it
// draws every mobile's duty, channel, position, shadowing and fading, forms the
// SINR (3), and compares it with the code's threshold. It shares only that
// threshold with the analysis, and in a [Model.FullSpectrum] the leakages. A model
// of layouts picks one at random for each hop, which fixes positions and shadowing.
//
// Channels must be whole. Simulate runs on all cores, in constant memory, and the
// same seed gives the same count.
func (m *Model) Simulate(d Design, trials int, seed uint64) (Estimate, error) {
	err := cmp.Or(d.check(),
		domain{min: 1, max: channelsDomain.max, whole: true}.check("Channels", d.Channels),
		domain{min: 1, max: 1e12}.check("trials", float64(trials)))
	if err != nil {
		return Estimate{}, err
	}
	simulator := m.newHopSimulator(d)
	threshold := math.Exp(logThreshold(d.ModIndex, d.CodeRate))

	var outages atomic.Int64
	sweep((trials-1)/blockTrials+1, func(block int) {
		sinr := m.field.trial(simulator.seeded(seed, uint64(block)+1))
		var count int64
		for range min(blockTrials, trials-block*blockTrials) {
			if sinr() <= threshold {
				count++
			}
		}
		outages.Add(count)
	})
	return newEstimate(int(outages.Load()), trials), nil
}

func newEstimate(outages, trials int) Estimate {
	const z = 1.959963984540054
	n := float64(trials)
	p := float64(outages) / n
	centre := (p + z*z/(2*n)) / (1 + z*z/n)
	half := z * math.Sqrt(p*(1-p)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return Estimate{trials, outages, p, clamp(centre-half, 0, p), clamp(centre+half, p, 1)}
}

// newPCG returns one of a seed's independent streams. PCG is fast, but wants
// well-mixed seeds, which ChaCha8 supplies.
func newPCG(seed, stream uint64) *rand.PCG {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], stream)
	mixer := rand.NewChaCha8(key)
	return rand.NewPCG(mixer.Uint64(), mixer.Uint64())
}

func newRand(seed, stream uint64) *rand.Rand { return rand.New(newPCG(seed, stream)) }
