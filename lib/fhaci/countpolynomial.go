package fhaci

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// counts holds the first m₀ probabilities of a random count.
//
// A source with whole Nakagami m₀ gets through exactly when a Poisson count with
// mean β₀ × (noise + interference) is below m₀. That count is a sum of independent
// parts: a Poisson one for the noise and, for each interferer, one with the
// probabilities β₀^ℓ G_ℓ of (13). So the sums over index sets in (9) and (10) are
// a product of polynomials, cut at degree m₀ − 1, whose coefficients all lie in
// [0, 1]: nothing overflows or cancels.
type counts []float64

// negligible is a chance of success too small to matter.
const negligible = 1e-300

// setPoisson sets c to the Poisson law.
func (c counts) setPoisson(mean float64) {
	c[0] = exp(-mean)
	for k := 1; k < len(c); k++ {
		c[k] = c[k-1] * (mean / float64(k))
	}
}

// setFaded sets c to the count of one transmitting interferer with Nakagami
// parameter m: negative binomial with mean m·y, as in (14). To keep precision for
// a faint one, c[0] holds the chance that the count is not 0.
func (c counts) setFaded(m, y float64) {
	logNone := -m * log1p(y)
	c[0] = -math.Expm1(logNone)
	term, ratio := exp(logNone), y/(1+y)
	for k := 1; k < len(c); k++ {
		term *= ratio * (m + float64(k-1)) / float64(k)
		c[k] = term
	}
}

// multiply sets c to the law of its sum with an independent count, whose later
// probabilities are 0 if it is shorter.
func (c counts) multiply(by counts) {
	for n := len(c) - 1; n >= 0; n-- {
		sum := 0.0
		for k, b := range by[:min(n+1, len(by))] {
			sum += b * c[n-k]
		}
		c[n] = sum
	}
}

// sum returns the chance that the count is less than m₀.
func (c counts) sum() float64 {
	sum := 0.0
	for _, p := range c {
		sum += p
	}
	return clamp(sum, 0, 1)
}

// sumBelow returns the chance that c and an independent count add up to less than m₀.
func (c counts) sumBelow(other counts) float64 {
	sum, below := 0.0, 0.0
	for k, p := range other {
		below += p
		sum += below * c[len(c)-1-k]
	}
	return clamp(sum, 0, 1)
}

// setPower sets c to the law of the sum of n independent copies of one, which is
// in setFaded's form and is overwritten, as is spare. The cost is bounded whatever n is.
func (c counts) setPower(one, spare counts, n int) {
	some := clamp(one[0], 0, 1)
	one[0] = 1 - some
	halvings := 0
	for !recurrenceIsStable(n>>halvings, len(c), some) {
		halvings++
	}
	if halvings == 0 {
		c.setPowerByRecurrence(one, spare, n, some)
		return
	}
	c.setPowerByRecurrence(slices.Clone(one), spare, n>>halvings, some)
	for bit := halvings - 1; bit >= 0; bit-- {
		c.multiplyLong(c, spare)
		if n>>bit%2 == 1 {
			c.multiplyLong(one, spare)
		}
	}
}

// multiplyLong is multiply for a count as long as c, which may be c itself.
func (c counts) multiplyLong(by, spare counts) {
	copy(spare, by)
	slices.Reverse(spare)
	for n := len(c) - 1; n >= 0; n-- {
		c[n] = floats.Dot(c[:n+1], spare[len(c)-1-n:])
	}
}

// recurrenceIsStable reports whether setPowerByRecurrence keeps its precision. Up to
// the count n + 1 none of its terms is negative. Beyond that, rounding errors grow by
// at most (1 − 2·some)^−(n+1), where some is one copy's chance of a count above 0.
func recurrenceIsStable(n, length int, some float64) bool {
	return n == 0 || n >= length-1 || length > 8 && some < 0.5 && float64(n+1)*log1p(-2*some) > -7
}

// setPowerByRecurrence is J. C. P. Miller's recurrence (Knuth, TAOCP vol. 2, 4.7).
// It overwrites one and spare.
func (c counts) setPowerByRecurrence(one, spare counts, n int, some float64) {
	clear(c)
	if n == 0 {
		c[0] = 1
		return
	}
	c[0] = exp(float64(n) * log1p(-some))
	if c[0] < negligible {
		return
	}
	// It is a pair of dot products once one is reversed: the probabilities themselves,
	// and each times its count.
	last := len(c) - 1
	inverse := 1 / one[0]
	slices.Reverse(one)
	for i, p := range one {
		spare[i] = p * float64(last-i)
	}
	for j := 1; j <= last; j++ {
		weighted, plain := floats.Dot(spare[last-j:last], c[:j]), floats.Dot(one[last-j:last], c[:j])
		c[j] = (float64(n+1)/float64(j)*weighted - plain) * inverse
	}
}

// A crowd combines identical, independent interferers with the noise.
type crowd struct {
	size              int
	hop               hopping
	one, total, spare counts
}

func newCrowd(n Network, hop hopping) crowd {
	m0 := n.SourceM
	buffer := make(counts, 3*m0)
	return crowd{n.Interferers, hop, buffer[:m0], buffer[m0 : 2*m0], buffer[2*m0:]}
}

// success evaluates (16). Its arguments are one interferer's mean counts on the
// source's channel and next to it, in setFaded's form, and the noise's mean count.
func (c *crowd) success(co, adjacent counts, noise float64) float64 {
	// firstFour divides by one interferer's chance of no count, and fewer than three do not cancel that.
	if len(co) <= 4 && (c.size >= 3 || c.hop.co*co[0]+c.hop.adjacent*adjacent[0] < 0.9) {
		return c.firstFour(co, adjacent, noise)
	}
	for k := range c.one {
		c.one[k] = c.hop.co*co[k] + c.hop.adjacent*adjacent[k]
	}
	c.total.setPower(c.one, c.spare, c.size)
	c.one.setPoisson(noise)
	return c.total.sumBelow(c.one)
}

// firstFour is success unrolled for the usual m₀: a search spends most of its time here.
func (c *crowd) firstFour(co, adjacent counts, noise float64) float64 {
	n, pc, pa := float64(c.size), c.hop.co, c.hop.adjacent
	some := clamp(pc*co[0]+pa*adjacent[0], 0, 1)
	none := exp(n*log1p(-some) - noise)
	if len(co) == 1 || none < negligible {
		return none
	}
	// The interferers' counts c₁, c₂, c₃ and the noise's, over the chances of none.
	inverse := 1 / (1 - some)
	pc, pa = pc*inverse, pa*inverse
	q1 := pc*co[1] + pa*adjacent[1]
	c1 := n * q1
	sum := 1 + noise + c1
	if len(co) > 2 {
		q2 := pc*co[2] + pa*adjacent[2]
		c2, noise2 := (n-1)/2*q1*c1+n*q2, noise*noise/2
		sum += noise2 + noise*c1 + c2
		if len(co) > 3 {
			q3 := pc*co[3] + pa*adjacent[3]
			sum += ((n-2)*q1*c2+(2*n-1)*q2*c1+noise2*noise)*(1./3) + n*q3 + noise*c2 + noise2*c1
		}
	}
	return clamp(none*sum, 0, 1)
}
