package preview

import (
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/console"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/engine/cache"
)

func TestMain(m *testing.M) {
	engine.Child()
	pollEvery = time.Hour // polling would hide a missed event
	os.Exit(m.Run())
}

// patience is only reached by a test that fails.
const patience = time.Minute

// server is a preview of a temporary project, which is the working folder.
type server struct {
	testing.TB
	url string
}

type files map[string]string

func serve(t testing.TB, project files, paths ...string) server {
	t.Chdir(t.TempDir())
	s := server{TB: t}
	for name, text := range project {
		s.write(name, text)
	}
	b := &build.Builder{Draft: true, Console: console.New(io.Discard, true)}
	b.Cache = cache.Cache{Dir: t.TempDir(), Limit: 1 << 30}
	ctx, stop := context.WithCancel(context.Background())
	urls, ended := make(chan string), make(chan error)
	go func() { ended <- Serve(ctx, b, paths, "127.0.0.1:0", func(url string) { urls <- url }) }()
	select {
	case s.url = <-urls:
	case err := <-ended:
		t.Fatal(err)
	}
	t.Cleanup(func() {
		stop()
		s.must(<-ended)
	})
	return s
}

func (s server) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s server) write(name, text string) {
	s.Helper()
	s.must(os.MkdirAll(filepath.Dir(name), 0o777))
	s.must(os.WriteFile(name, []byte(text), 0o666))
}

// save replaces a file in one step, so that the preview sees one edit.
func (s server) save(name, text string) {
	s.Helper()
	temp := filepath.Join(filepath.Dir(name), ".saving")
	s.write(temp, text)
	s.must(robustio.Rename(temp, name)) // Windows refuses while the preview reads the file
}

func (s server) request(method, path, host string) (status int, body string) {
	s.Helper()
	req, err := http.NewRequest(method, s.url+path, nil)
	s.must(err)
	if host != "" {
		req.Host = host
	}
	resp, err := http.DefaultClient.Do(req)
	s.must(err)
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	s.must(err)
	return resp.StatusCode, string(data)
}

const errorBox = `<section id="hopbook-error"`

// await waits for a page to hold each of want, and no error unless want has errorBox.
func (s server) await(path string, want ...string) {
	s.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(5 * time.Millisecond) {
		_, body := s.request("GET", path, "")
		ok := strings.Contains(body, errorBox) == (want[0] == errorBox)
		for _, text := range want {
			ok = ok && strings.Contains(body, text)
		}
		if ok {
			return
		}
		if time.Now().After(deadline) {
			_, fault, _ := strings.Cut(body, errorBox)
			s.Fatalf("%s never showed %q\n%.500s", path, want, fault)
		}
	}
}

func TestServesOnlyTheSiteAndOnlyToThisMachine(t *testing.T) {
	s := serve(t, files{"reports/a.md": "Text.", "reports/data.csv": "x", "private.html": "x", "site/old.html": "x"})
	for _, c := range []struct {
		method, path, host string
		want               int
	}{
		{"GET", "", "", 200},
		{"GET", "a.html", "localhost:1234", 200},
		{"HEAD", "a.html", "[::1]:1234", 200},
		{"GET", "a.html", "other.test", 403},
		{"GET", "a.html", "127.0.0.1.other.test", 403},
		{"GET", "_events?page=/a.html", "other.test", 403},
		{"POST", "a.html", "", 405},
		{"GET", "a.md", "", 404},
		{"GET", "data.csv", "", 404},
		{"GET", "old.html", "", 404},
		{"GET", "private.html", "", 404},
		{"GET", "%2e%2e/private.html", "", 404},
	} {
		if got, _ := s.request(c.method, c.path, c.host); got != c.want {
			t.Errorf("%s /%s for host %q: status %d, want %d", c.method, c.path, c.host, got, c.want)
		}
	}
}

func TestLoopbackAddr(t *testing.T) {
	for addr, want := range map[string]string{
		":80": "127.0.0.1:80", "localhost:80": "127.0.0.1:80", "[::1]:80": "[::1]:80",
		"0.0.0.0:80": "", "other.test:80": "", "80": "",
	} {
		if got, err := loopbackAddr(addr); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: got %q, %v; want %q", addr, got, err, want)
		}
	}
}

func TestOneReportIsTheHomePageAndNothingIsWritten(t *testing.T) {
	s := serve(t, files{"é b.md": cell("//| label: tbl-a\nt := report.NewTable(\"x\")\nt.Row(4242)\nt")}, "é b.md")
	s.await("", "4242")
	if entries, _ := os.ReadDir("."); len(entries) != 1 {
		t.Errorf("the project now holds %v", entries)
	}
}
