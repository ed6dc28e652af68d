package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// These benchmarks time the built command as a whole process:
//
//	go test ./cmd/render -run '^$' -bench . -benchtime 20x

var buildFolder string

var built = sync.OnceValues(func() (binary string, err error) {
	if buildFolder, err = os.MkdirTemp("", "hopbook-bench-"); err != nil {
		return "", err
	}
	binary = filepath.Join(buildFolder, "render.exe") // Windows needs the suffix
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return binary, nil
})

func benchProject(b *testing.B) project {
	binary, err := built()
	if err != nil {
		b.Fatal(err)
	}
	return newProject(b, binary)
}

// measure times the command, calling prepare off the clock before each run.
// cpu-ms and peak-MB take in the process that runs the cells.
func measure(b *testing.B, p project, prepare func(), args ...string) {
	prepare()
	peak := peakMemory(b, p.command(args...)) // also warms the caches
	var cpu time.Duration
	for b.Loop() {
		b.StopTimer()
		prepare()
		cmd := p.command(args...)
		b.StartTimer()
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	reportMilliseconds(b)
	b.ReportMetric(cpu.Seconds()*1e3/float64(b.N), "cpu-ms/op")
	if peak > 0 {
		b.ReportMetric(float64(peak)/1e6, "peak-MB")
	}
}

func reportMilliseconds(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N), "ms/op")
}

// peakMemory runs cmd, and returns the sum of the peak resident sizes of it and
// its children as Linux's /proc gives them, or 0 on another system.
func peakMemory(b *testing.B, cmd *exec.Cmd) (total int) {
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	peaks := map[string]int{}
	for {
		select {
		case err := <-done:
			if err != nil {
				b.Fatal(err)
			}
			for _, peak := range peaks {
				total += peak
			}
			return total
		case <-time.After(time.Millisecond):
			samplePeaks(strconv.Itoa(cmd.Process.Pid), peaks)
		}
	}
}

func samplePeaks(pid string, peaks map[string]int) {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kB int
	if _, err := fmt.Sscan(peak, &kB); err == nil {
		peaks[pid] = kB << 10
	}
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			samplePeaks(child, peaks)
		}
	}
}

// proseEditor returns a function that makes a new edit of a report's prose each
// time, and returns the word that it added.
func proseEditor(p project, report string) func() string {
	text, edits := p.read(report), 0
	return func() string {
		edits++
		word := fmt.Sprintf("edit%dmade", edits)
		p.write(report, text+"\nA new sentence, "+word+".\n")
		return word
	}
}

func BenchmarkStartUp(b *testing.B) { measure(b, benchProject(b), func() {}, "--version") }

func BenchmarkPaper(b *testing.B) {
	paper := func(b *testing.B) project {
		p := benchProject(b)
		p.run("new", ".", "--template", "paper")
		return p
	}
	b.Run("no-cache", func(b *testing.B) { measure(b, paper(b), func() {}, "--no-cache") })
	b.Run("empty-cache", func(b *testing.B) { measureCold(b, paper(b)) })
	b.Run("prose-edit", func(b *testing.B) {
		p := paper(b)
		p.run()
		edit := proseEditor(p, "reports/paper.md")
		measure(b, p, func() { edit() })
	})
}

// BenchmarkDesign runs every cell of the design report, as a change of its network does.
func BenchmarkDesign(b *testing.B) {
	for _, param := range []string{"snr=20", "interferers=1", "layout=clustered", "source_m=50"} {
		b.Run(param, func(b *testing.B) {
			p := benchProject(b)
			p.run("new", ".", "--template", "design")
			measure(b, p, func() {}, "--no-cache", "-P", param)
		})
	}
}

// BenchmarkLight renders 20 light cells with 3 plots and some maths, and reports
// ten and a hundred times as long.
func BenchmarkLight(b *testing.B) {
	for _, times := range []int{1, 10, 100} {
		b.Run(fmt.Sprint("cells=", 20*times), func(b *testing.B) {
			p := benchProject(b)
			p.write("reports/light.md", lightReport(times))
			measure(b, p, func() {}, "--no-cache")
		})
	}
}

func lightReport(times int) string {
	var b strings.Builder
	b.WriteString("---\ntitle: A light report\n---\n\n")
	for i := range 20 * times {
		fmt.Fprintf(&b, "## Step %[1]d\n\nThe mean of $x_i = \\sqrt{i + %[1]d}$ is *slowly* rising.\n\n```{go}\n", i)
		if i%20%7 == 5 {
			fmt.Fprintf(&b, "//| label: fig-%[1]d\n//| fig-cap: A damped wave, $e^{-t/%[1]d} \\sin t$.\n"+
				"report.NewChart(`Time $t$`, `Level $y$`).Curve(`Wave`, report.Steps(0, 20, 0.1), "+
				"func(t float64) float64 { return math.Exp(-t/%[1]d) * math.Sin(t) })\n```\n\n"+
				"@fig-%[1]d draws @eq-%[1]d.\n\n$$ y(t) = \\int_0^t \\frac{\\partial y}{\\partial \\tau} \\, d\\tau $$ {#eq-%[1]d}\n\n", i)
			continue
		}
		fmt.Fprintf(&b, "sum%[1]d := 0.0\nfor i := range 100 {\n\tsum%[1]d += math.Sqrt(float64(i + %[1]d))\n}\n"+
			"fmt.Printf(\"%%.3f\\n\", sum%[1]d/100)\n```\n\nThe sum is `{go} int(sum%[1]d)`.\n\n", i)
	}
	return b.String()
}

func BenchmarkPoints(b *testing.B) {
	for _, points := range []int{1_000, 10_000, 100_000} {
		b.Run(fmt.Sprint("points=", points), func(b *testing.B) {
			p := benchProject(b)
			p.write("reports/points.md", fmt.Sprintf("```{go}\n//| label: fig-points\n"+
				"report.NewChart(`x`, `y`).Curve(`sin`, report.Steps(1, %d, 1), math.Sin)\n```\n", points))
			measure(b, p, func() {}, "--no-cache")
		})
	}
}
