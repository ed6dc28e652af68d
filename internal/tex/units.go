package tex

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
)

const prefixList = `\quecto q \ronto r \yocto y \zepto z \atto a \femto f \pico p \nano n \micro µ \milli m \centi c
	\deci d \deca da \deka da \hecto h \kilo k \mega M \giga G \tera T \peta P \exa E \zetta Z \yotta Y \ronna R
	\quetta Q \kibi Ki \mebi Mi \gibi Gi \tebi Ti \pebi Pi`

const unitList = `\ampere A \candela cd \kelvin K \kilogram kg \gram g \metre m \meter m \mole mol \second s
	\becquerel Bq \degreeCelsius °C \celsius °C \coulomb C \farad F \gray Gy \hertz Hz \henry H \joule J \lumen lm
	\katal kat \lux lx \newton N \ohm Ω \pascal Pa \radian rad \siemens S \sievert Sv \steradian sr \tesla T \volt V
	\watt W \weber Wb \astronomicalunit au \bel B \dalton Da \day d \decibel dB \degree ° \electronvolt eV
	\hectare ha \hour h \litre L \liter L \arcminute {}′ \minute min \arcsecond {}″ \neper Np \tonne t \percent \%
	\angstrom Å \bar bar \barn b \knot kn \mmHg mmHg \bit bit \byte B \atomicmassunit u`

// unitAbbreviations are commands that are spelled as their symbols, with u for µ.
const unitAbbreviations = `fg pg ng ug mg g kg pm nm um mm cm dm m km as fs ps ns us ms s fmol pmol nmol umol mmol mol
	kmol pA nA uA mA A kA ul ml l hl uL mL L hL mHz Hz kHz MHz GHz THz mN N kN MN Pa kPa MPa GPa pV nV uV mV V kV nW uW
	mW W kW MW GW uJ mJ J kJ meV eV keV MeV GeV TeV kWh fF pF nF uF mF F nH uH mH H nC uC mC C K dB uT mT T`

var unitPrefixes = sync.OnceValue(func() map[string]string { return maps.Collect(pairs(prefixList)) })

var unitSymbols = sync.OnceValue(func() map[string]string {
	table := maps.Collect(pairs(unitList + ` \mohm mΩ \kohm kΩ \Mohm MΩ`))
	for symbol := range strings.FieldsSeq(unitAbbreviations) {
		table[`\`+symbol] = strings.Replace(symbol, "u", "µ", 1)
	}
	return table
})

// unitFactor is one unit of a product, such as the km² of km²/s.
type unitFactor struct {
	symbol, power, qualifier string
	per                      bool
	literal                  bool // typed out, as in m/s^2, rather than named
}

// unit returns the TeX for \kilo\metre\per\second, or for km/s or km.s^{-1}.
func (p *parser) unit(of token, tokens []token, options siOptions) string {
	var over, under []string
	for _, f := range p.unitFactors(of, tokens) {
		if f.per && options.slash {
			f.per = false
			under = append(under, f.String())
		} else {
			over = append(over, f.String())
		}
	}
	text := strings.Join(over, `\,`)
	if text == "" && len(under) > 0 {
		text = "1"
	}
	switch {
	case len(under) > 1:
		text += "/(" + strings.Join(under, `\,`) + ")"
	case len(under) == 1:
		text += "/" + under[0]
	case text == "":
		return ""
	}
	return `\mathrm{` + strings.NewReplacer(`/}\,`, "/}", `\,{/`, "{/").Replace(text) + "}"
}

func (f unitFactor) String() string {
	text, power := "{"+f.symbol+"}", f.power
	switch {
	case f.per && power == "":
		power = "-1"
	case f.per && strings.HasPrefix(power, "-"):
		power = power[1:]
	case f.per:
		power = "-" + power
	}
	if f.qualifier != "" {
		text += "_{" + f.qualifier + "}"
	}
	if power != "" {
		text += "^{" + power + "}"
	}
	return text
}

func (p *parser) unitFactors(of token, tokens []token) (factors []unitFactor) {
	p.descend(of)
	defer p.ascend()
	rest := p.pending
	defer func() { p.pending = rest }()
	p.pending = nil
	p.push(tokens...)

	var next unitFactor // gathers the prefix and the power that come before a unit
	finish := func(symbol string) {
		next.symbol += symbol
		factors, next = append(factors, next), unitFactor{}
	}
	last := func(t token) *unitFactor {
		if next.symbol != "" {
			finish("")
		}
		if len(factors) == 0 {
			fail(t, "%s must follow a unit", t.text)
		}
		return &factors[len(factors)-1]
	}
	for t := p.unitToken(); t.text != ""; t = p.unitToken() {
		symbol, isUnit := unitSymbols()[t.text]
		prefix, isPrefix := unitPrefixes()[t.text]
		if next.literal && (isUnit || isPrefix || t.text == `\per`) {
			finish("")
		}
		switch {
		case isUnit:
			finish(symbol)
		case isPrefix:
			next.symbol += prefix
		case t.text == unitCommand:
			finish(p.unit(t, p.rawArgument(t), siOptions{}))
		case t.text == `\per`:
			next.per = true
		case t.text == `\square`:
			next.power = "2"
		case t.text == `\cubic`:
			next.power = "3"
		case t.text == `\raiseto`:
			next.power = p.word(t)
		case t.text == `\squared`:
			last(t).power = "2"
		case t.text == `\cubed`:
			last(t).power = "3"
		case t.text == `\tothe` || t.text == "^":
			last(t).power = source(p.rawArgument(t))
		case t.text == `\of` || t.text == "_":
			last(t).qualifier = source(p.rawArgument(t))
		case t.text == "." || t.text == "~" || t.text == `\,`:
			last(t)
		default:
			next.symbol += p.unitLiteral(t)
			next.literal = true
		}
	}
	if next.symbol != "" {
		finish("")
	}
	return factors
}

// unitToken takes the next token. A unit's name is not expanded, since \m or \s
// may be a macro for something else outside a unit.
func (p *parser) unitToken() token {
	for {
		t := p.rawSolid()
		if unitSymbols()[t.text] != "" || !p.expand(t) {
			return t
		}
	}
}

// unitLiteral returns the TeX for a part of a unit that is typed out.
func (p *parser) unitLiteral(t token) string {
	switch {
	case t.text == "{":
		return "{" + source(p.rawUntil(t, "}")) + "}"
	case t.isCommand() && !p.knows(t.text):
		known := slices.AppendSeq(slices.Collect(maps.Keys(unitSymbols())), maps.Keys(unitPrefixes()))
		advice := diag.Suggest(t.text, known)
		if advice == "" {
			advice = `; \DeclareSIUnit can define it`
		}
		fail(t, "unknown unit %.60s%s", t.text, advice)
	}
	return source([]token{t})
}
