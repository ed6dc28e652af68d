package report

import (
	"slices"

	"github.com/hopbook/hopbook/internal/datafile"
	"github.com/hopbook/hopbook/internal/host"
)

// DataFile is a file and what you say of its layout, in place of the guesses of
// [ReadTable]. Each method returns a changed copy, so that calls can be chained:
//
//	report.File("co2.txt").Names("year", "ppm").Missing("-99.99").ReadTable()
//
// Rows are the file's lines or the sheet's rows, counted from 1.
type DataFile struct {
	name    string
	options datafile.Options
}

// File names a data file, from the report's folder.
func File(name string) DataFile { return DataFile{name: name} }

// Sheet chooses a workbook's sheet by its name.
func (f DataFile) Sheet(name string) DataFile {
	f.options.Sheet = name
	return f
}

// Names gives a name to each column of a file that has no header. With
// [DataFile.Header], they replace the names in that row.
func (f DataFile) Names(names ...string) DataFile {
	require(len(names) > 0 && !slices.Contains(names, ""), "Names", "there must be a name for each column")
	f.options.Names = slices.Clone(names)
	return f
}

// Header says which row holds the names of the columns.
func (f DataFile) Header(row int) DataFile {
	require(row >= 1, "Header", "rows count from 1, not %d", row)
	f.options.Header = row
	return f
}

// Rows says that the data are the rows from first to last, or with a last of 0
// to the end. All are kept, whatever they hold, but for the header, comments
// and empty lines.
func (f DataFile) Rows(first, last int) DataFile {
	require(first >= 1 && (last == 0 || last >= first), "Rows",
		"rows count from 1, and the last is 0 or not before the first; %d and %d are not so", first, last)
	f.options.First, f.options.Last = first, last
	return f
}

// Comment says what starts a comment's line, in place of # and //. With "",
// there are no comments.
func (f DataFile) Comment(start string) DataFile {
	f.options.Comment = &start
	return f
}

// Separator gives the character between columns. " " stands for any run of
// spaces and tabs.
func (f DataFile) Separator(separator string) DataFile {
	require(len(separator) == 1 && separator != "\n" && separator != `"`, "Separator",
		"the separator must be one ASCII character other than a quote or a line end, not %q", separator)
	f.options.Separator = separator[0]
	return f
}

// Missing gives codes, such as "-999", that are to be read as empty values in
// every column.
func (f DataFile) Missing(codes ...string) DataFile {
	f.options.Missing = slices.Concat(f.options.Missing, codes)
	return f
}

// ReadTable reads the file as the function [ReadTable] does.
func (f DataFile) ReadTable(required ...string) (*Data, error) {
	data, err := ReadFile(f.name)
	if err != nil {
		return nil, err
	}
	file, hints, err := datafile.Parse(f.name, data, required, f.options)
	if err != nil {
		return nil, err
	}
	for _, hint := range hints {
		host.Hint(hint)
	}
	return &Data{file}, nil
}
