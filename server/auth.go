package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"net/http"
	"strings"
	"sync/atomic"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// tokens holds digests, so that the time of a comparison hides even a token's length.
type tokens struct {
	digests atomic.Pointer[[][sha256.Size]byte]
}

func (t *tokens) set(plain []string) error {
	var digests [][sha256.Size]byte
	for _, token := range plain {
		if token == "" {
			return errors.New("a token is empty")
		}
		digests = append(digests, sha256.Sum256([]byte(token)))
	}
	t.digests.Store(&digests)
	return nil
}

func (t *tokens) required() bool { return len(*t.digests.Load()) > 0 }

// SetTokens replaces [Config.Tokens] for the calls that begin from now on.
// It refuses an empty list, which would let everyone in.
func (s *Server) SetTokens(tokens []string) error {
	if len(tokens) == 0 {
		return errors.New("there is no token")
	}
	return s.tokens.set(tokens)
}

// check accepts the values of an Authorization header. Without tokens, anything goes.
func (t *tokens) check(authorization []string) error {
	if !t.required() {
		return nil
	}
	scheme, token, _ := strings.Cut(strings.Join(authorization, ","), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return status.Error(codes.Unauthenticated, `this server needs a header "authorization: Bearer TOKEN" (--token-file)`)
	}
	digest, matches := sha256.Sum256([]byte(strings.TrimSpace(token))), 0
	for _, known := range *t.digests.Load() {
		matches |= subtle.ConstantTimeCompare(digest[:], known[:])
	}
	if matches == 0 {
		return status.Error(codes.Unauthenticated, "the bearer token is not one of this server's (--token-file)")
	}
	return nil
}

// intercept guards the RPCs.
func (t *tokens) intercept(service any, s grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	if t.required() {
		if err := t.check(metadata.ValueFromIncomingContext(s.Context(), "authorization")); err != nil {
			return err
		}
	}
	return handler(service, s)
}

// protect guards a route that is not an RPC.
func (t *tokens) protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := t.check(r.Header.Values("Authorization")); err != nil {
			w.Header().Set("WWW-Authenticate", "Bearer")
			http.Error(w, status.Convert(err).Message(), http.StatusUnauthorized)
			return
		}
		next.ServeHTTP(w, r)
	})
}
