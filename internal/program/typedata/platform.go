package typedata

import (
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/bits"
	"os"
	"path"
	"runtime"
)

// platformPackages declares the constants that differ between systems, with
// this system's values. The data are generated for linux/amd64, and reading
// them leaves a name that is already declared alone.
func platformPackages() map[string]*types.Package {
	packages := map[string]*types.Package{}
	declare := func(pkgPath, name string, kind types.BasicKind, value constant.Value) {
		pkg := packages[pkgPath]
		if pkg == nil {
			pkg = types.NewPackage(pkgPath, path.Base(pkgPath))
			packages[pkgPath] = pkg
		}
		pkg.Scope().Insert(types.NewConst(token.NoPos, pkg, name, types.Typ[kind], value))
	}
	for name, flag := range map[string]int{
		"O_RDONLY": os.O_RDONLY, "O_WRONLY": os.O_WRONLY, "O_RDWR": os.O_RDWR, "O_APPEND": os.O_APPEND,
		"O_CREATE": os.O_CREATE, "O_EXCL": os.O_EXCL, "O_SYNC": os.O_SYNC, "O_TRUNC": os.O_TRUNC,
	} {
		declare("os", name, types.Int, constant.MakeInt64(int64(flag)))
	}
	separator, listSeparator := constant.MakeInt64(os.PathSeparator), constant.MakeInt64(os.PathListSeparator)
	declare("os", "PathSeparator", types.UntypedRune, separator)
	declare("os", "PathListSeparator", types.UntypedRune, listSeparator)
	declare("os", "DevNull", types.UntypedString, constant.MakeString(os.DevNull))
	declare("path/filepath", "Separator", types.UntypedRune, separator)
	declare("path/filepath", "ListSeparator", types.UntypedRune, listSeparator)
	declare("runtime", "GOOS", types.String, constant.MakeString(runtime.GOOS))
	declare("runtime", "GOARCH", types.String, constant.MakeString(runtime.GOARCH))
	declare("math", "MaxInt", types.UntypedInt, constant.MakeInt64(math.MaxInt))
	declare("math", "MinInt", types.UntypedInt, constant.MakeInt64(math.MinInt))
	declare("math", "MaxUint", types.UntypedInt, constant.MakeUint64(math.MaxUint))
	declare("math/bits", "UintSize", types.UntypedInt, constant.MakeInt64(bits.UintSize))
	declare("strconv", "IntSize", types.UntypedInt, constant.MakeInt64(bits.UintSize))
	return packages
}
