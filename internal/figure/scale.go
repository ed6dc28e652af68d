package figure

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// scale is an axis's range. On a log axis, low and high are logarithms.
type scale struct {
	log       bool
	low, high float64
	rigid     bool           // an end was chosen by the author, or is a heat map's edge
	whole     bool           // the data are whole numbers, such as years, and so are the ticks
	zone      *time.Location // of a time axis
}

// position returns v, or its logarithm; NaN if the axis has no place for it.
func position(v float64, log bool) float64 {
	if log {
		v = math.Log10(v)
	}
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

// fraction returns how far along the axis a position lies. Far outside, it is
// held to where clipping is still exact.
func (s scale) fraction(position float64) float64 {
	const far = 1e7
	return max(-far, min((position-s.low)/(s.high-s.low), far))
}

func (s scale) ticks(count float64) []plot.Tick {
	if s.log {
		return logTicks(s.low, s.high, count)
	}
	if s.zone != nil {
		return calendarTicks(timeAt(s.low, s.zone), timeAt(s.high, s.zone), count, "", Seconds)
	}
	if span := s.high - s.low; s.whole && span >= 2 {
		ticks := linearTicks(s.low, s.high, min(count, span))
		return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return math.Abs(t.Value-math.Round(t.Value)) > 0.01 })
	}
	return linearTicks(s.low, s.high, count)
}

// extent is the least and greatest of some positions.
type extent struct{ low, high float64 }

func nothing() extent { return extent{math.Inf(1), math.Inf(-1)} }

func (e extent) empty() bool { return e.low > e.high }

func (e *extent) add(position float64) {
	if !math.IsNaN(position) {
		e.low, e.high = min(e.low, position), max(e.high, position)
	}
}

func (e *extent) join(other extent) { e.low, e.high = min(e.low, other.low), max(e.high, other.high) }

// reach is what an axis has to show.
type reach struct {
	flush  extent // may touch the frame: the ends of lines, the feet of bars
	padded extent // needs a margin: markers and peaks
	cells  extent // of a heat map, which fills the frame
}

func newReach() reach { return reach{nothing(), nothing(), nothing()} }

func (r *reach) join(other reach) {
	r.flush.join(other.flush)
	r.padded.join(other.padded)
	r.cells.join(other.cells)
}

// largest is the greatest size of a value on a linear axis, and the inverse of
// the least range. It leaves room for sums and margins.
const largest = 1e300

func (e extent) tooNarrow() bool {
	return e.high-e.low <= 1e-12*max(-e.low, e.high) || e.high-e.low < 1/largest
}

// widened returns e, or a range around it if it is all but one value.
func (e extent) widened(log bool) extent {
	if !e.tooNarrow() && (!log || e.high-e.low > 1e-11) {
		return e
	}
	margin := math.Abs(e.low) / 10
	if log || margin < 10/largest {
		margin = 1
	}
	return extent{e.low - margin, e.high + margin}
}

// newScale returns a range that shows all of r, with round ends if they are near.
func newScale(name string, axis Axis, r reach) (scale, error) {
	all := r.flush
	all.join(r.padded)
	all.join(r.cells)
	low, high := math.NaN(), math.NaN()
	if axis.Fixed {
		low, high = position(axis.Min, axis.Log), position(axis.Max, axis.Log)
	}
	all.add(low)
	all.add(high)
	if all.empty() {
		all = extent{0, 1}
	}
	all = withEnds(all, low, high)
	if axis.Time {
		return timeScale(axis, all, r.padded, extent{low, high})
	}
	if max(-all.low, all.high) > largest {
		return scale{}, fmt.Errorf("the %s axis would run from %g to %g, too far to draw; "+
			"scale the values, fix a range or use a log axis", name, all.low, all.high)
	}
	e := all.widened(axis.Log)
	if e == all && (r.cells.empty() || all != r.cells) {
		e = withMargins(all, r.padded, axis.Log)
	}
	e = withEnds(e, low, high)
	if e != e.widened(axis.Log) {
		return scale{}, fmt.Errorf("the %s range, %v to %v, is too narrow to draw", name, axis.Min, axis.Max)
	}
	if axis.Log && e.high-e.low < 1 && max(-e.low, e.high) > math.Log10(largest)-12 {
		e = extent{e.low - 1, e.high + 1} // linear ticks would overflow
	}
	return scale{log: axis.Log, low: e.low, high: e.high, rigid: axis.Fixed || !r.cells.empty()}, nil
}

