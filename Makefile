# Tools are pinned in module files of their own, so that they stay out of go.mod.
BUF  := go tool -modfile=.tools/buf.mod buf
LINT := go tool -modfile=.tools/lint.mod golangci-lint

.PHONY: build test test-portable lint generate check-generated

build: ## Build bin/knapwalk.
	go build -o bin/knapwalk ./cmd/knapwalk

test: ## Run the Go tests; TESTFLAGS=-race adds the race detector.
	go test $(TESTFLAGS) ./...

test-portable: ## Test the plain Go kernels and build for arm64.
	go test -tags purego ./solver/...
	GOARCH=arm64 go vet ./...

lint: ## Lint the Go code and the schema.
	$(LINT) run
	$(BUF) lint
	$(BUF) format --diff --exit-code
	go mod tidy -diff

generate: ## Regenerate gen/ from proto/.
	$(BUF) generate

check-generated: generate ## Fail if committed generated files are stale.
	git diff --exit-code -- gen
	test -z "$$(git ls-files --others --exclude-standard -- gen)"
