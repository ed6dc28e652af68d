package lower

import (
	"go/types"
	"runtime"

	"golang.org/x/tools/go/ssa"

	"github.com/hopbook/hopbook/internal/engine/symbols"
)

// refuseIntrospection refuses what would describe the interpreter in place of
// the report.
func (l *lowerer) refuseIntrospection(info *types.Info) {
	for id, obj := range info.Uses {
		if obj.Pkg() == nil || obj.Pkg() == l.pkg || obj.Parent() == nil && obj.Name() != "AddSource" {
			continue
		}
		l.pos = id.Pos()
		switch name := obj.Pkg().Path() + "." + obj.Name(); name {
		case "runtime.Caller", "runtime.Callers", "runtime.FuncForPC", "runtime.Stack",
			"runtime/debug.PrintStack", "runtime/debug.Stack", "log.Llongfile", "log.Lshortfile", "log/slog.AddSource":
			l.refuse("%s would show the interpreter's calls, not the report's", name)
		case "unsafe.Pointer", "unsafe.Add", "unsafe.Slice", "unsafe.SliceData", "unsafe.String", "unsafe.StringData":
			l.refuse("the interpreter does not run %s", name)
		}
	}
	l.pos = l.file.Pos()
}

// requireSymbol refuses a library's function or variable that is not compiled in.
func (l *lowerer) requireSymbol(obj types.Object) {
	switch path := obj.Pkg().Path(); {
	case !symbols.HasPackage(path):
		l.refuse("package %s is not built into the interpreter", path)
	case !symbols.Value(path, obj.Name()).IsValid():
		l.refuse("%s.%s is not built into the interpreter", path, obj.Name())
	}
}

// requireRuntime refuses what needs a part of the runtime that forge does not know.
func (l *lowerer) requireRuntime(known bool, to string) {
	if !known {
		l.refuse("built by %s for %s, the interpreter cannot %s", runtime.Version(), runtime.GOARCH, to)
	}
}

// noteValue records that fn is used as a value, so that calls of it cannot be seen.
func (l *lowerer) noteValue(fn *ssa.Function) {
	if l.recovers(fn) && !l.recoverAsValue.IsValid() {
		l.recoverAsValue = l.pos
	}
}

// refuseHiddenRecover refuses a program in which a defer statement may reach
// recover through a function value, which has no way to pass it the panic.
func (l *lowerer) refuseHiddenRecover() {
	if l.defersUnknownFunc && l.recoverAsValue.IsValid() {
		l.pos = l.recoverAsValue
		l.refuse("the interpreter runs recover only in a function that a defer statement names or spells out, " +
			"not in a function value")
	}
}
