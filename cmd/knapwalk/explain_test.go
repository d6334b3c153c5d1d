package main

import (
	"strings"
	"testing"
)

// Any one of the four items may be taken, since they are all alike.
const twins = `{"values": [3, 3, 3, 3, 1], "weights": [2, 2, 2, 2, 2], "budget": 5, "count": 1, "names": ["a", "b", "c", "d", "e"]}`

func TestExplainTable(t *testing.T) {
	got, ok := strings.CutPrefix(succeed(t, "", "solve --explain "+paper), succeed(t, "", "solve "+paper)+"\n")
	if !ok {
		t.Fatalf("the answer does not come first in\n%s", got)
	}
	wantOutput(t, got, `
prices hold for  from           to  left price  right price
budget            9.2           10         0.5          0.5
count             1.5  1.642857143         7.5          7.5

item  amount  value  reduced cost  min value  max value
1          0      2          -6.5         -∞        8.5
2          0      8            -1         -∞          9
3          0      7            -3         -∞         10
4       0.85     10             0        9.5         11
5          0      5          -5.5         -∞       10.5
6       0.75     11             0         10         12

The optimum is unique.
`)
}

func TestExplainListsAlternatives(t *testing.T) {
	for flags, want := range map[string]struct {
		listed int
		more   bool
	}{"--explain": {3, false}, "--alternatives 0": {0, true}, "--alternatives 2": {2, true}, "--alternatives 9": {3, false}} {
		table := succeed(t, twins, "solve - "+flags)
		if !strings.Contains(table, "not unique. Tied items: a, b, c, d.\n") ||
			strings.Count(table, "] = 0") != want.listed || strings.Contains(table, "more alternatives") != want.more {
			t.Errorf("%s:\n%s", flags, table)
		}
		if e := solveToJSON(t, twins, "- "+flags).GetExplanation(); len(e.GetAlternatives()) != want.listed || e.GetMoreAlternatives() != want.more {
			t.Errorf("%s: %v", flags, e)
		}
	}
}

func TestExplainCSV(t *testing.T) {
	wantOutput(t, succeed(t, "", "solve --explain --output csv "+paper), `
item,name,amount,value,weight,reduced_cost,min_value,max_value,tied,budget_min,budget_max,budget_left_price,budget_right_price,count_min,count_max,count_left_price,count_right_price
1,,0,2,2,-6.5,,8.5,false,9.2,10,0.5,0.5,1.5,1.6428571428571,7.5,7.5
2,,0,8,3,-1,,9,false,9.2,10,0.5,0.5,1.5,1.6428571428571,7.5,7.5
3,,0,7,5,-3,,10,false,9.2,10,0.5,0.5,1.5,1.6428571428571,7.5,7.5
4,,0.85,10,5,0,9.5,11,false,9.2,10,0.5,0.5,1.5,1.6428571428571,7.5,7.5
5,,0,5,6,-5.5,,10.5,false,9.2,10,0.5,0.5,1.5,1.6428571428571,7.5,7.5
6,,0.75,11,7,0,10,12,false,9.2,10,0.5,0.5,1.5,1.6428571428571,7.5,7.5
`)
	all := succeed(t, twins, "solve - --alternatives 1 --output csv")
	if !strings.Contains(all, ",alternative_1\n") || strings.Count(all, ",true,") != 4 || strings.Count(all, ",1\n") != 1 {
		t.Error(all)
	}
}
