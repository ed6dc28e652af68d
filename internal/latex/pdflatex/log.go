package pdflatex

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Message is something that TeX said.
type Message struct {
	Line int // of the Job's Source; 0 if unknown
	Text string
}

// overhang is how far, in points, a line may reach into the margin unremarked.
const overhang = 10

type logPatterns struct {
	placed, opened, command, missing, image *regexp.Regexp // errors
	wide, tall, undefined, lostCharacter    *regexp.Regexp // warnings
}

var patterns = sync.OnceValue(func() logPatterns {
	return logPatterns{
		placed:  regexp.MustCompile(`^(\S+\.\w+):(\d+): (.*)`),
		opened:  regexp.MustCompile(`\\begin\{.*\} on input line (\d+) ended by`),
		command: regexp.MustCompile(`(\\[a-zA-Z@]+) *$`),
		missing: regexp.MustCompile("File `(.*\\.(?:sty|cls))' not found"),
		image:   regexp.MustCompile(`\(file (?:\./)?([^)]+)\): `),
		wide:    regexp.MustCompile(`^Overfull \\hbox \((\d+)\.\d+pt too wide\).* lines? (\d+)`),
		tall: regexp.MustCompile(
			`^(?:LaTeX Warning: Float too large for page by|Overfull \\vbox \() ?(\d+)\.\d+pt(?:.* line (\d+))?`),
		undefined: regexp.MustCompile(
			"Warning: (Reference|Hyper reference|Citation) [`'](.*)' on page \\S+ undefined on input line (\\d+)"),
		lostCharacter: regexp.MustCompile(`^Missing character: There is no (.*) in font (\S+)!`),
	}
})

// readLog returns the errors of a pass, and the warnings that a reader of the
// PDF would notice.
func readLog(log string) (faults, warnings []Message) {
	lines := strings.Split(strings.ReplaceAll(strings.ToValidUTF8(log, "?"), "\r\n", "\n"), "\n")
	for i, line := range lines {
		if fault, ok := readError(line, lines[i+1:]); ok {
			faults = appendError(faults, fault)
			if strings.HasPrefix(fault.Text, "File ended while scanning") { // TeX has lost its place
				break
			}
		} else if warning, ok := readWarning(line); ok && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	return faults, warnings
}

// appendError keeps the first error of each line, since the rest follow from it.
func appendError(faults []Message, fault Message) []Message {
	gaveUp := strings.HasPrefix(fault.Text, "Emergency stop") || strings.Contains(fault.Text, "Fatal error occurred")
	if len(faults) > 0 && (gaveUp || faults[len(faults)-1].Line == fault.Line) {
		return faults
	}
	return append(faults, fault)
}

// readError reads the error that starts at line, if one does.
func readError(line string, after []string) (m Message, ok bool) {
	p := patterns()
	if found := p.placed.FindStringSubmatch(line); found != nil {
		m.Text = found[3]
		if strings.TrimPrefix(found[1], "./") == jobName+".tex" {
			m.Line, _ = strconv.Atoi(found[2])
		} else {
			m.Text = fmt.Sprintf("%s (in %s, line %s)", m.Text, path.Base(found[1]), found[2])
		}
	} else if text, found := strings.CutPrefix(line, "!"); found {
		m.Text = strings.TrimSpace(text)
	} else {
		return m, false
	}
	if m.Text == "" || len(after) == 0 {
		return m, false
	}
	m.Text = strings.TrimSuffix(strings.TrimPrefix(m.Text, "LaTeX Error: "), ".")
	if found := p.command.FindStringSubmatch(after[0]); found != nil && m.Text == "Undefined control sequence" {
		m.Text += " " + found[1]
	}
	if found := p.opened.FindStringSubmatch(m.Text); found != nil && m.Line > 0 {
		m.Line, _ = strconv.Atoi(found[1])
		m.Text = strings.Replace(m.Text, " on input line "+found[1], " is", 1) // that line is not the Markdown's
	}
	return m, true
}

func readWarning(line string) (m Message, ok bool) {
	p := patterns()
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // 0 for a group that did not match
		return n
	}
	if found := p.wide.FindStringSubmatch(line); found != nil && number(found[1]) >= overhang {
		return Message{number(found[2]), "in the PDF this runs " + found[1] + " pt into the margin"}, true
	}
	if found := p.tall.FindStringSubmatch(line); found != nil && number(found[1]) >= overhang {
		return Message{number(found[2]), "in the PDF this is " + found[1] + " pt too tall for the page"}, true
	}
	if found := p.undefined.FindStringSubmatch(line); found != nil {
		what := strings.ToLower(found[1]) + " " + found[2]
		return Message{number(found[3]), "in the PDF the " + what + " is undefined"}, true
	}
	if found := p.lostCharacter.FindStringSubmatch(line); found != nil && found[2] != "nullfont" {
		return Message{0, "the PDF lacks the character " + found[1] + ", which is not in the font " + found[2]}, true
	}
	return m, false
}

// asksForRerun reports whether a package wants another pass. LaTeX's and natbib's
// own requests are left to run.state.
func asksForRerun(log string) bool {
	for line := range strings.Lines(log) {
		asks := strings.Contains(line, "Rerun to") || strings.Contains(line, "Rerun LaTeX")
		if asks && !strings.Contains(line, "Label(s) may have changed") && !strings.Contains(line, "natbib") {
			return true
		}
	}
	return false
}
