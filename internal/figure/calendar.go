package figure

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/plot"
)

const (
	day   = 24 * time.Hour
	month = 2629746 * time.Second // on average, in the Gregorian calendar

	// mostSeconds bounds a time axis, at about 300,000 years from 1970.
	mostSeconds = 1e13
)

// period is an interval of the calendar or the clock. One of its fields is set.
type period struct {
	months int
	days   []int // of each month
	clock  time.Duration
}

// calendarStep is the periods between labelled ticks and between all ticks.
type calendarStep struct{ major, minor period }

func (p period) seconds() float64 {
	if p.days != nil {
		return month.Seconds() / float64(len(p.days))
	}
	return float64(p.months)*month.Seconds() + p.clock.Seconds()
}

// calendarSteps returns the steps that an axis may take, from the shortest.
func calendarSteps() []calendarStep {
	const ms, s, m, h = time.Millisecond, time.Second, time.Minute, time.Hour
	var steps []calendarStep
	for _, pair := range [][2]time.Duration{
		{ms, ms}, {2 * ms, ms}, {5 * ms, ms}, {10 * ms, 2 * ms}, {20 * ms, 5 * ms}, {50 * ms, 10 * ms},
		{100 * ms, 20 * ms}, {200 * ms, 50 * ms}, {500 * ms, 100 * ms},
		{s, 200 * ms}, {2 * s, s}, {5 * s, s}, {15 * s, 5 * s}, {30 * s, 10 * s},
		{m, 15 * s}, {2 * m, m}, {5 * m, m}, {15 * m, 5 * m}, {30 * m, 10 * m},
		{h, 15 * m}, {3 * h, h}, {6 * h, h}, {12 * h, 3 * h}, {day, day},
	} {
		steps = append(steps, calendarStep{period{clock: pair[0]}, period{clock: pair[1]}})
	}
	for _, days := range [][]int{{1, 4, 7, 10, 13, 16, 19, 22, 25, 28}, {1, 8, 15, 22}, {1, 15}} {
		steps = append(steps, calendarStep{period{days: days}, period{clock: day}})
	}
	add := func(major, minor int) {
		steps = append(steps, calendarStep{period{months: major}, period{months: minor}})
	}
	add(1, 1)
	add(2, 1)
	add(3, 1)
	add(6, 1)
	add(12, 3)
	for months := 12; months <= 12*100_000; months *= 10 {
		add(2*months, months)
		add(5*months, months)
		add(10*months, 2*months)
	}
	return steps
}

// starts returns the beginnings of p from low to high, by the clocks of low's zone.
func (p period) starts(low, high time.Time) []time.Time {
	var starts []time.Time
	add := func(t time.Time) {
		isNew := len(starts) == 0 || t.After(starts[len(starts)-1]) // summer time skips an hour
		if isNew && !t.Before(low) && !t.After(high) {
			starts = append(starts, t)
		}
	}
	zone := low.Location()
	if p.clock > 0 {
		end := sameClock(high, time.UTC)
		for t := sameClock(low, time.UTC).Truncate(p.clock); !t.After(end); t = t.Add(p.clock) {
			add(sameClock(t, zone))
		}
		return starts
	}
	stride, days := max(p.months, 1), p.days
	if days == nil {
		days = []int{1}
	}
	monthNumber := func(t time.Time) int { return 12*t.Year() + int(t.Month()) - 1 }
	for n := monthNumber(low) / stride * stride; n <= monthNumber(high); n += stride {
		for _, d := range days {
			add(time.Date(0, time.Month(n+1), d, 0, 0, 0, 0, zone))
		}
	}
	return starts
}

// sameClock returns the time at which the clocks of zone read as t does.
func sameClock(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone)
}

// layouts returns how to write a tick, and the context that goes on a second
// line wherever it changes.
func (p period) layouts() (tick, context string) {
	switch {
	case p.months >= 12:
		return "2006", ""
	case p.months > 0:
		return "Jan", "2006"
	case p.days != nil || p.clock == day:
		return "2 Jan", "2006"
	case p.clock >= time.Minute:
		return "15:04", "2 Jan 2006"
	case p.clock >= time.Second:
		return "15:04:05", "2 Jan 2006"
	}
	return "15:04:05.000", "2 Jan 2006"
}

