// Package ui serves the page that shows the walk in a browser.
//
// "make page" bundles the scripts and styles in src into dist,
// which is committed so that installing needs no Node.
package ui

import (
	"embed"
	"net/http"
	"strings"
)

//go:embed index.html icon.svg dist
var files embed.FS

// contentSecurityPolicy admits the page's own files and calls to its own origin,
// and makes the browser refuse to turn any string into markup or script.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
	"require-trusted-types-for 'script'; trusted-types 'none'"

// Handler serves the page. The page calls SolverService and TableService with
// the Connect protocol, at paths relative to its own address.
func Handler() http.Handler {
	fileServer := http.FileServerFS(files)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-cache") // file names stay the same across releases
		listing := r.URL.Path != "/" && strings.HasSuffix(r.URL.Path, "/")
		if listing || r.Method != http.MethodGet && r.Method != http.MethodHead {
			http.NotFound(w, r) // which the caller of an unknown RPC sees as Unimplemented
			return
		}
		fileServer.ServeHTTP(w, r)
	})
}
