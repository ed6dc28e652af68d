package preview

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/build"
)

const (
	// No report's name starts with an underscore.
	eventsPath = "/_events"
	paramsPath = "/_params"
	// firstWait is how long a request waits for a page's first build, before it
	// gets a placeholder.
	firstWait = 3 * time.Second
)

// handler serves pages from memory, so no request can reach a file.
type handler struct {
	pages    *pages
	settings chan<- setting
}

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// A web site can point its own name at 127.0.0.1, but cannot forge Host.
	if !isLoopback((&url.URL{Host: r.Host}).Hostname()) {
		http.Error(w, "the preview answers only to localhost and 127.0.0.1", http.StatusForbidden)
		return
	}
	if r.Method == http.MethodPost && r.URL.Path == paramsPath {
		h.setParams(w, r)
		return
	}
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "this address is read-only", http.StatusMethodNotAllowed)
		return
	}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if r.URL.Path == eventsPath {
		h.events(w, r)
	} else if only := h.pages.only(); r.URL.Path == "/" && only != "" {
		http.Redirect(w, r, (&url.URL{Path: "/" + only}).String(), http.StatusFound)
	} else {
		h.page(w, r)
	}
}

func pageName(urlPath string) string {
	if strings.HasSuffix(urlPath, "/") {
		urlPath += build.IndexPage
	}
	return norm.NFC.String(strings.TrimPrefix(urlPath, "/"))
}

func (h handler) page(w http.ResponseWriter, r *http.Request) {
	name := pageName(r.URL.Path)
	ctx, cancel := context.WithTimeout(r.Context(), firstWait)
	defer cancel()
	for ctx.Err() == nil {
		state, changed := h.pages.state(name)
		if !state.first {
			break
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
	v, ok := h.pages.view(name)
	if !ok {
		http.Error(w, "no report makes this page", http.StatusNotFound)
		return
	}
	html, err := v.document(h.pages.token)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(html)))
	if v.gone {
		w.WriteHeader(http.StatusNotFound)
	}
	_, _ = w.Write(html)
}

// events tells a page, as server-sent events, of each change in its state.
func (h handler) events(w http.ResponseWriter, r *http.Request) {
	name := pageName(r.URL.Query().Get("page"))
	w.Header().Set("Content-Type", "text/event-stream")
	fmt.Fprint(w, "retry: 500\n\n")
	for sent := (state{version: "none yet"}); r.Method == http.MethodGet; {
		now, changed := h.pages.state(name)
		if now != sent {
			sent = now
			fmt.Fprintf(w, "data: {\"version\":%q,\"busy\":%t}\n\n", now.version, now.busy)
			if http.NewResponseController(w).Flush() != nil {
				return
			}
		}
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}
