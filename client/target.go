package client

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"strconv"
	"strings"

	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"
)

const defaultPort = "50051"

// target is where the servers are: either a gRPC URI or a list of host:port.
type target struct {
	uri       string
	addresses []string
}

func parseTarget(text string) (target, error) {
	if scheme, rest, ok := strings.Cut(text, ":"); ok {
		_, notPort := strconv.Atoi(rest) // dns:50051 is a host
		switch {
		case resolver.Get(scheme) != nil && notPort != nil:
			return target{uri: text}, nil
		case strings.HasPrefix(rest, "//"):
			return target{}, fmt.Errorf("server address %q: give host:port, without %s://", text, scheme)
		}
	}
	var t target
	for entry := range strings.SplitSeq(text, ",") {
		address, err := parseAddress(strings.TrimSpace(entry))
		if err != nil {
			return target{}, fmt.Errorf("server address %q: %w", text, err)
		}
		t.addresses = append(t.addresses, address)
	}
	return t, nil
}

// parseAddress returns host:port, supplying localhost and the default port.
func parseAddress(entry string) (string, error) {
	if entry == "" {
		return "", errors.New("an address is empty")
	}
	host, port, err := net.SplitHostPort(entry)
	if err != nil {
		host, port = strings.Trim(entry, "[]"), defaultPort
	}
	if host == "" {
		host = "localhost"
	}
	if !isHost(host) {
		return "", fmt.Errorf("%q is not a host", host)
	}
	if number, err := strconv.ParseUint(port, 10, 16); err != nil || number == 0 {
		return "", fmt.Errorf("%q is not a port", port)
	}
	return net.JoinHostPort(host, port), nil
}

// isHost catches a URL, a bare port and a list without commas before any look-up.
func isHost(host string) bool {
	if _, err := netip.ParseAddr(host); err == nil {
		return true
	}
	return !strings.ContainsAny(host, ":/@?#% \t") && strings.Trim(host, "0123456789.") != ""
}

// resolve returns the URI to dial and any resolver that it needs.
func (t target) resolve() (string, []resolver.Builder) {
	dns := []resolver.Builder{promptDNS{resolver.Get("dns")}}
	switch len(t.addresses) {
	case 0:
		return t.uri, dns
	case 1:
		return "dns:///" + url.PathEscape(t.addresses[0]), dns
	}
	var state resolver.State
	for _, address := range t.addresses {
		// ServerName has each replica's certificate checked against its own host.
		replica := resolver.Address{Addr: address, ServerName: address}
		state.Endpoints = append(state.Endpoints, resolver.Endpoint{Addresses: []resolver.Address{replica}})
	}
	list := manual.NewBuilderWithScheme("replicas")
	list.InitialState(state)
	return "replicas:///knapwalk", []resolver.Builder{list}
}

// isLocal reports whether the target is known, without a look-up, to be on this machine.
func (t target) isLocal() bool {
	if t.uri != "" {
		return strings.HasPrefix(t.uri, "unix:") || strings.HasPrefix(t.uri, "unix-abstract:")
	}
	for _, address := range t.addresses {
		host, _, _ := net.SplitHostPort(address) // parseAddress joined them
		if !strings.EqualFold(host, "localhost") && !net.ParseIP(host).IsLoopback() {
			return false
		}
	}
	return true
}
