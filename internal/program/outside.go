package program

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/hopbook/hopbook/internal/diag"
)

// contact names the functions, methods and variables of some packages through
// which a program meets the world outside. A * in a name stands for any text.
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
	{"os/exec os/signal os/user flag expvar weak", "*", "", usesSystem},
	{"runtime/... testing/... debug/... database/... go/build go/importer", "*", "", usesSystem},
	{"fmt", "Scan*", "", usesSystem},
	{"mime", "*Extension*", "", usesSystem},
	{"crypto/x509", "SystemCertPool Create* *.Verify", "", usesSystem},
	{"io/ioutil", "*File *Dir", "", usesFiles},
	{"path/filepath", "Abs EvalSymlinks Glob Walk*", "", usesFiles},
	{"text/template html/template", "*ParseFiles *ParseGlob", "", usesFiles},
	{"go/parser", "ParseFile ParseDir ParseExprFrom", "", usesFiles},
	{"archive/zip", "OpenReader", "", usesFiles},
	{plotPath, "Plot.Save", "", usesFiles},
	{plotPath + "/vg/vgeps " + plotPath + "/vg/vgtex", "New*", "", usesClock},
	{plotPath, "Plot.WriterTo", "", usesClock},
	{"time", "Now Since Until After AfterFunc Tick NewTicker NewTimer", "", usesClock},
	{"time", "Local LoadLocation Unix* Time.Local", "", usesClock},
	{"context", "WithTimeout* WithDeadline*", "", usesClock},
	{"log log/slog", "*", "Fatal* Panic*", usesClock},
	{gonumPath + "/optimize", "*.Runtime NewPrinter", "", usesClock},
	{"net net/http/... net/rpc/... net/smtp net/textproto crypto/tls", "*", "", usesNetwork},
	{"math/rand math/rand/v2", "*", "New* *.*", usesChance},
	{"crypto/rand hash/maphash", "*", "", usesChance},
	{"crypto/...", "*Encrypt*", "Block.* *Encrypter", usesChance},
	{"crypto/...", "*Generate* *Sign* *Encapsulate* *RandomNonce Seal NewSender", "Block.*", usesChance},
	{"mime/multipart", "NewWriter", "", usesChance},
	{gonumPath + "/graph/network", "PageRank*", "", usesChance},
	{gonumPath + "/graph/path", "ShortestAlts.To AllShortest.Between", "", usesChance},
	{gonumPath + "/spatial/kdtree", "New Select MedianOf* *.Pivot", "", usesChance},
}

func matchesAny(patterns, name string) bool {
	for pattern := range strings.SplitSeq(patterns, " ") {
		if pattern != "" && matches(pattern, name) {
			return true
		}
	}
	return false
}

func matches(pattern, name string) bool {
	if root, ok := strings.CutSuffix(pattern, "/..."); ok {
		return name == root || strings.HasPrefix(name, root+"/")
	}
	if !strings.Contains(pattern, "*") {
		return pattern == name
	}
	ok, _ := path.Match(pattern, name)
	return ok
}

// analysis looks at a finished program.
type analysis struct {
	b *builder
	Checked
}

func (p analysis) errorf(pos token.Pos, format string, args ...any) *diag.Error {
	if p.Package.Path() != "main" { // one of the project's packages
		at := p.Fset.Position(pos)
		return diag.Errorf(diag.Pos{File: at.Filename, Line: at.Line, Col: at.Column}, "", format, args...)
	}
	return p.b.errorAt(p.b.placeOf(pos), fmt.Sprintf(format, args...))
}

// finding is something in the code that bears on the cache.
type finding struct {
	pos token.Pos
	msg string
}

// outside returns the first use of each thing that reaches outside the program.
func (p analysis) outside() diag.List {
	var list diag.List
	seen := map[string]bool{}
	unseeded := p.unseeded()
	for _, f := range append(p.contactsMade(), unseeded[:min(len(unseeded), 1)]...) {
		if !seen[f.msg] {
			seen[f.msg] = true
			list = append(list, p.errorf(f.pos, "%s", f.msg))
		}
	}
	return list
}

// contactsMade returns every use of one of the contacts, in reading order.
func (p analysis) contactsMade() []finding {
	named := sync.OnceValue(p.libraryTypes)
	messages := map[types.Object][]string{}
	var list []finding
	for n := range ast.Preorder(p.File) {
		if call, ok := n.(*ast.CallExpr); ok && p.parsesZoneName(call) {
			msg := "time.Parse " + usesClock + " if its layout has a zone name; time.ParseInLocation does not"
			list = append(list, finding{call.Pos(), msg})
		}
		id, _ := n.(*ast.Ident)
		obj := p.Info.Uses[id]
		if obj == nil {
			continue
		}
		if _, known := messages[obj]; !known {
			messages[obj] = p.contactMessages(obj, named)
		}
		for _, msg := range messages[obj] {
			list = append(list, finding{id.Pos(), msg})
		}
	}
	return list
}

