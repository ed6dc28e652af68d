package build

import (
	"cmp"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document"
)

// Version is the tool's. It is a constant, not the VCS stamp, since "go run",
// "go install" and a release of one source must make the same pages.
const Version = "0.1.0"

// shapingModules decide a page's numbers or looks. The others differ between
// systems, or only serve the command line.
var shapingModules = slices.Concat(toolModules, []string{"gonum.org/v1/gonum", "gonum.org/v1/plot"})

// toolModules do their work in this binary, whichever version the cells use.
var toolModules = []string{"github.com/traefik/yaegi", "github.com/yuin/goldmark"}

// versions lists the software that the page depends on.
func (b *Build) versions() []article.Version {
	list := slices.Clone(builtIn())
	set := func(name, version string) {
		i := slices.IndexFunc(list, func(v article.Version) bool { return v.Name == name })
		if i < 0 {
			i = len(list)
			list = append(list, article.Version{Name: name})
		}
		list[i].Version = version
	}
	if b.GoVersion != "" {
		set("Go", strings.TrimPrefix(b.GoVersion, "go"))
	}
	for _, d := range b.Dependencies {
		if slices.Contains(toolModules, d.Path) {
			set(d.Path+" in cells", d.Version)
		} else {
			set(d.Path, d.Version)
		}
	}
	if trusted := trustedCells(b.Doc); trusted != "" {
		set("Cells with cache: trusted", trusted)
	}
	return list
}

// trustedCells names the cells whose results may be those of an earlier run, on
// their author's word. It names them whether or not they are, as a page must not
// depend on the cache.
func trustedCells(doc *document.Document) string {
	var names []string
	for _, code := range doc.Trusted() {
		place := fmt.Sprintf("%s, line %d", filepath.Base(code.Pos.File), code.Pos.Line)
		names = append(names, cmp.Or(code.Options.Label, place))
	}
	return strings.Join(names, "; ")
}

var builtIn = sync.OnceValue(func() []article.Version {
	list := []article.Version{
		{Name: "Hopbook", Version: Version},
		{Name: "Go", Version: strings.TrimPrefix(runtime.Version(), "go")},
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range info.Deps {
			if slices.Contains(shapingModules, m.Path) {
				list = append(list, article.Version{Name: m.Path, Version: m.Version})
			}
		}
	}
	return list
})
