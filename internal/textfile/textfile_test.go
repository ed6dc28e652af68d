package textfile

import (
	"errors"
	"testing"
)

func TestDecode(t *testing.T) {
	const want = "é’\nab\n"
	for name, in := range map[string]string{
		"plain":           want,
		"bom crlf":        "\ufeffé’\r\nab\r\n",
		"cr":              "é’\rab\r",
		"windows-1252":    "\xe9\x92\r\nab\r\n\x1a",
		"utf-16le":        "\xff\xfe\xe9\x00\x19\x20\n\x00a\x00b\x00\n\x00",
		"utf-16be":        "\xfe\xff\x00\xe9\x20\x19\x00\n\x00a\x00b\x00\n",
		"utf-16 unmarked": "\xe9\x00\x19\x20\n\x00a\x00b\x00\n\x00",
	} {
		if got, err := Decode([]byte(in)); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefusesBinary(t *testing.T) {
	if _, err := Decode([]byte("PK\x03\x04\x14\x00\x00\x00\x08\x00")); !errors.Is(err, ErrBinary) {
		t.Errorf("got %v", err)
	}
}
