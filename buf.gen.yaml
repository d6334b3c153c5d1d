version: v2
plugins:
  - local: [go, tool, -modfile=.tools/protoc.mod, protoc-gen-go]
    out: gen/go
    opt: paths=source_relative
  - local: [go, tool, -modfile=.tools/protoc.mod, protoc-gen-go-grpc]
    out: gen/go
    opt: paths=source_relative
