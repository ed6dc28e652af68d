package engine

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/host"
	_ "github.com/hopbook/hopbook/lib/xlsx" // sets host.ConvertSheet
)

// serveWorkbooks converts a workbook and exits, if a compiled report started
// this process for that. Otherwise it lets such reports find this program.
func serveWorkbooks() {
	sheet, asked := strings.CutPrefix(os.Getenv(host.SheetVar), "sheet ")
	if !asked {
		if self, err := executable(); err == nil {
			_ = os.Setenv(host.RenderVar, strings.Replace(self, "/proc/self/", "/proc/"+strconv.Itoa(os.Getpid())+"/", 1))
		}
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
