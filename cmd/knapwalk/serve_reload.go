package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/knapwalk/knapwalk/internal/tlsfiles"
	"github.com/knapwalk/knapwalk/server"
)

// pollEvery is how often the files are read. A change counts once two readings
// agree, so that half of a token, or a certificate without its new key, is not taken.
const pollEvery = 500 * time.Millisecond

// secrets are the certificates and tokens of a server, which may change while it runs.
type secrets struct {
	cert, key, clientCA string
	tokenFile           string

	log          *slog.Logger
	tls          atomic.Pointer[tls.Config]
	loaded       []string // the contents of the files as last tried
	warnedExpiry *tls.Config
}

// load reads the files into config for the first time.
func (s *secrets) load(config *server.Config) (err error) {
	s.log, s.loaded = config.Logger, s.contents()
	if s.cert != "" {
		if err := s.loadTLS(); err != nil {
			return err
		}
		s.warnIfExpired()
		config.TLS = &tls.Config{GetConfigForClient: func(*tls.ClientHelloInfo) (*tls.Config, error) { return s.tls.Load(), nil }}
	}
	if s.tokenFile != "" {
		if config.Tokens, err = readTokens(s.tokenFile); err != nil {
			return fmt.Errorf("--token-file: %w", err)
		}
	}
	return nil
}

func (s *secrets) loadTLS() error {
	config, err := tlsfiles.Server(s.cert, s.key, s.clientCA)
	if err != nil {
		return err
	}
	if old := s.tls.Load(); old != nil && expired(config) && !expired(old) {
		return fmt.Errorf("certificate %s has expired", s.cert)
	}
	config.NextProtos = []string{"h2", "http/1.1"} // net/http adds these only to the config that it is given
	s.tls.Store(config)
	return nil
}

func expired(config *tls.Config) bool {
	leaf := config.Certificates[0].Leaf
	return leaf != nil && time.Now().After(leaf.NotAfter)
}

// warnIfExpired warns once of each certificate.
func (s *secrets) warnIfExpired() {
	if config := s.tls.Load(); config != nil && config != s.warnedExpiry && expired(config) {
		s.warnedExpiry = config
		s.log.Warn("the certificate has expired, so callers will refuse it; see --tls-cert", "file", s.cert, "expired", config.Certificates[0].Leaf.NotAfter)
	}
}

// watch reloads on each signal and when the files change, until ctx ends.
func (s *secrets) watch(ctx context.Context, hangUp <-chan os.Signal, into *server.Server) {
	ticker := time.NewTicker(pollEvery)
	defer ticker.Stop()
	for last := s.loaded; ; s.warnIfExpired() {
		select {
		case <-ctx.Done():
			return
		case <-hangUp:
			s.reload(into)
		case <-ticker.C:
			now := s.contents()
			if slices.Equal(now, last) && !slices.Equal(now, s.loaded) {
				s.reload(into)
			}
			last = now
		}
	}
}

// reload keeps the old certificates if the new are bad, and likewise the tokens.
func (s *secrets) reload(into *server.Server) {
	s.loaded = s.contents()
	report := func(what string, err error) {
		if err != nil {
			s.log.Warn("keeping the old "+what, "error", err)
		} else {
			s.log.Info("reloaded the " + what)
		}
	}
	if s.cert != "" && !slices.ContainsFunc([]string{s.cert, s.key, s.clientCA}, isPipe) {
		report("certificates", s.loadTLS())
	}
	if s.tokenFile != "" && !isPipe(s.tokenFile) {
		tokens, err := readTokens(s.tokenFile)
		if err == nil {
			err = into.SetTokens(tokens)
		}
		report("tokens", err)
	}
}

// contents returns those of each file, or "" for one that cannot be read.
func (s *secrets) contents() (all []string) {
	for _, path := range []string{s.cert, s.key, s.clientCA, s.tokenFile} {
		var data []byte
		if path != "" && !isPipe(path) {
			data, _ = os.ReadFile(path) // a reload reports the error
		}
		all = append(all, string(data))
	}
	return all
}

// isPipe reports whether path can be read only once, as with the shell's <(command).
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}
