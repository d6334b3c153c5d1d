package server

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// tokens holds digests, so that the time of a comparison hides even a token's length.
type tokens [][sha256.Size]byte

func newTokens(plain []string) tokens {
	var t tokens
	for _, token := range plain {
		t = append(t, sha256.Sum256([]byte(token)))
	}
	return t
}

// check accepts the values of an Authorization header. Without tokens, anything goes.
func (t tokens) check(authorization []string) error {
	if len(t) == 0 {
		return nil
	}
	scheme, token, _ := strings.Cut(strings.Join(authorization, ","), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return status.Error(codes.Unauthenticated, `this server needs a header "authorization: Bearer TOKEN" (--token-file)`)
	}
	digest, matches := sha256.Sum256([]byte(strings.TrimSpace(token))), 0
	for _, known := range t {
		matches |= subtle.ConstantTimeCompare(digest[:], known[:])
	}
	if matches == 0 {
		return status.Error(codes.Unauthenticated, "the bearer token is not one of this server's (--token-file)")
	}
	return nil
}

func (t tokens) checkCall(ctx context.Context) (context.Context, error) {
	return ctx, t.check(metadata.ValueFromIncomingContext(ctx, "authorization"))
}

// protect guards a route that is not an RPC.
func (t tokens) protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := t.check(r.Header.Values("Authorization")); err != nil {
			w.Header().Set("WWW-Authenticate", "Bearer")
			http.Error(w, status.Convert(err).Message(), http.StatusUnauthorized)
			return
		}
		next.ServeHTTP(w, r)
	})
}
