// Package textfile turns the bytes that editors and spreadsheets save into
// clean text. Every reader of a user's text file goes through it.
package textfile

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// ErrBinary reports data that is not text in any encoding that Decode knows.
var ErrBinary = errors.New("this is not a text file; save it as UTF-8 text")

// Decode returns data as UTF-8 with "\n" line ends and no byte-order mark. It
// reads UTF-8, UTF-16 with or without a mark, and marked UTF-32. Bytes that
// are not valid UTF-8 are taken as Windows-1252.
func Decode(data []byte) (string, error) {
	if enc := wideEncoding(data); enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", ErrBinary
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", ErrBinary
	}
	text := strings.TrimLeft(mend(data), "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // DOS tools end a file with Ctrl-Z
	for _, end := range [...]string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text, nil
}

// Spellings returns the names under which a file may be stored, name first.
// macOS and some archives take accented letters apart, which looks the same.
func Spellings(name string) []string {
	names := []string{name}
	for _, form := range []norm.Form{norm.NFC, norm.NFD} {
		if other := form.String(name); !slices.Contains(names, other) {
			names = append(names, other)
		}
	}
	return names
}

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	// Unmarked UTF-16 shows itself by the zero half of each Latin letter.
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(head) / 8; {
	case zeros[1] > enough && zeros[1] > 8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > enough && zeros[0] > 8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mend decodes line by line, since files pasted together from two programs
// mix the encodings.
func mend(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var b strings.Builder
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte("\ufeff"))) {
		if utf8.Valid(line) {
			b.Write(line)
			continue
		}
		for _, c := range line {
			b.WriteRune(charmap.Windows1252.DecodeByte(c))
		}
	}
	return b.String()
}
