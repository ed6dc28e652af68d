package encode

import (
	"bytes"
	"compress/zlib"
	"fmt"
)

// pdfFile is the structure of a PDF (ISO 32000, 7.5): numbered objects, and a
// table of where they start.
type pdfFile struct {
	data    []byte
	offsets []int
	deflate *zlib.Writer // one for all streams, since it is large
}

func newPDFFile() *pdfFile {
	return &pdfFile{data: []byte("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), deflate: zlib.NewWriter(nil)}
}

// object adds one, and returns its number.
func (f *pdfFile) object(format string, args ...any) int {
	f.offsets = append(f.offsets, len(f.data))
	f.data = fmt.Appendf(f.data, "%d 0 obj\n%s\nendobj\n", len(f.offsets), fmt.Sprintf(format, args...))
	return len(f.offsets)
}

// stream adds compressed data, with more entries for its dictionary.
func (f *pdfFile) stream(entries string, data []byte) int {
	var packed bytes.Buffer
	f.deflate.Reset(&packed)
	_, _ = f.deflate.Write(data) // a Buffer cannot fail
	_ = f.deflate.Close()
	return f.object("<< %s /Filter /FlateDecode /Length %d >>\nstream\n%s\nendstream", entries, packed.Len(), &packed)
}

func (f *pdfFile) finish(catalog int) []byte {
	size := len(f.offsets) + 1
	out := fmt.Appendf(f.data, "xref\n0 %d\n0000000000 65535 f \n", size)
	for _, offset := range f.offsets {
		out = fmt.Appendf(out, "%010d 00000 n \n", offset)
	}
	out = fmt.Appendf(out, "trailer\n<< /Size %d /Root %d 0 R >>\n", size, catalog)
	return fmt.Appendf(out, "startxref\n%d\n%%%%EOF\n", len(f.data))
}
