package engine

import (
	"context"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine/toolchain"
	"github.com/hopbook/hopbook/internal/program"
)

// Export returns the program of doc, whose folder is dir, and lines that say
// what the module there needs before it can build that.
func Export(ctx context.Context, doc *document.Document, dir string) (source []byte, steps []string, err error) {
	project := toolchain.FindProject(dir)
	prog, err := checkForExport(ctx, doc, project)
	if err != nil {
		return nil, nil, err
	}
	source, err = prog.Export()
	if err != nil {
		return nil, nil, err
	}
	steps, err = project.StepsToImportHopbook()
	return withWorkbookReader(source), steps, err
}

// checkForExport asks the toolchain only where the built-in types may not do.
func checkForExport(ctx context.Context, doc *document.Document, project *toolchain.Project) (*program.Program, error) {
	imports, foreign := program.Imports(doc)
	prog, faults := program.Build(doc)
	if faults == nil && project.OwnLibraries(imports) == "" {
		return prog, nil
	}
	if !project.Exists() {
		project = nil
	}
	workspace, err := toolchain.Open(ctx, runGo, project)
	if err != nil && len(foreign) > 0 {
		return nil, needing(doc.Errorf(foreign[0].Pos, "%s is not built in", foreign[0].Path), err)
	}
	if err != nil {
		return prog, faults
	}
	defer workspace.Close()
	listing, err := workspace.List(ctx, imports)
	if err == nil {
		err = listing.Faults()
	}
	if lacksToolchain(err) && len(foreign) == 0 {
		return prog, faults
	}
	if err != nil {
		return nil, err
	}
	return listing.Library().Build(doc)
}
