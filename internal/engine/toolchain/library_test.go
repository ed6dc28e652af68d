package toolchain

import "testing"

func TestCachedFileIsNamedByItsModule(t *testing.T) {
	for want, replace := range map[string]*listedModule{
		"example.com/m@v1.0.0/sub/a.go":    nil,
		"example.com/fork@v1.2.0/sub/a.go": {Path: "example.com/fork", Version: "v1.2.0"},
	} {
		module := listedModule{Path: "example.com/m", Version: "v1.0.0", Replace: replace}
		pkg := listed{ImportPath: "example.com/m/sub", Dir: t.TempDir(), Module: module}
		if got := pkg.display("a.go"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
