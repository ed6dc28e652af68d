package mathfont

import (
	"encoding/binary"
	"sort"
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"codeberg.org/go-fonts/latin-modern/lmroman10bold"
	"codeberg.org/go-fonts/latin-modern/lmroman10bolditalic"
	"codeberg.org/go-fonts/latin-modern/lmroman10italic"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const unitsPerEm = 1000

// inUnits is the size at which sfnt's fixed-point numbers are the font's units.
const inUnits = fixed.Int26_6(unitsPerEm)

// faces has the fonts by the class of the elements that style.css sets in them.
var faces = map[string]func() *source{
	"":       load("Hopbook Math", lmmath.TTF),
	"tex-b":  load("Hopbook Bold", lmroman10bold.TTF),
	"tex-i":  load("Hopbook Italic", lmroman10italic.TTF),
	"tex-bi": load("Hopbook Bold Italic", lmroman10bolditalic.TTF),
}

// source is a whole font. These are a part of the binary, and a test reads
// every glyph, so reading one cannot fail.
type source struct {
	family string
	font   *sfnt.Font
	tables map[string]table
	math   mathTable // nil in a font for prose
}

func load(family string, data table) func() *source {
	return sync.OnceValue(func() *source {
		f := &source{family: family, font: must(sfnt.Parse(data)), tables: tablesOf(data)}
		f.math = mathTable(f.tables["MATH"])
		return f
	})
}

func must[T any](v T, err error) T {
	if err != nil {
		panic("mathfont: " + err.Error())
	}
	return v
}

func tablesOf(file table) map[string]table {
	tables := map[string]table{}
	for i := range file.uint(4) {
		record := file[12+16*i:]
		tables[string(record[:4])] = file[binary.BigEndian.Uint32(record[8:]):][:binary.BigEndian.Uint32(record[12:])]
	}
	return tables
}

// scriptForm returns the first alternate of a glyph under the feature ssty,
// which is the last lookup in the GSUB table of Latin Modern Math.
func (f *source) scriptForm(id int) int {
	lookups := f.tables["GSUB"].at(8)
	alternates := lookups.at(2 * lookups.uint(0)).at(6)
	if i, ok := alternates.at(2).covers(id); ok {
		return alternates.at(6 + 2*i).uint(2)
	}
	return id
}

func (f *source) advance(id int) int {
	return int(must(f.font.GlyphAdvance(nil, sfnt.GlyphIndex(id), inUnits, font.HintingNone)))
}

// table is an OpenType table, or the rest of one from a subtable on.
type table []byte

func (t table) uint(at int) int { return int(binary.BigEndian.Uint16(t[at:])) }
func (t table) int(at int) int  { return int(int16(t.uint(at))) }

// at follows the offset at t[offset]. A null offset gives nil.
func (t table) at(offset int) table {
	if t.uint(offset) == 0 {
		return nil
	}
	return t[t.uint(offset):]
}

// covers returns the index of a glyph in the coverage table t.
func (t table) covers(id int) (index int, ok bool) {
	count := t.uint(2)
	if t.uint(0) == 1 { // a list of glyphs
		return sort.Find(count, func(i int) int { return id - t.uint(4+2*i) })
	}
	i := sort.Search(count, func(i int) bool { return t.uint(6+6*i) >= id }) // ranges: first, last, index
	if i == count || t.uint(4+6*i) > id {
		return 0, false
	}
	return t.uint(8+6*i) + id - t.uint(4+6*i), true
}

// add appends 16-bit numbers, signed or not.
func (t table) add(values ...int) table {
	for _, v := range values {
		t = binary.BigEndian.AppendUint16(t, uint16(v))
	}
	return t
}

// add32 appends 32-bit numbers.
func (t table) add32(values ...int) table {
	for _, v := range values {
		t = binary.BigEndian.AppendUint32(t, uint32(v))
	}
	return t
}

func (t table) set(at, value int) { binary.BigEndian.PutUint16(t[at:], uint16(value)) }

// link appends sub, and points the offset at t[offset] to it.
func (t table) link(offset int, sub table) table {
	t.set(offset, len(t))
	return append(t, sub...)
}

func coverage(ids []int) table { return table{}.add(1, len(ids)).add(ids...) }
