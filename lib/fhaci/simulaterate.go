package fhaci

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
)

// SimulateRate returns the information rate, in bits per symbol, that a design's
// waveform reaches at the SINR which the model takes to be just enough for its
// CodeRate. Where the model holds, the result is at least the CodeRate.
//
// It sends random CPFSK symbols with white Gaussian noise through an ideal filter as
// wide as the design's [Bandwidth], at an in-band SINR of [ThresholddB]. Two
// correlators then measure each symbol's tones, and the rate is the mutual
// information between the bit and their two magnitudes. Channels and IgnoreACI play
// no part.
//
// At least 10,000 symbols are needed, and they are rounded up to whole blocks. The
// standard error is about 1/√symbols, and more in a very narrow channel. The same
// seed gives the same rate.
func SimulateRate(d Design, symbols int, seed uint64) (float64, error) {
	d.Channels = 1
	if err := cmp.Or(d.check(), domain{min: 1e4, max: 1e7}.check("symbols", float64(symbols))); err != nil {
		return 0, err
	}
	width := bandwidth(d.ModIndex, d.InBandPower)
	if width < narrowestSimulated {
		return 0, badField("InBandPower",
			"and ModIndex give a channel of %.3g symbol rates, and the least simulated is %v",
			width, narrowestSimulated)
	}
	noise := d.InBandPower / math.Exp(logThreshold(d.ModIndex, d.CodeRate))
	return filteredLink{d.ModIndex, width, noise / width}.rate(symbols, seed), nil
}

// narrowestSimulated bounds the length of a block, and so its memory.
const narrowestSimulated = 2e-4

// A filteredLink is CPFSK of unit power and unit symbol time, in complex baseband.
type filteredLink struct {
	h, width     float64
	noiseDensity float64 // N₀
}

// A detection is the magnitudes of one symbol's two correlators.
type detection struct{ sent, other float64 }

func (l filteredLink) rate(symbols int, seed uint64) float64 {
	// A block must be far longer than the filter's response, which lasts 1/width.
	length := powerOfTwo(max(1024, 50/l.width))
	blocks := (symbols-1)/length + 1
	detections := make([]detection, blocks*length)
	sweep(blocks, func(i int) {
		l.transmit(detections[i*length:][:length], newRand(seed, uint64(i)))
	})
	return mutualInformation(detections)
}

func powerOfTwo(atLeast float64) int { return 1 << int(math.Ceil(math.Log2(atLeast))) }

// transmit fills one block with detections.
func (l filteredLink) transmit(block []detection, rng *rand.Rand) {
	// The filter is circular. With as many ones as zeros, the phase ends where it began.
	bits := rng.Perm(len(block))
	for i := range bits {
		bits[i] %= 2
	}
	tones := l.tones()
	signal := l.modulate(bits, tones)
	l.addNoiseAndFilter(signal, len(block), rng)

	samples := len(tones[0])
	for i, bit := range bits {
		var sums [2]complex128
		for k, received := range signal[i*samples:][:samples] {
			sums[0] += received * tones[1][k] // each tone is the other's conjugate
			sums[1] += received * tones[0][k]
		}
		block[i] = detection{cmplx.Abs(sums[bit]), cmplx.Abs(sums[1-bit])}
	}
}

// tones returns one symbol of the tones at ∓h/2, sampled at the middles of equal steps.
func (l filteredLink) tones() (tones [2][]complex128) {
	samples := powerOfTwo(max(8, l.width))
	for k := range samples {
		phase := math.Pi * l.h * (float64(k) + 0.5) / float64(samples)
		tones[0] = append(tones[0], cmplx.Rect(1, -phase))
		tones[1] = append(tones[1], cmplx.Rect(1, phase))
	}
	return tones
}

func (l filteredLink) modulate(bits []int, tones [2][]complex128) []complex128 {
	signal := make([]complex128, 0, len(bits)*len(tones[0]))
	steps := 0 // of πh, that the phase has taken
	for _, bit := range bits {
		start := cmplx.Rect(1, math.Pi*l.h*float64(steps))
		for _, sample := range tones[bit] {
			signal = append(signal, start*sample)
		}
		steps += 2*bit - 1
	}
	return signal
}

// addNoiseAndFilter works on the signal's Fourier coefficients, where white noise is
// white too. It leaves the signal scaled by its length, which no rate depends on.
func (l filteredLink) addNoiseAndFilter(signal []complex128, symbols int, rng *rand.Rand) {
	spacing := 1 / float64(symbols) // of the frequencies
	deviation := float64(len(signal)) * math.Sqrt(l.noiseDensity*spacing/2)
	fourier.CoefficientsRadix2(signal)
	for k := range signal {
		if f := float64(min(k, len(signal)-k)) * spacing; f > l.width/2 {
			signal[k] = 0
			continue
		}
		signal[k] += complex(deviation*rng.NormFloat64(), deviation*rng.NormFloat64())
	}
	fourier.SequenceRadix2(signal)
}

// mutualInformation estimates 1 − H(bit | magnitudes) from a histogram, so that it
// assumes no law for them. The link is symmetric in the two bits: a cell is a sum
// and a difference of the magnitudes, and counts how often the larger was the one sent.
func mutualInformation(detections []detection) float64 {
	const sumCells, gapCells = 12, 48 // each spans three times its mean
	n := float64(len(detections))
	meanSum, meanGap := 0.0, 0.0
	for _, d := range detections {
		meanSum += (d.sent + d.other) / n
		meanGap += math.Abs(d.sent-d.other) / n
	}
	cell := func(v, mean float64, cells int) int { return min(int(v/(3*mean)*float64(cells)), cells-1) }
	var histogram [sumCells * gapCells]struct{ right, wrong float64 }
	for _, d := range detections {
		row := cell(d.sent+d.other, meanSum, sumCells)
		column := cell(math.Abs(d.sent-d.other), meanGap, gapCells)
		if c := &histogram[row*gapCells+column]; d.sent > d.other {
			c.right++
		} else {
			c.wrong++
		}
	}
	entropy := 0.0 // of all the bits, in nats
	for _, c := range histogram {
		if total := c.right + c.wrong; c.right > 0 && c.wrong > 0 {
			entropy -= c.right*math.Log(c.right/total) + c.wrong*math.Log(c.wrong/total)
			entropy += 0.5 // Miller and Madow's correction for the bias of a finite count
		}
	}
	return max(0, 1-entropy/(n*math.Ln2))
}
