package client

import (
	"context"
	"crypto/tls"
	"errors"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
)

// ErrTokenInClear is the refusal of [New] to send a token where others could
// read it. Use [WithTLS], or [WithTokenInClear] on a network that encrypts.
var ErrTokenInClear = errors.New("a token is not sent beyond loopback without TLS")

// An Option adjusts a [Client].
type Option func(*config)

type config struct {
	tls          credentials.TransportCredentials
	token        *string
	tokenInClear bool
	dialOptions  []grpc.DialOption
}

// WithTLS connects over TLS; the default is plain text. A nil cfg trusts the
// system's authorities. For mutual TLS, set its Certificates.
func WithTLS(cfg *tls.Config) Option {
	return func(c *config) {
		c.tls = credentials.NewTLS(cfg)
		if cfg != nil && cfg.ServerName != "" {
			// Otherwise the hosts in a list of replicas would override the name.
			c.dialOptions = append(c.dialOptions, grpc.WithAuthority(cfg.ServerName))
		}
	}
}

// WithToken sends a bearer token with every call; the default is none.
// Beyond loopback it needs [WithTLS] or [WithTokenInClear].
func WithToken(token string) Option { return func(c *config) { c.token = &token } }

// WithTokenInClear lets the token travel beyond loopback without TLS, as is
// safe inside a service mesh. By default [New] refuses that.
func WithTokenInClear() Option { return func(c *config) { c.tokenInClear = true } }

// WithDialOptions adds gRPC options, such as interceptors or a service config.
// They apply after the client's own, and so override them.
func WithDialOptions(options ...grpc.DialOption) Option {
	return func(c *config) { c.dialOptions = append(c.dialOptions, options...) }
}

func (c *config) credentials(to target) ([]grpc.DialOption, error) {
	transport := c.tls
	if transport == nil {
		transport = insecure.NewCredentials()
	}
	options := []grpc.DialOption{grpc.WithTransportCredentials(watchedTransport{transport})}
	if c.token == nil {
		return options, nil
	}
	if *c.token == "" || strings.ContainsFunc(*c.token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, errors.New("a token must be one word of printable ASCII")
	}
	token := bearer{token: *c.token, needsTLS: !c.tokenInClear && !to.isLocal()}
	if token.needsTLS && c.tls == nil {
		return nil, ErrTokenInClear
	}
	return append(options, grpc.WithPerRPCCredentials(token)), nil
}

type bearer struct {
	token    string
	needsTLS bool
}

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + b.token}, nil
}

func (b bearer) RequireTransportSecurity() bool { return b.needsTLS }
