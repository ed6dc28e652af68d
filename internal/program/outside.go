package program

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// contact names the functions, methods and variables of some packages through
// which a program meets the world outside. Names are path.Match patterns.
type contact struct {
	packages string // a trailing /... takes the packages below too
	names    string
	except   string
	reason   string
}

const (
	usesSystem  = "uses the operating system"
	usesFiles   = "uses files that lib/report does not track"
	usesClock   = "depends on the clock or the time zone"
	usesNetwork = "uses the network"
	usesChance  = "draws unseeded random numbers"
)

var contacts = []contact{
	{"os", "*", "Stdout Stderr Exit Err* Is* File.Write* *Error.* field.*", usesSystem},
	{"os/exec os/signal os/user flag expvar runtime/... testing/... debug/... database/... go/build go/importer weak", "*", "", usesSystem},
	{"fmt", "Scan*", "", usesSystem},
	{"mime", "*Extension*", "", usesSystem},
	{"crypto/x509", "SystemCertPool Create* *.Verify", "", usesSystem},
	{"io/ioutil", "*File *Dir", "", usesFiles},
	{"path/filepath", "Abs EvalSymlinks Glob Walk*", "", usesFiles},
	{"text/template html/template", "*ParseFiles *ParseGlob", "", usesFiles},
	{"go/parser", "ParseFile ParseDir ParseExprFrom", "", usesFiles},
	{"archive/zip", "OpenReader", "", usesFiles},
	{plotPath, "Plot.Save", "", usesFiles},
	{"time", "Now Since Until After AfterFunc Tick NewTicker NewTimer Local LoadLocation Unix* Time.Local", "", usesClock},
	{"context", "WithTimeout* WithDeadline*", "", usesClock},
	{"log log/slog", "*", "Fatal* Panic*", usesClock},
	{"gonum.org/v1/gonum/optimize", "*.Runtime NewPrinter", "", usesClock},
	{"net net/http/... net/rpc/... net/smtp net/textproto crypto/tls", "*", "", usesNetwork},
	{"math/rand math/rand/v2", "*", "New* *.*", usesChance},
	{"crypto/rand hash/maphash", "*", "", usesChance},
	{"crypto/...", "*Generate* *Sign* *Encrypt* *Encapsulate* *RandomNonce Seal NewSender", "Block.* *Encrypter", usesChance},
	{"mime/multipart", "NewWriter", "", usesChance},
}

func matchesAny(patterns, name string) bool {
	return slices.ContainsFunc(strings.Fields(patterns), func(pattern string) bool {
		if root, ok := strings.CutSuffix(pattern, "/..."); ok {
			return name == root || strings.HasPrefix(name, root+"/")
		}
		ok, _ := path.Match(pattern, name)
		return ok
	})
}

// analysis looks at a finished program.
type analysis struct {
	b *builder
	Checked
}

func (p analysis) errorf(pos token.Pos, format string, args ...any) *diag.Error {
	return p.b.errorAt(p.b.placeOf(pos), fmt.Sprintf(format, args...))
}

// outside returns the first use of each thing that reaches outside the program.
func (p analysis) outside() diag.List {
	var list diag.List
	seen := map[types.Object]bool{}
	for n := range ast.Preorder(p.File) {
		id, _ := n.(*ast.Ident)
		obj := p.Info.Uses[id]
		if obj == nil || obj.Pkg() == nil || obj.Pkg() == p.Package || seen[obj] {
			continue
		}
		seen[obj] = true
		name := memberName(obj)
		i := slices.IndexFunc(contacts, func(c contact) bool {
			return matchesAny(c.packages, obj.Pkg().Path()) && matchesAny(c.names, name) && !matchesAny(c.except, name)
		})
		if name != "" && i >= 0 {
			list = append(list, p.errorf(id.Pos(), "%s.%s %s", obj.Pkg().Name(), strings.TrimPrefix(name, "field."), contacts[i].reason))
		}
	}
	return append(list, p.unseeded()...)
}

// memberName returns Name, or Type.Name for a method. A field's type is not at
// hand, so a field is field.Name. Types and constants have no such name.
func memberName(obj types.Object) string {
	switch obj := obj.(type) {
	case *types.Func:
		if recv := obj.Signature().Recv(); recv != nil {
			typ := types.TypeString(recv.Type(), func(*types.Package) string { return "" })
			return strings.TrimPrefix(typ, "*") + "." + obj.Name()
		}
		return obj.Name()
	case *types.Var:
		if obj.IsField() {
			return "field." + obj.Name()
		}
		return obj.Name()
	}
	return ""
}
