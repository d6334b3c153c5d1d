package ui_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/server/ui"
)

func TestHandler(t *testing.T) {
	for _, c := range []struct {
		method, path string
		status       int
		contentType  string
	}{
		{http.MethodGet, "/", http.StatusOK, "text/html"},
		{http.MethodGet, "/dist/page.js", http.StatusOK, "javascript"},
		{http.MethodGet, "/dist/page.css", http.StatusOK, "text/css"},
		{http.MethodHead, "/icon.svg", http.StatusOK, "image/svg+xml"},
		{http.MethodGet, "/src/main.ts", http.StatusNotFound, "text/plain"},
		{http.MethodGet, "/dist/", http.StatusNotFound, "text/plain"},
		{http.MethodPost, "/", http.StatusNotFound, "text/plain"},
	} {
		w := httptest.NewRecorder()
		ui.Handler().ServeHTTP(w, httptest.NewRequest(c.method, c.path, nil))
		if got := w.Header().Get("Content-Type"); w.Code != c.status || !strings.Contains(got, c.contentType) {
			t.Errorf("%s %s = %d %s, want %d %s", c.method, c.path, w.Code, got, c.status, c.contentType)
		}
		policy := w.Header().Get("Content-Security-Policy")
		if !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") || strings.ContainsAny(policy, "*:") {
			t.Errorf("%s %s has the policy %q, which admits more than the page's own origin", c.method, c.path, policy)
		}
	}
}
