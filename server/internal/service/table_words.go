package service

import (
	"errors"
	"fmt"
	"strings"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/internal/rules"
	"github.com/knapwalk/knapwalk/solver"
)

// The limits on a request's quotas, rules, locks and exclusions.
const (
	maxEntries    = 10_000
	maxEntryBytes = 1000
)

var (
	decimalMarks = map[pb.DecimalMark]input.Decimal{
		pb.DecimalMark_DECIMAL_MARK_UNSPECIFIED: input.DecimalAuto,
		pb.DecimalMark_DECIMAL_MARK_POINT:       input.DecimalPoint,
		pb.DecimalMark_DECIMAL_MARK_COMMA:       input.DecimalComma,
	}
	totalRows = map[pb.TotalRows]input.Totals{
		pb.TotalRows_TOTAL_ROWS_UNSPECIFIED: input.TotalsRefuse,
		pb.TotalRows_TOTAL_ROWS_SKIP:        input.TotalsSkip,
		pb.TotalRows_TOTAL_ROWS_KEEP:        input.TotalsKeep,
	}
	remedyFields = map[input.Remedy]string{
		input.ChooseSheet:    "sheet",
		input.ChooseDecimal:  "decimal_mark",
		input.SkipIncomplete: "skip_incomplete",
		input.ChooseTotals:   "total_rows",
		input.ChooseEncoding: "encoding",
	}
	flagFields = map[string]string{
		"quota": "quotas", "rule": "rules", "lock": "locks", "exclude": "exclusions", "group": "group_column", "upper": "upper_column",
	}
)

// fieldOf returns the field of a ReadTableRequest that stands for a flag.
func fieldOf(flag string) string {
	if field, ok := flagFields[flag]; ok {
		return field
	}
	return strings.ReplaceAll(flag, "-", "_")
}

func sayField(flag, value string) string {
	if value == "" {
		return fieldOf(flag)
	}
	return fmt.Sprintf("%q in %s", value, fieldOf(flag))
}

func badField(field string, index int, format string, args ...any) error {
	return &solver.InputError{Field: field, Index: index, Reason: fmt.Sprintf(format, args...)}
}

func specOf(req *pb.ReadTableRequest) (rules.Spec, error) {
	decimal, ok := decimalMarks[req.GetDecimalMark()]
	if !ok {
		return rules.Spec{}, badField("decimal_mark", -1, "is not a known choice")
	}
	totals, ok := totalRows[req.GetTotalRows()]
	if !ok {
		return rules.Spec{}, badField("total_rows", -1, "is not a known choice")
	}
	return rules.Spec{
		Selection: input.Selection{
			Sheet: req.GetSheet(), Value: req.GetValueColumn(), Weight: req.GetWeightColumn(),
			Name: req.GetNameColumn(), Upper: req.GetUpperColumn(), Group: req.GetGroupColumn(),
			Decimal: decimal, SkipIncomplete: req.GetSkipIncomplete(), Totals: totals,
		},
		Quotas: req.GetQuotas(), Rules: req.GetRules(), Locks: req.GetLocks(), Exclusions: req.GetExclusions(),
		Separator: req.GetGroupSeparator(), MaxEach: req.MaxEach, Say: sayField,
	}, checkEntries(req)
}

func checkEntries(req *pb.ReadTableRequest) error {
	count := 0
	for i, list := range [][]string{req.GetQuotas(), req.GetRules(), req.GetLocks(), req.GetExclusions()} {
		field := [...]string{"quotas", "rules", "locks", "exclusions"}[i]
		if count += len(list); count > maxEntries {
			return badField(field, -1, "the request has more than %d quotas, rules, locks and exclusions", maxEntries)
		}
		for at, entry := range list {
			if len(entry) > maxEntryBytes {
				return badField(field, at, "is longer than %d bytes", maxEntryBytes)
			}
		}
	}
	if len(req.GetGroupSeparator()) > maxEntryBytes {
		return badField("group_separator", -1, "is longer than %d bytes", maxEntryBytes)
	}
	return nil
}

// faultOf returns nil unless err is about the file or the words for it. It names the sheet in res.
func faultOf(err error, res *pb.ReadTableResponse) *pb.TableFault {
	if m, ok := errors.AsType[*rules.Mistake](err); ok {
		fault := &pb.TableFault{Message: fieldOf(m.Flag) + ": " + m.Reason, Field: fieldOf(m.Flag)}
		if m.Index >= 0 {
			fault.Message, fault.Index, fault.Before, fault.Word = m.Reason, new(uint32(m.Index)), &m.Before, &m.Word
		}
		return fault
	}
	e, ok := errors.AsType[*input.Error](err)
	if !ok {
		return nil
	}
	if res.Sheet = e.Sheet; e.Remedy == input.ChooseColumn {
		return &pb.TableFault{Message: e.Error(), Field: e.Role + "_column"}
	}
	return &pb.TableFault{Message: e.Error(), Field: remedyFields[e.Remedy]}
}
