package datafile

import (
	"fmt"
	"strconv"
	"strings"
)

// Options is what an author has said of a file. Each field that is set replaces
// a guess. The methods of report.DataFile, which set them, say what they mean.
type Options struct {
	Sheet       string
	Separator   byte
	Comment     *string // "" for no comments
	Header      int
	Names       []string
	First, Last int // the rows of data; a Last of 0 is the end
	Missing     []string
}

// call returns the code that reads the file called name with o, for a message
// to offer.
func (o Options) call(name string) string {
	call := fmt.Sprintf("report.File(%q)", name)
	add := func(given bool, format string, args ...any) {
		if given {
			call += fmt.Sprintf(format, args...)
		}
	}
	add(o.Sheet != "", ".Sheet(%q)", o.Sheet)
	add(o.Separator != 0, ".Separator(%q)", string(o.Separator))
	if o.Comment != nil {
		add(true, ".Comment(%q)", *o.Comment)
	}
	add(o.Header > 0, ".Header(%d)", o.Header)
	add(o.Names != nil, ".Names(%s)", arguments(o.Names))
	add(o.First > 0, ".Rows(%d, %d)", o.First, o.Last)
	add(o.Missing != nil, ".Missing(%s)", arguments(o.Missing))
	return call + ".ReadTable()"
}

func arguments(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = strconv.Quote(text)
	}
	return strings.Join(quoted, ", ")
}

func (o Options) withRows(first, last int) Options {
	o.First, o.Last = first, last
	return o
}

func (o Options) withHeader(row int) Options {
	o.Header = row
	return o
}

// withNames returns o with names that stand for the author's own.
func (o Options) withNames(count int) Options {
	o.Names = []string{"a", "b", "…"}
	if count <= 6 {
		o.Names = strings.Split("abcdef"[:count], "")
	}
	return o
}
