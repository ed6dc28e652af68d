package engine

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/host"
	_ "github.com/hopbook/hopbook/lib/xlsx" // sets host.ConvertSheet
)

// converterEnv tells a compiled report where to find this program, which
// converts its workbooks.
func converterEnv() string {
	self, _ := executable() // without it, only a report that reads a workbook fails
	return host.RenderVar + "=" + strings.Replace(self, "/proc/self/", "/proc/"+strconv.Itoa(os.Getpid())+"/", 1)
}

// convertIfAsked converts a workbook and exits, if a compiled report started
// this process for that.
func convertIfAsked() {
	sheet, asked := strings.CutPrefix(os.Getenv(host.SheetVar), "sheet ")
	if !asked {
		return
	}
	if err := convertSheet(sheet); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func convertSheet(sheet string) error {
	workbook, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	text, err := host.ConvertSheet(workbook, sheet)
	if err != nil {
		return err
	}
	_, err = os.Stdout.WriteString(text)
	return err
}

// withWorkbookReader adds the import of lib/xlsx to an exported program that names
// a workbook, since it runs with no render to convert one.
func withWorkbookReader(source []byte) []byte {
	const (
		report = `"github.com/hopbook/hopbook/lib/report"` + "\n"
		xlsx   = `_ "github.com/hopbook/hopbook/lib/xlsx"`
	)
	namesWorkbook := regexp.MustCompile(`(?i)\.xls[xm](\.gz)?["\x60]`).Match(source)
	if !namesWorkbook || bytes.Contains(source, []byte(xlsx)) {
		return source
	}
	return bytes.Replace(source, []byte(report), []byte(report+"\t"+xlsx+"\n"), 1)
}
