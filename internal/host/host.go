// Package host is the running program's link to the render command that
// started it. In a program started any other way, results go to standard
// output as text.
package host

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/progress"
)

var (
	job     Job
	pipe    *os.File // nil with no parent
	connect sync.Once
	current = -1 // the running cell
)

// Connect reads the Job, if this process is a child of render. If rest is not
// nil, the next line of input is decoded into it. Only the first call acts.
func Connect(rest any) {
	connect.Do(func() {
		if os.Getenv(EnvVar) == "" {
			return
		}
		_ = os.Unsetenv(EnvVar) // a cell may start render itself
		in := bufio.NewReader(os.Stdin)
		dec := json.NewDecoder(in)
		if dec.Decode(&job) != nil || rest != nil && dec.Decode(rest) != nil {
			os.Exit(1) // the parent gave up before the run began
		}
		// One *os.File for all writers: its lock keeps each write whole. The real
		// standard error is left to the runtime's crash reports.
		crashes := *os.Stderr
		pipe = os.Stdout
		*os.Stderr = *pipe // for a logger that a package made as it was initialized
		os.Stderr = pipe
		log.SetOutput(pipe)
		if null, err := os.Open(os.DevNull); err == nil {
			os.Stdin = null
		}
		go func() {
			watchParent(in)
			runtime.KeepAlive(crashes) // or the collector would close it
		}()
		debug.SetMaxStack(job.Stack)
		go watchMemory(job.Memory)
		if job.Sealed {
			go watchDeadlock()
		}
		progress.Listen(sendProgress)
	})
}

func send(m Message) {
	data, err := json.Marshal(m)
	if err != nil {
		panic(err)
	}
	if _, err := pipe.Write(append(append([]byte(job.Marker), data...), '\n')); err != nil {
		os.Exit(1) // the parent is gone, or a cell closed the stream
	}
}

func sendProgress(done, total int) {
	// A hundred updates are as many as a bar can show.
	if total > 0 && done*100/total != (done-1)*100/total {
		send(Message{Progress: &[2]int{done, total}})
	}
}

// Emit adds item to the running cell's output.
func Emit(item output.Item) {
	switch {
	case item.Text != "":
		fmt.Print(item.Text)
	case pipe != nil:
		send(Message{Item: &item})
	case item.Figure != nil:
		fmt.Printf("[figure: %s]\n", item.Figure.Alt)
	case item.Table != nil:
		fmt.Print(item.Table.CSV)
	case item.Claim != nil:
		verdict := "does not hold"
		if item.Claim.Holds {
			verdict = "holds"
		}
		fmt.Printf("%s: %s\n", item.Claim.Text, verdict)
	}
}

// Value gives the text of the running inline expression.
func Value(text string) {
	if pipe == nil {
		fmt.Println(text)
		return
	}
	send(Message{Value: &text})
}

// Hint tells the author something about the running cell, on every render of
// its results. It is no part of the page.
func Hint(text string) {
	if pipe == nil {
		fmt.Fprintln(os.Stderr, "hint:", text)
		return
	}
	send(Message{Hint: text})
}

// Figure returns how the running cell's figures are to be drawn.
func Figure() FigureOptions {
	hasDrawn.Store(true)
	if current < 0 || current >= len(job.Figures) {
		return FigureOptions{}
	}
	return job.Figures[current]
}

// ReadFile reads a data file and records that the results depend on it, even
// if it is missing.
func ReadFile(name string) ([]byte, error) {
	Connect(nil) // a package may read as it is initialized, before main connects
	if pipe == nil {
		return os.ReadFile(name)
	}
	data, err := os.ReadFile(job.Files.Path(name))
	read := output.Read{Name: name}
	if err == nil {
		sum := sha256.Sum256(data)
		read.SHA256 = hex.EncodeToString(sum[:])
	} else if pathErr, ok := err.(*os.PathError); ok { //nolint:errorlint // os returns it unwrapped
		pathErr.Path = name // the message may reach the page, which holds no absolute path
	}
	send(Message{Read: &read})
	return data, err
}
