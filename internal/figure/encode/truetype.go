package encode

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// This file follows the OpenType specification, whose names it uses for tables
// and fields. It reads only the fonts that are built in, so it checks nothing.

var bigEndian = binary.BigEndian

// embeddedTables are those that a PDF needs (ISO 32000, 9.9), in the order of a font's directory.
var embeddedTables = []string{"cvt ", "fpgm", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "prep"}

// subsetTrueType returns a font of those glyphs, numbered in that order.
func subsetTrueType(font []byte, glyphs []int) []byte {
	const indexToLocFormat, checksumAdjustment, numberOfHMetrics, numGlyphs = 50, 8, 34, 4 // offsets
	tables := readTables(font)
	locate := func(glyph int) int {
		if bigEndian.Uint16(tables["head"][indexToLocFormat:]) == 0 {
			return 2 * int(bigEndian.Uint16(tables["loca"][2*glyph:]))
		}
		return int(bigEndian.Uint32(tables["loca"][4*glyph:]))
	}
	advances := int(bigEndian.Uint16(tables["hhea"][numberOfHMetrics:]))

	var glyf, loca, hmtx []byte
	for i := 0; i < len(glyphs); i++ { // it grows by the components of accented letters
		glyph := glyphs[i]
		outline := slices.Clone(tables["glyf"][locate(glyph):locate(glyph+1)])
		for _, at := range components(outline) {
			glyphs = append(glyphs, int(bigEndian.Uint16(outline[at:])))
			bigEndian.PutUint16(outline[at:], uint16(len(glyphs)-1))
		}
		loca = bigEndian.AppendUint32(loca, uint32(len(glyf)))
		glyf = padded(append(glyf, outline...))

		advance, bearing := 4*glyph, 4*glyph+2
		if glyph >= advances { // the last glyphs share one advance
			advance, bearing = 4*(advances-1), 4*advances+2*(glyph-advances)
		}
		hmtx = slices.Concat(hmtx, tables["hmtx"][advance:advance+2], tables["hmtx"][bearing:bearing+2])
	}
	tables["glyf"], tables["hmtx"], tables["loca"] = glyf, hmtx, bigEndian.AppendUint32(loca, uint32(len(glyf)))
	bigEndian.PutUint16(tables["head"][indexToLocFormat:], 1)
	bigEndian.PutUint32(tables["head"][checksumAdjustment:], 0)
	bigEndian.PutUint16(tables["hhea"][numberOfHMetrics:], uint16(len(glyphs)))
	bigEndian.PutUint16(tables["maxp"][numGlyphs:], uint16(len(glyphs)))
	return writeTables(tables)
}

// components returns where a composite glyph names the glyphs that it is made of.
func components(outline []byte) (offsets []int) {
	const wordArguments, scale, more, twoScales, matrix = 0x01, 0x08, 0x20, 0x40, 0x80 // flags
	if len(outline) == 0 || int16(bigEndian.Uint16(outline)) >= 0 {
		return nil
	}
	for at, flags := 10, uint16(more); flags&more != 0; {
		flags = bigEndian.Uint16(outline[at:])
		offsets = append(offsets, at+2)
		at += 6
		for flag, size := range map[uint16]int{wordArguments: 2, scale: 2, twoScales: 4, matrix: 8} {
			if flags&flag != 0 {
				at += size
			}
		}
	}
	return offsets
}

// readTables returns slices of font, by tag.
func readTables(font []byte) map[string][]byte {
	tables := map[string][]byte{}
	for i := range int(bigEndian.Uint16(font[4:])) {
		record := font[12+16*i:]
		tables[string(record[:4])] = font[bigEndian.Uint32(record[8:]):][:bigEndian.Uint32(record[12:])]
	}
	return tables
}

func writeTables(tables map[string][]byte) []byte {
	n := len(embeddedTables)
	log2 := bits.Len(uint(n)) - 1
	directory := []byte{0, 1, 0, 0}
	for _, field := range []int{n, 16 << log2, log2, 16*n - 16<<log2} {
		directory = bigEndian.AppendUint16(directory, uint16(field))
	}
	var body []byte
	for _, tag := range embeddedTables {
		start := len(body)
		body = padded(append(body, tables[tag]...))
		var checksum uint32
		for word := range slices.Chunk(body[start:], 4) {
			checksum += bigEndian.Uint32(word)
		}
		directory = append(directory, tag...)
		for _, field := range []uint32{checksum, uint32(12 + 16*n + start), uint32(len(tables[tag]))} {
			directory = bigEndian.AppendUint32(directory, field)
		}
	}
	return append(directory, body...)
}

func padded(b []byte) []byte { return append(b, make([]byte, -len(b)&3)...) }
