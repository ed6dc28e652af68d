// Package preview serves reports on the loopback interface, and updates the open
// pages as their files change. It keeps the pages in memory and writes nothing
// but the cache.
package preview

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/site"
)

// DefaultAddr is where the preview listens unless told otherwise.
const DefaultAddr = "127.0.0.1:4747"

// Serve previews the reports at paths until ctx ends. An empty addr stands for
// DefaultAddr, or any free port if that is taken. ready is given the URL to open.
func Serve(ctx context.Context, b *build.Builder, paths []string, addr string, ready func(url string)) error {
	plan, err := site.Find(paths)
	if err != nil {
		return err
	}
	if err := b.CheckParams(plan.Reports); err != nil {
		return err
	}
	listener, err := listen(addr)
	if err != nil {
		return err
	}
	defer listener.Close()
	pages := newPages(b)
	l := newLoop(b, paths, pages)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	l.rescan(ctx)
	server := &http.Server{Handler: handler{pages, l.settings}, ReadHeaderTimeout: 10 * time.Second}
	served := make(chan error, 1)
	go func() {
		served <- server.Serve(listener)
		stop()
	}()
	ready("http://" + listener.Addr().String() + "/")
	l.run(ctx)
	_ = server.Close()
	if err := <-served; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func listen(addr string) (net.Listener, error) {
	if addr == "" {
		if l, err := net.Listen("tcp", DefaultAddr); err == nil {
			return l, nil
		}
		addr = ":0"
	}
	local, err := loopbackAddr(addr)
	if err != nil {
		return nil, err
	}
	l, err := net.Listen("tcp", local)
	if err != nil {
		return nil, build.WrongCall("cannot listen on %s (%v); choose another with --addr", local, errors.Unwrap(err))
	}
	return l, nil
}

// loopbackAddr returns addr with a numeric loopback host, so that no name is
// looked up.
func loopbackAddr(addr string) (string, error) {
	host, port, err := net.SplitHostPort(addr)
	switch {
	case err != nil:
		return "", build.WrongCall("--addr %s: write a host and a port, as in %s", addr, DefaultAddr)
	case host == "" || strings.EqualFold(host, "localhost"):
		host = "127.0.0.1"
	case !isLoopback(host):
		return "", build.WrongCall("--addr %s: the preview is for this machine only; use 127.0.0.1:%s", addr, port)
	}
	return net.JoinHostPort(host, port), nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}
