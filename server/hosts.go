package server

import (
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// guardHosts keeps out the pages of other sites. A site can point its own name at
// this machine (DNS rebinding), and then only the Host header tells its page from ours.
func (s *Server) guardHosts(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := hostName(r.Host)
		if !s.onLoopback || s.tokens.required() || !fromBrowser(r) || isOwnHost(host) || slices.Contains(s.config.AllowedHosts, host) {
			next.ServeHTTP(w, r)
			return
		}
		s.refused(limits.AllowHost, r.RemoteAddr)
		http.Error(w, fmt.Sprintf("this server answers browsers at localhost only, unless it is started with --%s %s", limits.AllowHost, host), http.StatusForbidden)
	})
}

// hostName returns a host in lower case, without a port or a final dot.
func hostName(host string) string {
	return strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
}

// isOwnHost reports whether no other site can have that name.
func isOwnHost(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil || host == "localhost" || strings.HasSuffix(host, ".localhost")
}

// fromBrowser goes by headers that a page cannot leave out. A GET over plain HTTP
// may have neither, which leaves the agent's name; PowerShell borrows that.
func fromBrowser(r *http.Request) bool {
	agent := r.UserAgent()
	return r.Header.Get("Origin") != "" || r.Header.Get("Sec-Fetch-Site") != "" ||
		r.Method != http.MethodPost && strings.HasPrefix(agent, "Mozilla/") && !strings.Contains(agent, "PowerShell")
}

func isLoopback(addr net.Addr) bool {
	tcp, ok := addr.(*net.TCPAddr)
	return ok && tcp.IP.IsLoopback()
}

// hostNames returns the names in the form that guardHosts compares.
func hostNames(hosts []string) (names []string, err error) {
	for _, host := range hosts {
		if hostName(host) == "" || strings.ContainsAny(host, "/*@ ") {
			return nil, fmt.Errorf("host %q is not a name such as solver.example", host)
		}
		names = append(names, hostName(host))
	}
	return names, nil
}
