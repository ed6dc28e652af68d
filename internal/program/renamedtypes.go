package program

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A type's name is part of its meaning. This file refuses the uses of a
// respelled type that would show its new name.

const twoMeanings = ", as the report gives that name two meanings: rename one"

// checkEmbedding refuses to embed a respelled type, which would rename the field.
func (b *builder) checkEmbedding(draft Checked) {
	for id, obj := range draft.Info.Defs {
		if v, ok := obj.(*types.Var); ok && v.Embedded() && b.names.source[id.Name] != "" {
			b.errs = append(b.errs, fault{b.placeOf(id.Pos()), "cannot embed " + id.Name + twoMeanings})
		}
	}
}

var (
	typeVerb = regexp.MustCompile(`%(\[\d+\])?T|%\+?#\+?v`)
	ownType  = regexp.MustCompile(`\bmain\.([\pL\pN_]+)`)
)

// checkTypeNames refuses to give a value of a respelled type to %T, %#v or XML.
func (b *builder) checkTypeNames(draft Checked) {
	for n := range ast.Preorder(draft.File) {
		call, ok := n.(*ast.CallExpr)
		if !ok || !showsTypeNames(call, draft.Info) {
			continue
		}
		for _, arg := range call.Args {
			for _, m := range ownType.FindAllStringSubmatch(types.TypeString(draft.Info.TypeOf(arg), nil), -1) {
				if b.names.source[m[1]] != "" {
					msg := "cannot show the name of the type " + m[1] + twoMeanings
					b.errs = append(b.errs, fault{b.placeOf(arg.Pos()), msg})
				}
			}
		}
	}
}

func showsTypeNames(call *ast.CallExpr, info *types.Info) bool {
	f := typeutil.Callee(info, call)
	if f == nil || f.Pkg() == nil {
		return false
	}
	if f.Pkg().Path() == "encoding/xml" {
		return matchesAny("Marshal* Encode", f.Name())
	}
	return slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
		v := info.Types[arg].Value
		return v != nil && v.Kind() == constant.String && typeVerb.MatchString(constant.StringVal(v))
	})
}
