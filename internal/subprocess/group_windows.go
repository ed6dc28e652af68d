package subprocess

import (
	"errors"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"unsafe"

	"golang.org/x/sys/windows"
)

// group is a job object. Its processes end when its handle is closed, which
// Windows also does if this program is killed.
type group struct {
	mu  sync.Mutex
	job windows.Handle // 0 if there is none
}

func (*group) prepare(*exec.Cmd) {}

// join puts p in a new job, which its later children inherit. The process that
// runs the cells waits for its input, so it has none yet. If Windows refuses,
// only p itself can be ended.
func (g *group) join(p *os.Process) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	limitErr := setLimits(job, &limits)
	var assignErr error
	handleErr := p.WithHandle(func(process uintptr) {
		assignErr = windows.AssignProcessToJobObject(job, windows.Handle(process))
	})
	if errors.Join(limitErr, handleErr, assignErr) != nil {
		_ = windows.CloseHandle(job)
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.job = job
}

func setLimits(job windows.Handle, limits *windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION) error {
	// The address travels as a number, so the stack must not be where it points.
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pinner.Pin(limits)
	_, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(limits)), uint32(unsafe.Sizeof(*limits)))
	return err
}

func (g *group) kill(p *os.Process) {
	g.mu.Lock()
	defer g.mu.Unlock()
	_ = p.Kill() // it may be gone already
	if g.job != 0 {
		_ = windows.CloseHandle(g.job)
		g.job = 0
	}
}
