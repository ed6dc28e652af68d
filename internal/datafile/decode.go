package datafile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/textfile"
)

// decode returns the text of a file or of a workbook's sheet, gzipped or not.
func decode(data []byte, o Options) (source, error) {
	src, err := source{comment: o.Comment}, error(nil)
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if data, err = gunzip(data, maxBytes); err != nil {
			return src, err
		}
	}
	switch {
	case len(data) > maxBytes:
		err = fmt.Errorf("a table may be %d MiB, unpacked, and this is larger", maxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		src.sheet = true
		src.text, err = host.SheetText(data, o.Sheet)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("this is a workbook in the old .xls format, or one with a password; " +
			"save it as .xlsx without a password, or as CSV")
	case o.Sheet != "":
		err = fmt.Errorf("this is not a workbook, so it has no sheet %q; leave out the call of Sheet", o.Sheet)
	default:
		src.text, err = textfile.Decode(data)
	}
	if err == nil && trim(src.text) == "" {
		err = errors.New("the file is empty")
	}
	return src, err
}

// gunzip unpacks data, and stops once it has more than limit bytes.
func gunzip(data []byte, limit int64) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(r, limit+1))
	}
	if err != nil {
		return nil, fmt.Errorf("this gzipped file is damaged or cut short (%w); fetch it again", err)
	}
	return data, nil
}