// calendarTicks returns about count labelled ticks on the calendar's boundaries.
// place gives a time's value on the axis. A layout other than "" writes the
// labels, if there are two ticks or more that it tells apart.
func calendarTicks(low, high time.Time, count float64, layout string, place func(time.Time) float64) []plot.Tick {
	steps := calendarSteps()
	wanted := (Seconds(high) - Seconds(low)) / count / 1.1
	i := 0
	for i < len(steps)-1 && steps[i].major.seconds() < wanted {
		i++
	}
	for i > 0 && len(steps[i].major.starts(low, high)) < 2 { // a lone label gives no scale
		i--
	}
	step, context := steps[i], ""
	suited := slices.IndexFunc(steps[i:], func(s calendarStep) bool { return suits(layout, s.major.starts(low, high)) })
	if suited >= 0 {
		step = steps[i+suited]
	} else {
		layout, context = step.major.layouts()
	}

	var ticks []plot.Tick
	labelled, lastContext := step.major.starts(low, high), ""
	for _, t := range step.minor.starts(low, high) {
		tick := plot.Tick{Value: place(t)}
		if slices.ContainsFunc(labelled, t.Equal) {
			tick.Label = t.Format(layout)
			if t.Format(context) != lastContext {
				lastContext = t.Format(context)
				tick.Label += "\n" + lastContext
			}
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// suits reports whether what layout shows changes at each of the ticks, so that
// no "2018" stands in July.
func suits(layout string, ticks []time.Time) bool {
	midway := func(t time.Time) bool { return t.Format(layout) == t.Add(-time.Nanosecond).Format(layout) }
	return len(ticks) >= 2 && !slices.ContainsFunc(ticks, midway)
}

// Seconds returns the place of t on a time axis: the seconds since 1970.
func Seconds(t time.Time) float64 { return float64(t.Unix()) + float64(t.Nanosecond())/1e9 }

// timeAt is the inverse of Seconds, to the microsecond.
func timeAt(seconds float64, zone *time.Location) time.Time {
	whole := math.Floor(seconds)
	return time.Unix(int64(whole), 1000*int64(math.Round((seconds-whole)*1e6))).In(zone)
}

// calendarTicker stands in for gonum's TimeTicks, which labels evenly spaced
// numbers of seconds with whichever dates they happen to fall in.
type calendarTicker struct{ plot.TimeTicks }

// withCalendar returns marker, or its stand-in if it is a TimeTicks that leaves
// the places of its ticks to gonum.
func withCalendar(marker plot.Ticker) plot.Ticker {
	ticks, ok := marker.(plot.TimeTicks)
	if pointer, _ := marker.(*plot.TimeTicks); pointer != nil {
		ticks, ok = *pointer, true
	}
	if _, stock := ticks.Ticker.(plot.DefaultTicks); !ok || ticks.Ticker != nil && !stock {
		return marker
	}
	if ticks.Time == nil {
		ticks.Time = func(seconds float64) time.Time { return timeAt(seconds, time.UTC) }
	}
	return calendarTicker{ticks}
}

func (c calendarTicker) Ticks(low, high float64) []plot.Tick {
	first, last := c.Time(low), c.Time(high)
	if !first.Before(last) || max(-Seconds(first), Seconds(last)) > mostSeconds {
		return c.TimeTicks.Ticks(low, high)
	}
	// The author's Time function has no inverse at hand, so bisect.
	place := func(t time.Time) float64 {
		below, above := low, high
		for range 52 {
			if middle := below/2 + above/2; c.Time(middle).Before(t) {
				below = middle
			} else {
				above = middle
			}
		}
		return above
	}
	count := 5.0
	if len(first.Format(c.Format)) > len("Jan 2006") {
		count = 3
	}
	return calendarTicks(first, last, count, c.Format, place)
}

// zone returns the time zone of the ticks, or nil unless low and high are seconds since 1970.
func (c calendarTicker) zone(low, high float64) *time.Location {
	if math.Abs(Seconds(c.Time(low))-low) > 1 || math.Abs(Seconds(c.Time(high))-high) > 1 {
		return nil
	}
	return c.Time(low).Location()
}
