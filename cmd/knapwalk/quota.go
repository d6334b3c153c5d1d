package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/input"
)

// everyOtherGroup is the name of the quota for the groups that no other names.
const everyOtherGroup = "*"

// quota is the count of one group: exact, or a range with either end or both.
type quota struct {
	name          string
	exact, lo, hi numberFlag
}

func (q quota) apply(g *pb.Group) {
	g.Count, g.MinCount, g.MaxCount = q.exact.value, q.lo.value, q.hi.value
}

// quotaFlags collects each --quota.
type quotaFlags []quota

func (f *quotaFlags) Set(text string) error {
	malformed := errors.New("want NAME=N or NAME=LO..HI, such as QB=1 or RB=2..3, with one flag for each group")
	at := strings.LastIndexByte(text, '=') // a name may hold one too
	if at < 0 {
		return malformed
	}
	q := quota{name: strings.TrimSpace(text[:at])}
	lo, hi, isRange := strings.Cut(text[at+1:], "..")
	switch {
	case !isRange && q.exact.Set(lo) != nil,
		isRange && (lo+hi == "" || strings.HasPrefix(hi, ".")), // 1...5 could be 1 to 5, or to .5
		isRange && lo != "" && q.lo.Set(lo) != nil,
		isRange && hi != "" && q.hi.Set(hi) != nil:
		return malformed
	case lo != "" && hi != "" && *q.lo.value > *q.hi.value:
		return fmt.Errorf("%s is above %s", lo, hi)
	case slices.ContainsFunc(*f, func(other quota) bool { return other.name == q.name }):
		return errors.New("that group has a quota already")
	}
	*f = append(*f, q)
	return nil
}

func (*quotaFlags) String() string { return "" }
func (*quotaFlags) Type() string   { return "NAME=N" }

// apply replaces the counts of the groups that the quotas name.
func (f quotaFlags) apply(groups []*pb.Group) error {
	if len(f) > 0 && len(groups) == 0 {
		return usageErrorf("--quota needs groups: a table's --group column, or the groups of Problem JSON")
	}
	names := make([]string, len(groups))
	for g := range groups {
		names[g] = groups[g].GetName()
	}
	named := make([]bool, len(groups))
	var fallback *quota
	for _, q := range f {
		switch found := input.Match(q.name, names); {
		case len(found) == 0 && q.name == everyOtherGroup:
			fallback = &q
		case len(found) == 0:
			return fmt.Errorf("--quota: there is no group %q%s; the groups are %s", q.name, input.Suggest(q.name, names), input.QuoteList(names))
		case len(found) > 1:
			return fmt.Errorf("--quota: %q could be any of %d groups", q.name, len(found))
		case named[found[0]]:
			return usageErrorf("--quota: group %q has two quotas", names[found[0]])
		default:
			q.apply(groups[found[0]])
			named[found[0]] = true
		}
	}
	if err := checkLookalikes(groups, named); err != nil {
		return err
	}
	for g := range groups {
		if fallback != nil && !named[g] {
			fallback.apply(groups[g])
		}
	}
	return nil
}

// checkLookalikes keeps the items of "qb" from slipping past a quota on "QB".
func checkLookalikes(groups []*pb.Group, named []bool) error {
	withQuota := map[string]string{}
	for g, group := range groups {
		if named[g] {
			withQuota[input.Look(group.GetName())] = group.GetName()
		}
	}
	if len(withQuota) == 0 {
		return nil
	}
	for g, group := range groups {
		free := !named[g] && group.Count == nil && group.MinCount == nil && group.MaxCount == nil
		if twin, ok := withQuota[input.Look(group.GetName())]; ok && free {
			return fmt.Errorf("--quota: group %q has a quota, but %q looks like it and has none: spell them the same, or add --quota %q",
				twin, group.GetName(), group.GetName()+"=0..")
		}
	}
	return nil
}
