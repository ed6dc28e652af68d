// Package programtest builds small reports for tests.
package programtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/document"
)

// Load saves markdown as r.md in a new folder, and loads it.
func Load(t testing.TB, markdown string) *document.Document {
	t.Helper()
	path := filepath.Join(t.TempDir(), "r.md")
	if err := os.WriteFile(path, []byte(markdown), 0o600); err != nil {
		t.Fatal(err)
	}
	doc, err := document.Load(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// Cells returns a report of these cells, with no line between them. The first
// cell's code starts on line 2.
func Cells(cells ...string) string {
	return "```{go}\n" + strings.Join(cells, "\n```\n```{go}\n") + "\n```\n"
}

// Headlines returns the first line of each fault in err, without doc's folder.
func Headlines(doc *document.Document, err error) []string {
	var lines []string
	if err == nil {
		return nil
	}
	folder := filepath.Dir(doc.Path) + string(filepath.Separator)
	for line := range strings.Lines(strings.ReplaceAll(err.Error(), folder, "")) {
		if !strings.HasPrefix(line, "    ") {
			lines = append(lines, strings.TrimSuffix(line, "\n"))
		}
	}
	return lines
}