// timeScale is newScale for a time axis, on which no number of seconds is round.
func timeScale(axis Axis, all, padded, fixed extent) (scale, error) {
	if max(-all.low, all.high) > mostSeconds {
		return scale{}, fmt.Errorf("the time axis would run from %g to %g seconds after 1970, too far to draw; "+
			"report.Seconds gives the values for it", all.low, all.high)
	}
	const finest = 0.002 // seconds, for two ticks
	e, margin := all, padding*(all.high-all.low)
	e.join(extent{padded.low - margin, padded.high + margin})
	if all.high-all.low < finest {
		e = extent{all.low - day.Seconds(), all.high + day.Seconds()}
	}
	e = withEnds(e, fixed.low, fixed.high)
	if e.high-e.low < finest || e.tooNarrow() {
		return scale{}, fmt.Errorf("the time range, %v to %v, is too narrow to draw", e.low, e.high)
	}
	return scale{low: e.low, high: e.high, rigid: axis.Fixed, zone: axis.zone()}, nil
}

func (a Axis) zone() *time.Location {
	if a.Offset == 0 {
		return time.UTC
	}
	return time.FixedZone("", a.Offset)
}

// withEnds returns e with those of low and high that are not NaN.
func withEnds(e extent, low, high float64) extent {
	if !math.IsNaN(low) {
		e.low = low
	}
	if !math.IsNaN(high) {
		e.high = high
	}
	return e
}

// padding is the share of a range that keeps markers off the frame.
const padding = 0.045

func withMargins(all, padded extent, log bool) extent {
	const pull = 0.035 // of the range, to reach a round end
	span, e := all.high-all.low, all
	e.join(extent{padded.low - padding*span, padded.high + padding*span})
	unit := roundStep(span / 6).size()
	if log {
		unit = max(unit, 1)
	}
	if round := math.Floor(e.low/unit+slack) * unit; e.low-round < pull*span {
		e.low = min(round, e.low)
	}
	if round := math.Ceil(e.high/unit-slack) * unit; round-e.high < pull*span {
		e.high = max(round, e.high)
	}
	// Do not suggest that a quantity can be negative for the sake of a margin.
	if !log && all.low >= 0 && e.low < span/10 && (e.low > 0 || padded.low > 0) {
		e.low = 0
	}
	return e
}

// plane maps data to the points of a frame.
type plane struct {
	x, y  scale
	frame vg.Rectangle
}

func (p plane) atX(position float64) vg.Length {
	return p.frame.Min.X + vg.Length(p.x.fraction(position))*p.frame.Size().X
}

func (p plane) atY(position float64) vg.Length {
	return p.frame.Min.Y + vg.Length(p.y.fraction(position))*p.frame.Size().Y
}

// at returns the place of (x, y), and whether it has one. It may be outside the frame.
func (p plane) at(x, y float64) (vg.Point, bool) {
	x, y = position(x, p.x.log), position(y, p.y.log)
	return vg.Point{X: p.atX(x), Y: p.atY(y)}, !math.IsNaN(x) && !math.IsNaN(y)
}

// equalize gives a unit one length on both axes, by widening a range or, if
// that is rigid, by shrinking the frame.
func (p *plane) equalize() {
	size := p.frame.Size()
	unit := max((p.x.high-p.x.low)/size.X.Points(), (p.y.high-p.y.low)/size.Y.Points())
	fit := func(s *scale, from, to *vg.Length) {
		spare := ((*to-*from).Points()*unit - (s.high - s.low)) / 2
		if s.rigid {
			*from, *to = *from+vg.Length(spare/unit), *to-vg.Length(spare/unit)
		} else {
			s.low, s.high = s.low-spare, s.high+spare
		}
	}
	fit(&p.x, &p.frame.Min.X, &p.frame.Max.X)
	fit(&p.y, &p.frame.Min.Y, &p.frame.Max.Y)
}
