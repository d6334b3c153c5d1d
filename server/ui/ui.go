// Package ui serves the page that shows the walk in a browser.
//
// The page's sources are in src and static. "make page" builds them into dist,
// which is committed so that installing needs no Node.
package ui

import (
	"embed"
	"io/fs"
	"net/http"
)

//go:embed dist
var files embed.FS

// contentSecurityPolicy admits the page's own files and calls to its own origin,
// and makes the browser refuse to turn any string into markup or script.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
	"require-trusted-types-for 'script'; trusted-types 'none'"

// Handler serves the page. The page calls SolverService and TableService with
// the Connect protocol, at paths relative to its own address.
func Handler() http.Handler {
	dist, _ := fs.Sub(files, "dist") // fails only for a malformed name
	fileServer := http.FileServerFS(dist)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-cache") // file names stay the same across releases
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			http.NotFound(w, r) // which RPC clients report as Unimplemented
			return
		}
		fileServer.ServeHTTP(w, r)
	})
}
