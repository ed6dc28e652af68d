package mathfont

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"
)

// glyph is the glyph id of the source. It is the character of, or a larger form
// or a part of that.
type glyph struct {
	id int
	of rune
}

// selection numbers the glyphs of a subset in the order that they are asked for.
type selection struct {
	glyphs  []glyph
	numbers map[int]int
}

func (s *selection) number(g glyph) int {
	n, ok := s.numbers[g.id]
	if !ok {
		n = len(s.glyphs)
		s.glyphs, s.numbers[g.id] = append(s.glyphs, g), n
	}
	return n
}

// subset returns an OpenType font with those of the sorted characters that f has.
func (f *source) subset(characters []rune) []byte {
	s := &selection{numbers: map[int]int{}}
	s.number(glyph{}) // .notdef
	var groups table
	for _, r := range characters {
		if id := f.glyphID(r); id != 0 {
			groups = groups.add32(int(r), int(r), s.number(glyph{id, r}))
		}
	}
	tables := map[string]table{}
	if f.math != nil {
		tables["MATH"] = f.math.subset(s)
	}

	var buffer sfnt.Buffer
	var metrics table
	outlines := make([]table, len(s.glyphs))
	for i, g := range s.glyphs {
		segments := must(f.font.LoadGlyph(&buffer, sfnt.GlyphIndex(g.id), inUnits, nil))
		width := f.fit(g, segments)
		metrics = metrics.add(width, int(segments.Bounds().Min.X))
		outlines[i] = charstring(width, segments)
	}

	name := strings.ReplaceAll(f.family, " ", "")
	tables["CFF "] = compactFont(name, f.tables["head"], outlines)
	// One subtable of format 12, for Windows and all of Unicode.
	cmapHeader := table{}.add(0, 1, 3, 10).add32(12).add(12, 0)
	tables["cmap"] = append(cmapHeader.add32(16+len(groups), 0, len(groups)/12), groups...)
	tables["hmtx"] = metrics
	tables["hhea"] = slices.Clone(f.tables["hhea"][:34]).add(len(outlines))
	tables["maxp"] = table{}.add(0, 0x5000, len(outlines))
	copyright := must(f.font.Name(&buffer, sfnt.NameIDCopyright))
	tables["name"] = names(copyright, f.family, "Regular", name, f.family, "Version 1.0", name)
	for _, tag := range []string{"head", "OS/2", "post"} {
		tables[tag] = f.tables[tag]
	}
	return assemble(tables)
}

// names returns a name table with the given ASCII texts as names 0, 1 and so on.
func names(texts ...string) table {
	records := table{}.add(0, len(texts), 6+12*len(texts))
	var storage table
	for id, text := range texts {
		start := len(storage)
		for _, r := range text {
			storage = storage.add(int(r))
		}
		records = records.add(3, 1, 0x409, id, len(storage)-start, start) // Windows, UTF-16, English
	}
	return append(records, storage...)
}

// assemble returns the font file that holds tables.
func assemble(tables map[string]table) []byte {
	const adjustment = 8 // the place in head of the whole file's checksum
	count := len(tables)
	log := bits.Len(uint(count)) - 1
	file := table("OTTO").add(count, 16<<log, log, 16*count-16<<log)
	var body table
	var head int
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		start := len(body)
		body = append(append(body, tables[tag]...), make(table, -len(tables[tag])&3)...)
		if tag == "head" {
			head = 12 + 16*count + start
			clear(body[start+adjustment:][:4])
		}
		file = append(file, tag...).add32(int(checksum(body[start:])), 12+16*count+start, len(tables[tag]))
	}
	file = append(file, body...)
	binary.BigEndian.PutUint32(file[head+adjustment:], 0xb1b0afba-checksum(file))
	return file
}

func checksum(data []byte) (sum uint32) {
	for word := range slices.Chunk(data, 4) {
		sum += binary.BigEndian.Uint32(word)
	}
	return sum
}
