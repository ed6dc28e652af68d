//go:build !unix && !windows

package subprocess

import (
	"os"
	"os/exec"
)

// group can end only the child itself on this system.
type group struct{}

func (*group) prepare(*exec.Cmd) {}

func (*group) join(*os.Process) {}

func (*group) kill(p *os.Process) {
	_ = p.Kill() // it may be gone already
}
