package host

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// A compiled report has render convert its workbooks, so that a report with
// none need not download, compile or link the library that reads them.
const (
	// RenderVar holds the path of the render command, in the processes that it starts.
	RenderVar = "HOPBOOK_RENDER"
	// SheetVar makes render convert the workbook on its standard input. Its value
	// is "sheet " and the sheet's name, since not every system keeps an empty one.
	SheetVar = "HOPBOOK_CONVERT"
)

// ConvertSheet is set in a program that links the library. It returns the named
// sheet of a workbook, or with "" the first, as tab-separated text.
var ConvertSheet func(workbook []byte, sheet string) (string, error)

// SheetText calls ConvertSheet, in this process or in render.
func SheetText(workbook []byte, sheet string) (string, error) {
	if ConvertSheet != nil {
		return ConvertSheet(workbook, sheet)
	}
	render := os.Getenv(RenderVar)
	if render == "" || pipe == nil {
		return "", errors.New(`this is a workbook; to read one in a program of your own, ` +
			`add import _ "github.com/hopbook/hopbook/lib/xlsx" and run go mod tidy`)
	}
	var text, message strings.Builder
	cmd := exec.Command(render)
	cmd.Env = append(cmd.Environ(), SheetVar+"=sheet "+sheet)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(workbook), &text, &message
	err := cmd.Run()
	switch {
	case err == nil:
		return text.String(), nil
	case message.Len() > 0:
		firstLine, _, _ := strings.Cut(message.String(), "\n")
		return "", errors.New(firstLine)
	}
	return "", fmt.Errorf("render could not convert the workbook: %w", err)
}
