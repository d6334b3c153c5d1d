package main

import (
	"bufio"
	"io"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

func TestTracePrintsThePapersTable(t *testing.T) {
	for _, method := range []string{"auto", "ratio-list"} {
		wantOutput(t, succeed(t, "", "trace --method "+method+" "+paper), `
step  move            θ           T̄  J    F             z
   0                            3.8  {1}  {2}         6.8
   1  1 → 2           6         4.2  {2}  {1}         9.2
   2  1 → 4     2.66667           6  {2}  {4}          14
   3  2 → 4           1         6.8  {4}  {2}        14.8
   4  2 → 6        0.75         9.2  {4}  {6}        16.6
   5  4 → 6         0.5          10  {6}  {4}          17

Optimal: x4 = 0.85, x6 = 0.75, z = 16.75

limit   used  allowed      price
budget   9.5  at most 9.5    0.5
count    1.6  exactly 1.6    7.5
`)
	}
}

func TestTraceToEndNeedsNoBudget(t *testing.T) {
	const args = "trace - --value gain --weight cost --upper stock --max-count 3 --to-end"
	wantOutput(t, succeed(t, shop, args+" --output csv"), `
step,theta,budget_used,objective,full_count,from_item,from_name,from_amount,to_item,to_name,to_amount,fractional_item,fractional_name,fractional_amount
0,0,0,0,0,,,,,,,,,
1,4,2,8,1,,,,1,Lamp,2,,,
2,3.75,4,15.5,1,,,,3,배낭,1,3,배낭,1
3,3.5,5,19,1,1,Lamp,1,3,배낭,2,1,Lamp,1
4,2.5,7,24,2,1,Lamp,0,2,Rug,1,,,
`)
	if got := succeed(t, shop, args); !strings.Contains(got, "End of the curve: x[Rug] = 1, x[배낭] = 2, z = 24\n") {
		t.Error(got)
	}
}

func TestTraceJSONHasOneEventALine(t *testing.T) {
	for flag, listed := range map[string]int{"": 6, "--deltas-only": 1} {
		steps, full := 0, 0
		for line := range strings.Lines(succeed(t, "", "trace --output json "+flag+" "+paper)) {
			var e pb.PivotEvent
			if err := protojson.Unmarshal([]byte(line), &e); err != nil || int(e.GetStep()) != steps {
				t.Fatalf("%s: %v", line, err)
			}
			if !strings.Contains(line, `"theta":`) || strings.Contains(line, " ") {
				t.Errorf("want zero values and no spaces in %s", line)
			}
			steps, full = steps+1, full+len(e.GetFull())
		}
		if steps != 6 || full != listed {
			t.Errorf("%q: %d events list %d full items", flag, steps, full)
		}
	}
}

// A trace far longer than a pipe holds is under way when its reader acts.
func TestLongTraceEndsQuietly(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix signals")
	}
	// A background job ignores interrupts, and so would its children, unless it has a handler.
	_, restore := signal.NotifyContext(t.Context(), os.Interrupt)
	defer restore()
	_, table := randomItems(50_000)
	path := writeFile(t, "items.csv", table)
	row := regexp.MustCompile(`^ +\d+  .* 10000 items  \{\d+\} +\d+\n$`)
	for _, server := range []string{"", startServer(t)} {
		for _, ending := range []string{"broken pipe", "interrupt"} {
			var stderr strings.Builder
			cmd := command(t, "trace", path, "--count", "10000.5", "--to-end", "--server", server)
			cmd.Stderr = &stderr
			pipe, err := cmd.StdoutPipe()
			if err == nil {
				err = cmd.Start()
			}
			if err != nil {
				t.Fatal(err)
			}
			lines := bufio.NewReader(pipe)
			for i := range 5 {
				if line, err := lines.ReadString('\n'); err != nil || i > 0 && !row.MatchString(line) {
					t.Fatalf("%q, %v", line, err)
				}
			}
			if ending == "broken pipe" {
				err = pipe.Close()
			} else if err = cmd.Process.Signal(os.Interrupt); err == nil {
				_, err = io.Copy(io.Discard, lines)
			}
			if err != nil {
				t.Fatal(err)
			}
			if err := cmd.Wait(); err == nil || err.Error() != "signal: "+ending || stderr.Len() > 0 {
				t.Errorf("want an end by %s, got %v and %q", ending, err, stderr.String())
			}
		}
	}
}

func TestTraceNamesTheGroupOfEachMove(t *testing.T) {
	const regions = `{"values":[1,7,4,3],"weights":[1,3,2,3],"budget":4,"itemGroups":[0,0,1,1],
		"groups":[{"name":"North","count":0.5},{"name":"South","maxCount":1.5}]}`
	for _, where := range []string{"", " --server " + startServer(t)} {
		table, _, _ := strings.Cut(succeed(t, regions, "trace -"+where), "\nlimit")
		wantOutput(t, table, `
step  move            θ           T̄  J       F                z  group
   0                            0.5  {}      {1}            0.5
   1  1 → 2           3         1.5  {}      {2}            3.5  North
   2  – → 3           2         3.5  {3}     {2}            7.5  South
   3  – → 4           1           5  {3}     {2, 4}           9  South

Optimal: x2 = 0.5, x3 = 1, x4 = 0.1666666667, z = 8
`)
		for flag, want := range map[string]int{"": 2, "--deltas-only": 1} {
			lines := strings.Split(succeed(t, regions, "trace - --output json "+flag+where), "\n")
			var last pb.PivotEvent
			if err := protojson.Unmarshal([]byte(lines[3]), &last); err != nil || len(last.GetFractional()) != want {
				t.Errorf("%q lists %v, want %d items; %v", flag, last.GetFractional(), want, err)
			}
		}
	}
}
