package build

import (
	"errors"
	"os"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/program"
)

// Export returns a report as a Go program.
func (b *Builder) Export(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, WrongCall("%s: %w", path, errors.Unwrap(err))
	} else if info.IsDir() {
		return nil, WrongCall("%s is a folder; name one report", path)
	}
	if err := b.CheckParams([]Report{{Path: path}}); err != nil {
		return nil, err
	}
	doc, err := document.Load(path, b.Params)
	if err != nil {
		return nil, err
	}
	prog, err := program.Build(doc)
	if err != nil {
		return nil, err
	}
	return prog.Export()
}
