package site

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/site/outdir"
	"github.com/hopbook/hopbook/internal/site/results"
	"github.com/hopbook/hopbook/internal/textfile"
)

// interpreterPatience is how long the interpreter is given for a report that
// asks for the compiler, perhaps because its loops are heavy.
const interpreterPatience = 20 * time.Second

// checker is a Builder without a cache, and how much it lists.
type checker struct {
	build.Builder
	all bool
}

func (b checker) comparison(file, old, now string) results.Comparison {
	return results.Comparison{File: file, Old: old, New: now, All: b.all}
}

// Check recomputes each report without the cache, and compares its results with
// those recorded in figures and with the other engine's. It writes nothing.
// Without all, it cuts short the differences of one table or figure.
func Check(ctx context.Context, b build.Builder, plan *Plan, figures string, all bool) error {
	defer b.Console.Count()
	b.Cache = cache.Cache{}
	if err := prepare(&b, plan); err != nil {
		return err
	}
	both := engine.HasToolchain()
	if !both {
		b.Console.Say("skipped comparing the two engines: there is no Go toolchain on the PATH")
	}
	layout := plan.Layout()
	failed := forEach(ctx, &b, plan.Reports, layout, func(made *build.Build) ([]string, error) {
		return checker{b, all}.checkOne(ctx, made, layout, Target{Figures: figures}.figures(), both)
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	err := verdict(&b, failed, plan, "failed the check")
	if extra := resultsWithoutReport(plan, Target{Figures: figures}.figures()); extra != nil {
		b.Console.Tell(nil, extra)
		return ErrFailed
	}
	return err
}

func resultsWithoutReport(plan *Plan, dir outdir.Dir) error {
	if len(plan.Folders) == 0 {
		return nil
	}
	var faults diag.List
	add := func(names []string, remedy string) {
		for _, name := range names {
			planned := slices.ContainsFunc(plan.Reports, func(r build.Report) bool { return r.Name == name })
			if _, err := readResults(filepath.Join(dir.Path, name)); err == nil && !planned {
				faults = append(faults, diag.Errorf(diag.Pos{File: filepath.Join(dir.Path, name, results.FileName)}, "",
					"these results are recorded, but their report is missing; %s", remedy))
			}
		}
	}
	add(orphans(plan, dir), "run render to remove them")
	add(dir.Unrecorded(results.FileName), "restore it, or delete them")
	return faults.Err()
}

func (b checker) checkOne(
	ctx context.Context, made *build.Build, layout *build.Layout, figures outdir.Dir, both bool,
) ([]string, error) {
	dir := filepath.Join(figures.Path, made.Report.Name)
	r, now := made.Report, resultsOf(made)
	faults := slices.Concat(b.compareWithRecord(r, now, dir), b.compareFragments(made, figures))
	var notes []string
	agreed := ""
	if both && len(made.Doc.Code) > 0 {
		differences, skipped := b.compareEngines(ctx, *made, layout, now)
		faults = append(faults, differences...)
		if agreed = "; both engines agree"; skipped != "" {
			notes, agreed = append(notes, skipped), ""
		}
	}
	if len(faults) > 0 {
		return notes, faults
	}
	return append(notes, fmt.Sprintf("%s: matches %s (%s)%s", r.Path, dir, now.Summary(), agreed)), ctx.Err()
}

func readResults(dir string) (*results.Results, error) {
	file := filepath.Join(dir, results.FileName)
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("no results are recorded: %s is missing; run render to record them", file)
	} else if err != nil {
		return nil, err
	}
	return results.Decode(file, data)
}

func (b checker) compareWithRecord(r build.Report, now *results.Results, dir string) diag.List {
	old, err := readResults(dir)
	if err != nil {
		return diag.From(err)
	}
	faults := b.comparison(r.Path, "recorded", "now").Results(old, now)
	// People take the files, not results.json, so those must agree with it too.
	computed := map[string]results.Block{}
	for _, block := range slices.Concat(now.Figures, now.Tables) {
		computed[block.Name] = block
	}
	for i, block := range slices.Concat(old.Figures, old.Tables) {
		if _, ok := computed[block.Name]; !ok {
			continue // said already
		}
		file := filepath.Join(dir, block.Name)
		if _, err := os.Stat(file + ".svg"); err != nil && i < len(old.Figures) {
			faults = append(faults, unreadable(file+".svg", err))
		}
		if len(block.Lines) > 0 {
			faults = append(faults, b.compareCSV(file+".csv", block, computed[block.Name])...)
		}
	}
	return faults
}

func (b checker) compareCSV(file string, recorded, computed results.Block) diag.List {
	data, err := os.ReadFile(file)
	if err != nil {
		return diag.List{unreadable(file, err)}
	}
	onDisk := results.NewBlock("", string(data))
	c := b.comparison(file, "recorded", "the file has")
	if len(c.CSV(computed, onDisk)) == 0 {
		return nil // if the record differs, that has been said
	}
	if text, err := textfile.Decode(data); err == nil { // saved again in another encoding
		onDisk = results.NewBlock("", text)
	}
	return c.CSV(recorded, onDisk)
}

func unreadable(file string, err error) *diag.Error {
	if errors.Is(err, fs.ErrNotExist) {
		return diag.Errorf(diag.Pos{File: file}, "", "this file is missing; run render to write it again")
	}
	return diag.Errorf(diag.Pos{File: file}, "", "%v", errors.Unwrap(err))
}

// compareEngines runs a finished build again on the other engine. If the two
// cannot be compared through no fault of the report's, skipped says why.
func (b checker) compareEngines(
	ctx context.Context, made build.Build, layout *build.Layout, want *results.Results,
) (faults diag.List, skipped string) {
	first := made.Engine
	b.Engine = engine.Compiler
	if first == engine.Compiler {
		b.Engine = engine.Interpreter
		b.Timeout = min(cmp.Or(b.Timeout, interpreterPatience), interpreterPatience)
	}
	err := b.Complete(ctx, &made, layout)
	missing, noToolchain := errors.AsType[engine.NoToolchain](err)
	switch {
	case noToolchain:
		return nil, fmt.Sprintf("%s: skipped comparing the two engines: %s", made.Report.Path, missing.Why)
	case err == nil:
		comparison := b.comparison(made.Report.Path, "the engines differ: "+first+" gives", b.Engine+" gives")
		return comparison.Results(want, resultsOf(&made)), ""
	case first == engine.Compiler:
		why := diag.From(made.Report.Locate(err))[0]
		reason, _, _ := strings.Cut(why.Msg, "\n")
		const note = "%s: skipped comparing the two engines, since only go runs this report; yaegi says: %s"
		return nil, fmt.Sprintf(note, why.Pos, reason)
	}
	return append(diag.List{{Msg: "the engines differ: yaegi runs this report, but go fails:"}}, diag.From(err)...), ""
}
