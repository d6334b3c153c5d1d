package server

import (
	"fmt"
	"net/http"
	"net/url"

	"github.com/rs/cors"
)

// allowOrigins returns a wrapper that lets pages of the listed origins call. With none
// listed, a browser's preflight fails, and every RPC needs one because of its content type.
func allowOrigins(origins []string) (func(http.Handler) http.Handler, error) {
	if len(origins) == 0 {
		return func(next http.Handler) http.Handler { return next }, nil
	}
	for _, origin := range origins {
		if u, err := url.Parse(origin); origin != "*" && (err != nil || u.Host == "" || origin != u.Scheme+"://"+u.Host) {
			return nil, fmt.Errorf("origin %q is not of the form https://host[:port]", origin)
		}
	}
	return cors.New(cors.Options{
		AllowedOrigins: origins,
		AllowedMethods: []string{http.MethodGet, http.MethodPost},
		AllowedHeaders: []string{"*"},
		ExposedHeaders: []string{"Grpc-Status", "Grpc-Message", "Grpc-Status-Details-Bin", "Grpc-Retry-Pushback-Ms", "Retry-After"},
		MaxAge:         7200,
	}).Handler, nil
}
