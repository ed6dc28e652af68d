package fhaci

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// A FieldError reports a value outside the model's domain.
type FieldError struct {
	Field   string // the struct field or argument, such as "PathLoss"
	Problem string // such as "must be above 2 and at most 12, not 2"
}

func (e *FieldError) Error() string { return e.Field + " " + e.Problem }

func badField(field, format string, args ...any) error {
	return &FieldError{field, fmt.Sprintf(format, args...)}
}

// A domain is the interval in which a quantity is meaningful, and in which
// results keep their stated accuracy.
type domain struct {
	min, max float64
	open     bool // min is excluded
	whole    bool
}

const (
	maxLength  = 1e12
	maxSourceM = 200
)

var (
	channelsDomain    = domain{min: 1, max: 1e9}
	codeRateDomain    = domain{min: 1e-4, max: 0.9999}
	modIndexDomain    = domain{min: 1e-3, max: 1}
	inBandDomain      = domain{min: 0.01, max: 0.999999}
	lengthDomain      = domain{min: 1 / maxLength, max: maxLength}
	gapDomain         = domain{max: maxLength}
	coordinateDomain  = domain{min: -maxLength, max: maxLength}
	interferersDomain = domain{max: 1e9}
	pathLossDomain    = domain{min: 2, max: 12, open: true}
	decibelDomain     = domain{min: -300, max: 300}
	ratioDomain       = domain{min: 1e-30, max: 1e30}
	shadowDomain      = domain{max: 30}
	sourceMDomain     = domain{min: 1, max: maxSourceM, whole: true}
	nakagamiDomain    = domain{min: 0.5, max: 1e6}
	shareDomain       = domain{max: 1, open: true}
)

func (d domain) check(field string, v float64) error {
	if (v > d.min || v == d.min && !d.open) && v <= d.max && (!d.whole || v == math.Trunc(v)) {
		return nil
	}
	format := "must be from %s to %s, not %s"
	switch {
	case d.whole:
		format = "must be a whole number from %s to %s, not %s"
	case d.open:
		format = "must be above %s and at most %s, not %s"
	}
	return badField(field, format, number(d.min), number(d.max), number(v))
}

func (d domain) checkEach(field string, values []float64) error {
	for i, v := range values {
		if d.check(field, v) != nil {
			return d.check(fmt.Sprintf("%s[%d]", field, i), v)
		}
	}
	return nil
}

// checkEnvironment checks the fields that Network and Environment share.
func checkEnvironment(pathLoss, snrdB, duty float64) error {
	return cmp.Or(
		pathLossDomain.check("PathLoss", pathLoss),
		decibelDomain.check("SNRdB", snrdB),
		shareDomain.check("DutyFactor", duty),
	)
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// nepersPerdB converts a power ratio in decibels to its natural logarithm.
const nepersPerdB = math.Ln10 / 10

func fromdB(dB float64) float64 { return math.Exp(dB * nepersPerdB) }

// clamp compares, since the built-in min and max are slow on floats.
func clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}
