package program

import (
	"go/ast"
	"go/types"
)

// writers name what can change something outside the process, in the form of contacts.
var writers = []contact{
	{packages: "os", names: "*", except: "Stdout Stderr Stdin Args Exit Err* Is* *Error.* field.* " +
		"Get* LookupEnv Environ Expand* Hostname Executable User*Dir TempDir DirFS SameFile " +
		"Open Read* Stat Lstat File.*"}, // a file that can be written comes from another of these calls
	{packages: "os/exec database/... log/syslog syscall plugin", names: "*"},
	{packages: "net net/http/... net/rpc/... net/smtp net/textproto crypto/tls", names: "*"},
	{packages: "io/ioutil", names: "WriteFile Temp*"},
	{packages: plotPath, names: "Plot.Save"},
}

// firstWriter returns the first cell from which the program may have written something.
func (p *Program) firstWriter(cells Checked) int {
	first := len(p.b.cells)
	if len(p.Outside) == 0 {
		return first
	}
	for _, decl := range cells.File.Decls {
		f, _ := decl.(*ast.FuncDecl)
		for n := range ast.Preorder(decl) {
			id, _ := n.(*ast.Ident)
			if !isWriter(cells.Info.Uses[id]) {
				continue
			}
			at := p.b.placeOf(id.Pos())
			if at.cell == nil || f != nil && f.Recv != nil {
				return 0 // a method belongs to its type in every cell
			}
			first = min(first, at.cell.index)
		}
	}
	return first
}

func isWriter(obj types.Object) bool {
	if obj == nil || obj.Pkg() == nil {
		return false
	}
	if f, ok := obj.(*types.Func); ok && isAbstract(f) && f.Name() == "Save" {
		return true // a plot may be behind the interface
	}
	return findContact(writers, obj) != nil
}
