//go:build examples

package main

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	// A documented call is a curl or grpcurl block, followed by a block with its answer.
	documentedCall = regexp.MustCompile("```sh\n((?:grp)?curl [^`]*)```\n\n```json\n([^`]*)```")
	anyCall        = regexp.MustCompile(`(?m)^(grp)?curl -`)
)

func apiPage(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile(repository + "/docs/api.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

// snippet returns the page's one program in a language, with the given address in
// place of the documented one, and the output that the comment on its last line promises.
func snippet(t *testing.T, language, address string) (program, output string) {
	t.Helper()
	block := regexp.MustCompile("(?s)```" + language + "\n(.*?) (?://|#) ([^\n]*\n)```")
	found := block.FindAllStringSubmatch(apiPage(t), -1)
	if len(found) != 1 {
		t.Fatalf("the page has %d programs in %s", len(found), language)
	}
	return regexp.MustCompile(`127\.0\.0\.1:\d+`).ReplaceAllString(found[0][1], address), found[0][2]
}

// The calls run as typed, but for the ports.
func TestAPIDocs(t *testing.T) {
	t.Parallel()
	page := apiPage(t)
	calls := documentedCall.FindAllStringSubmatch(page, -1)
	if all := len(anyCall.FindAllString(page, -1)); len(calls) != all || all == 0 {
		t.Fatalf("%d of %d calls are followed by their answer", len(calls), all)
	}
	r := startServing(t, nil)
	ports := strings.NewReplacer("127.0.0.1:50051", r.GRPCAddr, "127.0.0.1:8080", r.HTTPAddr)
	const grpcurl = `grpcurl() { go tool -modfile=.tools/grpcurl.mod grpcurl "$@"; }` + "\n"
	for _, call := range calls {
		got := shell(t, repository, grpcurl+ports.Replace(call[1]))
		if !abridges(jsonValues(t, call[2]), jsonValues(t, got)) {
			t.Errorf("%s\ngot\n%s\nwant\n%s", call[1], got, call[2])
		}
	}
}

func jsonValues(t *testing.T, text string) []any {
	t.Helper()
	var values []any
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var value any
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
			return values
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		values = append(values, value)
	}
}

// abridges reports whether short is whole with fields left out and numbers rounded.
func abridges(short, whole any) bool {
	switch short := short.(type) {
	case map[string]any:
		fields, ok := whole.(map[string]any)
		for name, value := range short {
			ok = ok && abridges(value, fields[name])
		}
		return ok
	case []any:
		list, ok := whole.([]any)
		return ok && slices.EqualFunc(short, list, abridges)
	case float64:
		number, ok := whole.(float64)
		return ok && math.Abs(number-short) <= 1e-9*math.Abs(short)
	}
	return short == whole
}
