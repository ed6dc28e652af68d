package build

import (
	"context"
	"errors"
	"os"

	"github.com/hopbook/hopbook/internal/engine"
)

// Export returns a report as a Go program, and says what its module needs to build that.
func (b *Builder) Export(ctx context.Context, path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, WrongCall("%s: %w", path, errors.Unwrap(err))
	}
	if info.IsDir() {
		return nil, WrongCall("%s is a folder; name one report", path)
	}
	report := Report{Path: path}
	err = b.CheckParams([]Report{report})
	if err != nil {
		return nil, err
	}
	build, err := b.Load(report)
	if err != nil {
		return nil, err
	}
	source, steps, err := engine.Export(ctx, build.Doc, build.Files.Dir)
	b.Console.Say(steps...)
	return source, err
}
