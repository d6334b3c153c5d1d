package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	licenceName  = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-.]\w+)?(\.md|\.txt)?$`)
	legalComment = regexp.MustCompile(`(?s)/\*!\s*(.*?)\s*\*/`)
)

// licences gathers the texts of Go itself and of every module linked for the
// target in env, and the notices of what the page bundles.
func licences(env []string) ([]byte, error) {
	goroot, err := command(".", env, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	const moduleOfPackage = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	list, err := command(".", env, "go", "list", "-deps", "-f", moduleOfPackage, mainPackage)
	if err != nil {
		return nil, err
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(list+"\nGo\t"+goroot, "\n")))
	text := []byte("The knapwalk binary holds the software below, under these terms.\n")
	for _, module := range modules {
		name, folder, _ := strings.Cut(module, "\t")
		found, err := licenceTexts(name, folder)
		if err != nil {
			return nil, err
		}
		// Distributions of Go often keep its licence outside GOROOT.
		if found == nil && folder != goroot {
			return nil, fmt.Errorf("%s has no licence file", name)
		}
		text = append(text, found...)
	}
	page, err := os.ReadFile("server/ui/dist/page.js")
	for _, notice := range legalComment.FindAllSubmatch(page, -1) {
		text = fmt.Appendf(text, "\n==== The page\n\n%s\nThe texts of those licences are among the above.\n", notice[1])
	}
	return text, err
}

func licenceTexts(name, folder string) ([]byte, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var text []byte
	for _, entry := range entries {
		if entry.IsDir() || !licenceName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
			continue
		}
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "\n==== %s: %s\n\n%s", name, entry.Name(), data)
	}
	return text, nil
}
