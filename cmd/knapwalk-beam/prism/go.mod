// The path lies inside Beam's so that this module may import Prism's server. See prism.go.
module github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism/loopback

go 1.26.0

require (
	github.com/apache/beam/sdks/v2 v2.78.0
	google.golang.org/grpc v1.85.0
)
