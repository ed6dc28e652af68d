package cache

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func newCache(t *testing.T) Cache { return Cache{Dir: t.TempDir(), Limit: defaultLimit} }

func valueRun(value string) *output.Run { return &output.Run{Cells: []output.Cell{{Value: value}}} }

func TestRoundTrip(t *testing.T) {
	c := newCache(t)
	want := &output.Run{Cells: []output.Cell{{}, {Value: "not UTF-8: \xff"}, {Items: []output.Item{
		{Text: "a"},
		{Figure: &output.Figure{SVG: "<svg/>", PNG: []byte{0, 1}}},
		{Table: &output.Table{Rows: [][]string{{"", "1"}}}},
		{Claim: &output.Claim{}},
		{Failure: &output.Failure{}},
	}}}}
	c.Put("k", want)
	if got := c.Get("k", host.Files{}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestKey(t *testing.T) {
	type in struct {
		binary string
		doc    document.Document
		setup  Setup
	}
	key := func(change func(*in)) Key {
		v := in{"id", document.Document{
			Params: []document.Param{{Name: "n", Type: "int", Value: "1"}},
			Code:   []document.Code{{Text: "ab"}, {Text: "c"}},
		}, Setup{Engine: "yaegi"}}
		change(&v)
		return keyOf(v.binary, &v.doc, v.setup)
	}
	base := key(func(*in) {})
	for name, change := range map[string]func(*in){
		"binary":        func(v *in) { v.binary = "other" },
		"engine":        func(v *in) { v.setup.Engine = "go" },
		"PDF":           func(v *in) { v.setup.PDF = true },
		"PNG":           func(v *in) { v.setup.PNG = true },
		"given file":    func(v *in) { v.setup.Given = map[string]string{"a": "/a"} },
		"value":         func(v *in) { v.doc.Params[0].Value = "2" },
		"type":          func(v *in) { v.doc.Params[0].Type = "float64" },
		"code":          func(v *in) { v.doc.Code[1].Text = "d" },
		"cell boundary": func(v *in) { v.doc.Code[0].Text, v.doc.Code[1].Text = "a", "bc" },
		"inline":        func(v *in) { v.doc.Code[1].Inline = true },
		"figure size":   func(v *in) { v.doc.Code[0].Options.FigWidth = 3 },
		"error option":  func(v *in) { v.doc.Code[0].Options.Error = true },
	} {
		if key(change) == base {
			t.Errorf("the key ignores the %s", name)
		}
	}
	moved := key(func(v *in) {
		v.doc.Path, v.doc.Sources = "other.md", []document.Source{{Text: "new prose"}}
		v.doc.Code[0].Pos, v.doc.Code[0].Lines = diag.Pos{Line: 9}, []diag.Pos{{Line: 10}}
	})
	if moved != base {
		t.Error("the key depends on prose or positions")
	}
	if key(func(v *in) { v.binary = "" }) != "" {
		t.Error("a binary that cannot be identified has a key")
	}
}

func TestIdentify(t *testing.T) {
	if id := self(); strings.Count(id, "/") != 3 {
		t.Errorf("the test binary is known by %q, not by its build ID", id)
	}
	const id = "aaaaaaaaaaaaaaaaaaaa/bbbbbbbbbbbbbbbbbb-_/cccccccccccccccccccc/dddddddddddddddddddd"
	file := filepath.Join(t.TempDir(), "exe")
	write(t, file, "MZ\xff Go build ID: \""+id+"\"\n \xff")
	if got := identify(file); !strings.HasPrefix(got, id+" ") {
		t.Errorf("got %q, want %q", got, id)
	}
	// An ID set by hand says nothing of the content.
	write(t, file, "\xff Go build ID: \"redacted\" one")
	one := identify(file)
	write(t, file, "\xff Go build ID: \"redacted\" two")
	if one == "" || one == identify(file) {
		t.Error("two files without a real build ID are not told apart")
	}
}

func TestEntryFollowsItsDataFiles(t *testing.T) {
	c, files := newCache(t), host.Files{Dir: t.TempDir()}
	data, optional := files.Path("data.csv"), files.Path("optional.csv")
	write(t, data, "1")
	sum, _ := Hash(data)
	c.Put("k", &output.Run{Reads: []output.Read{{Name: "data.csv", SHA256: sum}, {Name: "optional.csv"}}})
	expect := func(when string, hit bool) {
		t.Helper()
		if got := c.Get("k", files) != nil; got != hit {
			t.Errorf("%s: hit = %t", when, got)
		}
	}
	expect("unchanged", true)
	info, _ := os.Stat(data)
	write(t, data, "2")
	_ = os.Chtimes(data, info.ModTime(), info.ModTime())
	expect("changed, with its size and time kept", false)
	_ = os.Remove(data)
	expect("removed", false)
	write(t, data, "1")
	expect("restored", true)
	write(t, optional, "")
	expect("a missing file has appeared", false)
}

func TestChangedGoesByContentAlone(t *testing.T) {
	files := host.Files{Dir: t.TempDir()}
	path, then := files.Path("x.csv"), time.Unix(1e9, 0)
	save := func(text string) {
		write(t, path, text)
		if err := os.Chtimes(path, then, then); err != nil {
			t.Fatal(err)
		}
	}
	save("1")
	sum, _ := Hash(path)
	run := &output.Run{Reads: []output.Read{{Name: "x.csv", SHA256: sum}}}
	for text, want := range map[string]string{"1": "", "2": "x.csv"} {
		if save(text); Changed(run, files) != want {
			t.Errorf("with %q in the file, Changed gives %q, want %q", text, Changed(run, files), want)
		}
	}
}

func TestDamagedEntryIsAMiss(t *testing.T) {
	c := newCache(t)
	c.Put("k", valueRun("42"))
	good, _ := os.ReadFile(c.path("k"))
	for i := range good {
		flipped := []byte(string(good))
		flipped[i] ^= 1
		for _, bad := range [][]byte{good[:i], flipped} {
			if write(t, c.path("k"), string(bad)); c.Get("k", host.Files{}) != nil {
				t.Fatalf("an entry damaged at byte %d was used", i)
			}
		}
	}
	if write(t, c.path("other"), string(good)); c.Get("other", host.Files{}) != nil {
		t.Error("an entry was used under another key")
	}
}

func TestLimitDropsTheLeastRecentlyUsed(t *testing.T) {
	c := Cache{Dir: t.TempDir(), Limit: 3 * leastCharge}
	write(t, filepath.Join(c.Dir, "other"), "not an entry")
	for i, key := range []Key{"a", "b", "c"} {
		c.Put(key, valueRun("1"))
		then := time.Now().Add(time.Duration(i-9) * time.Hour)
		_ = os.Chtimes(c.path(key), then, then)
	}
	c.Get("a", host.Files{})
	c.Put("d", valueRun("1"))
	c.Put("huge", valueRun(strings.Repeat("x", int(c.Limit))))
	var names []string
	entries, _ := os.ReadDir(c.Dir)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	if got := fmt.Sprint(names); got != "[a.run c.run d.run other]" {
		t.Errorf("the cache holds %s", got)
	}
}

func TestUnusableFolderIsAMiss(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	write(t, file, "")
	for _, c := range []Cache{{}, {Dir: filepath.Join(file, "cache"), Limit: defaultLimit}} {
		if c.Put("k", valueRun("1")); c.Get("k", host.Files{}) != nil {
			t.Errorf("%+v gave an entry", c)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	c, value := newCache(t), strings.Repeat("x", 100_000)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			for range 10 {
				c.Put("k", valueRun(value))
				if run := c.Get("k", host.Files{}); run != nil && run.Cells[0].Value != value {
					t.Error("got part of an entry")
				}
			}
		})
	}
	if wg.Wait(); c.Get("k", host.Files{}) == nil {
		t.Error("no entry is left")
	}
}

func TestTrimRemovesAbandonedFiles(t *testing.T) {
	c := Cache{Dir: t.TempDir(), Limit: defaultLimit}
	ages := map[string]time.Duration{"new-1.run": 2 * time.Hour, "new-2.run": 0, "old.run": 2 * time.Hour}
	for name, age := range ages {
		path, written := filepath.Join(c.Dir, name), time.Now().Add(-age)
		err := errors.Join(os.WriteFile(path, nil, 0o600), os.Chtimes(path, written, written))
		if err != nil {
			t.Fatal(err)
		}
	}
	c.Trim()
	for name := range ages {
		_, err := os.Stat(filepath.Join(c.Dir, name))
		if removed := err != nil; removed != (name == "new-1.run") {
			t.Errorf("%s was removed: %t", name, removed)
		}
	}
}
