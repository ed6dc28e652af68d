package fhaci

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext/prng"
)

// A matlabStream gives the numbers of rand and randn in a fresh MATLAB session.
type matlabStream struct{ words *prng.MT19937 }

func newMATLABStream() matlabStream {
	words := prng.NewMT19937()
	words.Seed(5489)
	return matlabStream{words}
}

// uniform joins the high bits of two words into a 53-bit fraction.
func (s matlabStream) uniform() float64 {
	high := uint64(s.words.Uint32() >> 5)
	low := uint64(s.words.Uint32() >> 6)
	return float64(high<<26|low) / (1 << 53)
}

const (
	zigguratLayers = 256
	zigguratTail   = 3.6541528853610088 // where the base layer gives way to the tail
)

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

// zigguratEdges holds the half-widths, from the top down, of layers of equal area
// that cover the bell curve.
var zigguratEdges = sync.OnceValue(func() []float64 {
	area := zigguratTail*bell(zigguratTail) + math.Sqrt(math.Pi/2)*math.Erfc(zigguratTail/math.Sqrt2)
	x := make([]float64, zigguratLayers+1)
	x[zigguratLayers] = area / bell(zigguratTail)
	x[zigguratLayers-1] = zigguratTail
	for i := zigguratLayers - 2; i > 0; i-- {
		x[i] = math.Sqrt(-2 * math.Log(area/x[i+1]+bell(x[i+1])))
	}
	return x
})

// normal draws a standard normal number by the ziggurat method (Marsaglia and
// Tsang, J. Stat. Softw. 5, 2000).
func (s matlabStream) normal() float64 {
	x := zigguratEdges()
	for {
		a := uint64(s.words.Uint32())
		b := uint64(s.words.Uint32())
		layer := b>>24 + 1
		z := x[layer] * (float64(a>>3<<24|b&(1<<24-1))/(1<<52) - 1)
		if math.Abs(z) <= x[layer-1] {
			return z
		}
		if layer == zigguratLayers {
			return math.Copysign(s.tail(), z)
		}
		bottom, top := bell(x[layer]), bell(x[layer-1])
		if bottom+s.uniform()*(top-bottom) < bell(z) {
			return z
		}
	}
}

// tail draws a normal number beyond zigguratTail, by rejection from an exponential.
func (s matlabStream) tail() float64 {
	for {
		excess := -math.Log(s.uniform()) / zigguratTail
		if -2*math.Log(s.uniform()) > excess*excess {
			return zigguratTail + excess
		}
	}
}
