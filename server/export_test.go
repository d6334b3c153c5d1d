package server

import "google.golang.org/grpc"

// Registrar lets a test add a service of its own.
func (s *Server) Registrar() grpc.ServiceRegistrar { return s.gate }
