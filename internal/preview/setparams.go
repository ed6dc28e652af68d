package preview

import (
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
)

const (
	tokenHeader     = "Hopbook-Token"
	maxRequestBytes = 1 << 20
)

// paramsRequest is what a page's controls send.
type paramsRequest struct {
	Reset bool                // first put every parameter back at its default
	Text  map[string]string   // by name, as after -P
	Items map[string][]string // by name, for a list whose items are ticked
}

// setParams starts a build with new values, and answers with the state of the page.
// Another site's page cannot read the token, nor send it here.
func (h handler) setParams(w http.ResponseWriter, r *http.Request) {
	hasToken := subtle.ConstantTimeCompare([]byte(r.Header.Get(tokenHeader)), []byte(h.pages.token)) == 1
	if !hasToken || http.NewCrossOriginProtection().Check(r) != nil {
		http.Error(w, "only the preview's own page can set a parameter", http.StatusForbidden)
		return
	}
	s := setting{page: pageName(r.URL.Query().Get("page")), set: map[string]string{}, done: make(chan struct{})}
	v, _ := h.pages.view(s.page)
	if v.panel == nil || v.gone {
		http.Error(w, "this page has no parameters", http.StatusNotFound)
		return
	}
	var request paramsRequest
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequestBytes)).Decode(&request)
	if err == nil {
		err = s.read(request, v.panel.controls)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	select {
	case h.settings <- s:
		<-s.done
	case <-r.Context().Done():
		return
	}
	now, _ := h.pages.state(s.page)
	w.Header().Set("Content-Type", "application/json")
	fmt.Fprintf(w, "{\"version\":%q,\"busy\":%t}", now.version, now.busy)
}

// read checks a request by the same rules as -P.
func (s *setting) read(request paramsRequest, controls []document.Control) error {
	found := 0
	for _, c := range controls {
		text, given := request.Text[c.Name]
		if items, ticked := request.Items[c.Name]; ticked && c.IsList() {
			text, given = c.Arg(items), true
		}
		if !given {
			if request.Reset {
				s.unset = append(s.unset, c.Name)
			}
			continue
		}
		found++
		items, err := c.Parse(text)
		switch {
		case err != nil:
			return err
		case strings.ContainsRune(text, 0):
			return errors.New("a command line cannot hold the character NUL")
		case slices.Equal(items, c.Default):
			s.unset = append(s.unset, c.Name)
		default:
			s.set[c.Name] = c.Arg(items)
		}
	}
	if found != len(request.Text)+len(request.Items) {
		return errors.New("the report has no such parameter")
	}
	return nil
}
