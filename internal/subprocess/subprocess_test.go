package subprocess

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"
)

const roleVar = "SUBPROCESS_TEST_ROLE"

// The child starts a grandchild at its first line of input, and exits at its second.
func TestMain(m *testing.M) {
	switch os.Getenv(roleVar) {
	case "child":
		input := bufio.NewScanner(os.Stdin)
		input.Scan()
		grandchild := exec.Command(os.Args[0])
		grandchild.Env = append(os.Environ(), roleVar+"=grandchild")
		grandchild.Stdout = os.Stdout
		if err := grandchild.Start(); err != nil {
			panic(err)
		}
		input.Scan()
	case "grandchild":
		fmt.Println("started")
		time.Sleep(time.Minute)
		fmt.Println("survived")
	default:
		os.Exit(m.Run())
	}
}

func TestGrandchildEndsToo(t *testing.T) {
	for _, end := range []string{"cancel", "exit"} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		cmd := Command(ctx, os.Args[0])
		cmd.Env = append(os.Environ(), roleVar+"=child")
		stdin, _ := cmd.StdinPipe()
		read, write, err := os.Pipe() // reaches its end once both processes have
		if err != nil {
			t.Fatal(err)
		}
		defer read.Close()
		cmd.Stdout = write
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		_ = write.Close()

		fmt.Fprintln(stdin)
		output := bufio.NewReader(read)
		if line, err := output.ReadString('\n'); line != "started\n" {
			t.Fatalf("the grandchild said %q, %v", line, err)
		}
		if end == "cancel" {
			cancel()
		} else {
			fmt.Fprintln(stdin)
		}
		_ = cmd.Wait()
		if rest, _ := io.ReadAll(output); len(rest) > 0 {
			t.Errorf("after %s, the grandchild said %q", end, rest)
		}
	}
}
