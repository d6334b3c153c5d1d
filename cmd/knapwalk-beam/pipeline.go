package main

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	beam.RegisterCoder(reflect.TypeFor[findings](), encodeFindings, decodeFindings)
	register.DoFn2x2[context.Context, int, findings, error](new(visitFn))
	register.DoFn2x1[context.Context, findings, error](new(saveFn))
	register.Function2x1(mergeFindings)
}

// visitFn makes a pass over the file with a given number.
type visitFn struct {
	PassFile string
	pass     *pass
}

// Setup is called by Beam.
func (fn *visitFn) Setup(ctx context.Context) error {
	fn.pass = new(pass)
	return load(ctx, fn.PassFile, fn.pass)
}

// ProcessElement is called by Beam.
func (fn *visitFn) ProcessElement(ctx context.Context, file int) (findings, error) {
	return fn.pass.visit(ctx, file)
}

// saveFn leaves the findings of a lane where the driver can read them.
type saveFn struct{ File string }

// ProcessElement is called by Beam.
func (fn *saveFn) ProcessElement(ctx context.Context, f findings) error { return save(ctx, fn.File, f) }

// run makes a pass as one job, and returns the findings of all files, in their order.
func (r runner) run(ctx context.Context, p *pass) (all findings, _ error) {
	passFile := p.Out.draft()
	if err := save(ctx, passFile, p); err != nil {
		return all, err
	}
	pipeline, root := beam.NewPipelineWithRoot()
	var results []string
	for i, files := range deal(p.Sources, r.lanes) {
		lane := root.Scope(fmt.Sprint("lane", i))
		results = append(results, p.Out.draft())
		found := beam.ParDo(lane, &visitFn{PassFile: passFile}, beam.Reshuffle(lane, beam.CreateList(lane, files)))
		beam.ParDo0(lane, &saveFn{results[i]}, beam.Combine(lane, mergeFindings, found))
	}
	if _, err := beam.Run(ctx, r.name, pipeline); err != nil {
		return all, err
	}
	for i, result := range results {
		var f findings
		if err := load(ctx, result, &f); err != nil {
			return all, fmt.Errorf("the job was cancelled, or its workers do not share --out with this process: %w", err)
		}
		if i == 0 {
			all = f
		} else {
			all = mergeFindings(all, f)
		}
	}
	slices.SortFunc(all.Files, func(a, b fileFindings) int { return cmp.Compare(a.File, b.File) })
	return all, nil
}

// deal gives each file, from the largest down, to the lane with the fewest bytes.
func deal(sources []source, most int) [][]int {
	files := make([]int, len(sources))
	for i := range files {
		files[i] = i
	}
	slices.SortStableFunc(files, func(a, b int) int { return cmp.Compare(sources[b].Size, sources[a].Size) })
	lanes := make([][]int, min(most, len(files)))
	bytes := make([]int64, len(lanes))
	for _, file := range files {
		i := slices.Index(bytes, slices.Min(bytes))
		lanes[i], bytes[i] = append(lanes[i], file), bytes[i]+sources[file].Size+1 // so that no lane stays empty
	}
	return lanes
}
