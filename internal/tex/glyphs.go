package tex

var glyphs = [...]glyph{}
