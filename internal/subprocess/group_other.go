//go:build !unix

package engine

import "os/exec"

// Without process groups, only the child itself can be ended.
func ownGroup(*exec.Cmd) {}

func killGroup(cmd *exec.Cmd) {
	_ = cmd.Process.Kill() // it may be gone already
}