// contactMessages says how a use of obj reaches outside, if it does.
func (p analysis) contactMessages(obj types.Object, libraryTypes func() []types.Type) []string {
	if p.isUnlisted(obj) {
		return []string{qualifiedName(obj) + " may use the operating system"}
	}
	meanings := []types.Object{obj}
	if isAbstract(obj) { // any method of that name may be behind the interface
		for _, typ := range libraryTypes() {
			if method, _, _ := types.LookupFieldOrMethod(typ, true, nil, obj.Name()); isLike(method, obj) {
				meanings = append(meanings, method)
			}
		}
	}
	var messages []string
	for _, meaning := range meanings {
		if c := findContact(contacts, meaning); c != nil && meaning.Pkg() != p.Package {
			messages = append(messages, qualifiedName(meaning)+" "+c.reason)
		}
	}
	return messages
}

// isUnlisted reports whether obj is a function or variable of a standard package
// that is not built in, such as syscall or one of a later Go. Nothing is known of those.
func (p analysis) isUnlisted(obj types.Object) bool {
	if obj.Pkg() == nil || obj.Pkg() == p.Package {
		return false
	}
	path := obj.Pkg().Path()
	first, _, _ := strings.Cut(path, "/")
	if strings.Contains(first, ".") || isBuiltIn(path) || strings.Contains(path, "internal/") {
		return false
	}
	isSource := slices.ContainsFunc(p.b.library.Sources, func(s Source) bool { return s.Path == path })
	return !isSource && memberName(obj) != ""
}

// findContact returns the first row of table that names obj, or nil.
func findContact(table []contact, obj types.Object) *contact {
	if obj.Pkg() == nil || obj.Pkg().Path() == "main" {
		return nil
	}
	name := memberName(obj)
	for i, c := range table {
		if name != "" && matchesAny(c.packages, obj.Pkg().Path()) &&
			matchesAny(c.names, name) && !matchesAny(c.except, name) {
			return &table[i]
		}
	}
	return nil
}

// qualifiedName returns a name such as time.Now or time.Time.Local.
func qualifiedName(obj types.Object) string {
	return obj.Pkg().Name() + "." + strings.TrimPrefix(memberName(obj), "field.")
}

// isAbstract reports whether obj is a method of an interface or of a constraint.
func isAbstract(obj types.Object) bool {
	f, ok := obj.(*types.Func)
	return ok && f.Signature().Recv() != nil && types.IsInterface(f.Signature().Recv().Type())
}

// isLike reports whether member is a method that may stand for the abstract one.
// Only counts are compared, since a constraint's types are not yet known.
func isLike(member, abstract types.Object) bool {
	f, ok := member.(*types.Func)
	sig := abstract.(*types.Func).Signature()
	return ok && f.Signature().Params().Len() == sig.Params().Len() &&
		f.Signature().Results().Len() == sig.Results().Len()
}

// libraryTypes returns the libraries' types that the program's expressions have, in reading order.
func (p analysis) libraryTypes() []types.Type {
	var list []types.Type
	seen := map[types.Type]bool{}
	var add func(types.Type)
	add = func(typ types.Type) {
		switch typ := types.Unalias(typ).(type) {
		case *types.Pointer:
			add(typ.Elem())
		case *types.Tuple:
			for v := range typ.Variables() {
				add(v.Type())
			}
		case *types.Named:
			// Any file but the standard output comes from a use that is noted itself.
			if path, _ := nameOf(typ); !seen[typ] && typ.Obj().Pkg() != p.Package && path != "os" {
				seen[typ], list = true, append(list, typ)
			}
		}
	}
	for n := range ast.Preorder(p.File) {
		if e, ok := n.(ast.Expr); ok {
			add(p.Info.TypeOf(e))
		}
	}
	return list
}

// parsesZoneName reports whether call may look up a name such as CET in the local zone.
func (p analysis) parsesZoneName(call *ast.CallExpr) bool {
	f, ok := typeutil.Callee(p.Info, call).(*types.Func)
	if !ok || f.FullName() != "time.Parse" {
		return false
	}
	layout := p.Info.Types[call.Args[0]].Value
	return layout == nil || strings.Contains(layout.ExactString(), "MST")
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
