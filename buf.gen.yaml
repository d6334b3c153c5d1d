version: v2
plugins:
  - local: [go, tool, -modfile=.tools/protoc.mod, protoc-gen-go]
    out: gen/go
    opt: paths=source_relative
  - local: [go, tool, -modfile=.tools/protoc.mod, protoc-gen-go-grpc]
    out: gen/go
    opt: paths=source_relative
  # JavaScript with declarations, so that the package installs without a build.
  - local: .tools/node_modules/.bin/protoc-gen-es
    out: gen/ts
    opt: [target=js+dts, import_extension=js]
  - protoc_builtin: python
    out: gen/python
  - local: grpc_python_plugin
    out: gen/python
  - local: protoc-gen-mypy
    out: gen/python
    opt: quiet
  - local: protoc-gen-mypy_grpc
    out: gen/python
    opt: quiet
