package host

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestPathFindsOtherSpellings(t *testing.T) {
	files := Files{Dir: t.TempDir()}
	if err := os.CopyFS(files.Dir, fstest.MapFS{"data/e\u0301.csv": {Data: []byte("found")}}); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"data/e\u0301.csv", "data/\u00e9.csv", "data\\\u00e9.csv"} {
		if data, err := os.ReadFile(files.Path(name)); string(data) != "found" {
			t.Errorf("%q: got %q, %v", name, data, err)
		}
	}
	if got, want := files.Path("none.csv"), filepath.Join(files.Dir, "none.csv"); got != want {
		t.Errorf("a missing file is at %s, want %s", got, want)
	}
}
