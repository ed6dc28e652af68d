package tex

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// namedColours has xcolor's base colours, and the common ones of CSS and dvips.
const namedColours = `black 000000 white ffffff red ff0000 green 008000 blue 0000ff cyan 00aeef magenta ec008c
	yellow ffff00 gray 808080 grey 808080 darkgray 404040 darkgrey 404040 lightgray bfbfbf lightgrey bfbfbf brown a0522d
	lime 00c000 olive 808000 orange ff8000 pink ffbfbf purple 800080 teal 008080 violet 8f3fbf navy 000080 maroon 800000
	crimson dc143c gold ffd700 indigo 4b0082 darkred 8b0000 darkgreen 006400 darkblue 00008b darkorange ff8c00
	forestgreen 228b22 royalblue 4169e1 steelblue 4682b4 skyblue 87ceeb lightblue add8e6 lightgreen 90ee90
	navyblue 006eb8 brickred b6321c olivegreen 3c8031 firebrick b22222 tomato ff6347 salmon fa8072 coral ff7f50
	turquoise 40e0d0 orchid da70d6 goldenrod daa520 silver c0c0c0 aqua 00ffff fuchsia ff00ff`

// colourPrefix makes a name for a defined colour among the macros.
const colourPrefix = "colour "

// colour reads \color{c}, \textcolor{c}{maths} and \colorbox{c}{text}.
func (p *parser) colour(t token) *node { return p.coloured(t, p.argument) }

func (p *parser) coloured(t token, argument func(token) *node) *node {
	model, _ := p.rawOptional()
	colour := p.colourValue(t, p.spell(model), p.word(t))
	switch t.text {
	case `\color`:
		return &node{kind: colourNode, colour: colour}
	case `\colorbox`:
		return &node{kind: boxNode, text: "filled", colour: colour, base: p.textArgument(face{}, t)}
	}
	body := argument(t)
	n := row(&node{kind: colourNode, colour: colour}, body)
	n.class, n.limits = body.innerClass(), body.sole().limits
	return n
}

func (p *parser) defineColour(t token) *node {
	name := p.word(t)
	p.define(colourPrefix+name, &macro{body: []token{{text: p.colourValue(t, p.word(t), p.word(t))}}})
	return nil
}

// colourValue returns a colour as six hexadecimal digits.
func (p *parser) colourValue(of token, model, value string) string {
	if model == "" && !strings.HasPrefix(value, "#") {
		return p.namedColour(of, value)
	}
	hex := strings.ToLower(strings.TrimPrefix(value, "#"))
	switch model {
	case "", "HTML":
		if len(hex) == 3 {
			hex = string([]byte{hex[0], hex[0], hex[1], hex[1], hex[2], hex[2]})
		}
	case "gray":
		hex = strings.Repeat(hexChannels(value, 255), 3)
	case "rgb":
		hex = hexChannels(value, 255)
	case "RGB":
		hex = hexChannels(value, 1)
	default:
		fail(of, "unknown colour model %.20q; there are HTML, rgb, RGB and gray", model)
	}
	if len(hex) != 6 || !isHex(hex) {
		fail(of, "%.30q is not a colour; write a name, #1a2b3c, [rgb]{0,0.5,1} or [RGB]{0,128,255}", value)
	}
	return hex
}

func (p *parser) namedColour(of token, name string) string {
	if m := p.macros.defined[colourPrefix+name]; m != nil {
		return m.body[0].text
	}
	var known []string
	for k, hex := range pairs(namedColours) {
		if strings.EqualFold(k, name) {
			return hex
		}
		known = append(known, k)
	}
	advice := diag.Suggest(name, known)
	if advice == "" {
		advice = "; write a common name, or a value such as #1a2b3c"
	}
	fail(of, "unknown colour %.30q%s", name, advice)
	return ""
}

func isHex(s string) bool { return strings.Trim(s, "0123456789abcdefABCDEF") == "" }

// hexChannels returns numbers with commas between them, times scale, in
// hexadecimal, or "" if one is not from 0 to 255.
func hexChannels(list string, scale float64) string {
	var hex []byte
	for field := range strings.SplitSeq(list, ",") {
		v, err := strconv.ParseFloat(field, 64)
		v *= scale
		if err != nil || math.IsNaN(v) || v < 0 || v > 255 {
			return ""
		}
		hex = fmt.Appendf(hex, "%02x", int(math.Round(v)))
	}
	return string(hex)
}

// onDark returns a colour mixed with as much white as it needs to be read on a
// dark page, and whether it is a light one already. Luma is that of BT.601.
func onDark(hex string) (lightened string, light bool) {
	const wanted = 160
	v, _ := strconv.ParseUint(hex, 16, 32)
	r, g, b := float64(v>>16), float64(v>>8&0xff), float64(v&0xff)
	luma := 0.299*r + 0.587*g + 0.114*b
	if luma >= wanted {
		return hex, true
	}
	white := (wanted - luma) / (255 - luma)
	if v == 0 {
		white = 0.9 // black means the colour of text
	}
	mix := func(c float64) int { return int(math.Round(c + (255-c)*white)) }
	return fmt.Sprintf("%02x%02x%02x", mix(r), mix(g), mix(b)), false
}
