// Package tlsfiles builds TLS configurations from PEM files.
package tlsfiles

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
)

// Server presents the certificate in certFile. With a clientCAFile it also
// requires every client to present one that those authorities signed.
func Server(certFile, keyFile, clientCAFile string) (*tls.Config, error) {
	config, err := withCertificate(certFile, keyFile)
	if err != nil || clientCAFile == "" {
		return config, err
	}
	config.ClientAuth = tls.RequireAndVerifyClientCert
	if config.ClientCAs, err = authorities(clientCAFile); err != nil {
		return nil, err
	}
	return config, nil
}

// Client trusts the authorities in caFile, or the system's if that is empty.
// With a certFile and keyFile it presents that certificate.
func Client(caFile, certFile, keyFile string) (config *tls.Config, err error) {
	config = &tls.Config{MinVersion: tls.VersionTLS12}
	if certFile != "" || keyFile != "" {
		if config, err = withCertificate(certFile, keyFile); err != nil {
			return nil, err
		}
	}
	if caFile != "" {
		if config.RootCAs, err = authorities(caFile); err != nil {
			return nil, err
		}
	}
	return config, nil
}

func withCertificate(certFile, keyFile string) (*tls.Config, error) {
	if certFile == "" || keyFile == "" {
		return nil, errors.New("TLS needs both a certificate and its key")
	}
	pair, err := tls.LoadX509KeyPair(certFile, keyFile)
	if err != nil {
		return nil, fmt.Errorf("certificate %s with key %s: %w", certFile, keyFile, err)
	}
	return &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{pair}}, nil
}

func authorities(file string) (*x509.CertPool, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(data) {
		return nil, fmt.Errorf("%s holds no PEM certificate", file)
	}
	return pool, nil
}
