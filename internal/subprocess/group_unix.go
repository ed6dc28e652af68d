//go:build unix

package subprocess

import (
	"os"
	"os/exec"
	"syscall"
)

// group is a process group, whose number is that of its first process.
type group struct{}

func (*group) prepare(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func (*group) join(*os.Process) {}

func (*group) kill(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // it may be gone already
}
