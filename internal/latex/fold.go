package latex

import (
	"math"
	"slices"
	"strings"
)

// A display may be set this much smaller before it is broken into lines, and
// that much before the author is told.
const (
	mildShrink   = 1.3
	severeShrink = 1.9
)

// breakTokens may start a line of a display.
var breakTokens = strings.Fields(`= + - < > \le \leq \ge \geq \approx \equiv \propto \quad \qquad`)

// switches show lines of the author's own, or act on the rest of a line.
var switches = strings.Fields(`& \\ \over \choose \atop \color \bf \rm \it \cal \small \scriptstyle \textstyle \eval`)

// fold breaks a display of one line, which is excess times as wide as the room,
// into lines of about equal length.
func (w *writer) fold(formula tokens, excess float64) tokens {
	if excess <= mildShrink {
		return formula
	}
	body, tag := formula.cut(`\tag`)
	breaks := evenBreaks(breakPoints(body), len(body), int(math.Ceil(excess)))
	if excess/float64(len(breaks)+1) > severeShrink {
		w.hintf("this formula is far wider than the manuscript's line, so it is set small; break it with aligned")
	}
	if breaks == nil {
		return formula
	}
	for _, at := range slices.Backward(breaks) {
		body = slices.Insert(body, at, `\\`, "\n")
	}
	w.noteCommand("multlined")
	return append(tokenize(environment("multlined", "", tidy(body.String()))), tag...)
}

// evenBreaks picks the points that come nearest to cutting length into so many parts.
func evenBreaks(points []int, length, parts int) (breaks []int) {
	for part := 1; part < parts && len(points) > 0; part++ {
		distance := func(at int) int { return max(at-length*part/parts, length*part/parts-at) }
		breaks = append(breaks, slices.MinFunc(points, func(a, b int) int { return distance(a) - distance(b) }))
	}
	return slices.Compact(breaks)
}

// breakPoints returns the indices of the operators outside every bracket.
func breakPoints(formula tokens) (points []int) {
	depth, last := 0, "="
	for _, i := range formula.outside() {
		token := formula[i]
		isDelimiter := last == `\left` || last == `\right`
		switch {
		case isBlank(token):
			continue
		case slices.Contains(switches, token):
			return nil
		case isDelimiter:
		case token == `\left` || token == "(" || token == "[" || token == `\{`:
			depth++
		case token == `\right` || token == ")" || token == "]" || token == `\}`:
			depth--
		case depth == 0 && slices.Contains(breakTokens, token) && endsOperand(last):
			points = append(points, i)
		}
		last = token
	}
	return points
}

// endsOperand reports whether an operator after token is a binary one, and no argument.
func endsOperand(token string) bool {
	takesSign := strings.Fields(`^ _ : \not \times \cdot \mathrel \mathbin \big \Big \bigg \Bigg`)
	return !slices.Contains(breakTokens, token) && !slices.Contains(takesSign, token)
}
