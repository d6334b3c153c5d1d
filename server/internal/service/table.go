package service

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"

	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

const (
	// maxFileBytes bounds a file, and a workbook unpacked.
	maxFileBytes = 128 << 20
	// bytesPerFileByte is the memory charged for reading. The shortest row has
	// four bytes, and takes about 64 once read and encoded.
	bytesPerFileByte = 16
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
)

// Tables serves TableService within the limits of a Solver.
type Tables struct {
	pb.UnimplementedTableServiceServer
	Solver *Solver
}

// ReadTable implements pb.TableServiceServer.
func (t *Tables) ReadTable(ctx context.Context, req *pb.ReadTableRequest) (*pb.ReadTableResponse, error) {
	ctx, call, end := t.Solver.begin(ctx, limits.Solving)
	defer end()
	selection, err := selectionOf(req)
	if err != nil {
		return nil, toStatus(ctx, err)
	}
	// In a saved Problem, of any encoding, each brace may open a group.
	work := limits.Work{Extra: bytesPerFileByte * readSize(req.GetContent()), Groups: bytes.Count(req.GetContent(), []byte("{"))}
	if err := call.Reserve(ctx, work); err != nil {
		return nil, err
	}

	res := new(pb.ReadTableResponse)
	if err := readFile(ctx, req, selection, res); err != nil {
		fault, ok := errors.AsType[*input.Error](err)
		if !ok {
			return nil, toStatus(ctx, err)
		}
		res.Sheet, res.Fault = fault.Sheet, &pb.TableFault{Message: fault.Error(), Field: remedyFields[fault.Remedy]}
		if fault.Remedy == input.ChooseColumn {
			res.Fault.Field = fault.Role + "_column"
		}
	}
	call.Items = len(res.GetProblem().GetValues())
	if err := t.Solver.Guard.CheckList("values", call.Items); err != nil {
		return nil, err
	}
	return res, nil
}

func selectionOf(req *pb.ReadTableRequest) (input.Selection, error) {
	decimal, ok := decimalMarks[req.GetDecimalMark()]
	if !ok {
		return input.Selection{}, &solver.InputError{Field: "decimal_mark", Index: -1, Reason: "is not a known choice"}
	}
	totals, ok := totalRows[req.GetTotalRows()]
	if !ok {
		return input.Selection{}, &solver.InputError{Field: "total_rows", Index: -1, Reason: "is not a known choice"}
	}
	return input.Selection{
		Sheet: req.GetSheet(), Value: req.GetValueColumn(), Weight: req.GetWeightColumn(),
		Name: req.GetNameColumn(), Upper: req.GetUpperColumn(), Group: req.GetGroupColumn(),
		Decimal: decimal, SkipIncomplete: req.GetSkipIncomplete(), Totals: totals,
	}, nil
}

// readSize returns the bytes that reading will go through: a workbook counts unpacked.
func readSize(content []byte) int64 {
	size := uint64(len(content))
	if archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content))); err == nil {
		for _, part := range archive.File {
			size += min(part.UncompressedSize64, maxFileBytes)
		}
	}
	return int64(min(size, maxFileBytes))
}

// readFile fills in res as far as it gets, so that a fault comes with the columns to choose from.
func readFile(ctx context.Context, req *pb.ReadTableRequest, selection input.Selection, res *pb.ReadTableResponse) error {
	file, err := input.Open(ctx, req.GetContent(), input.Options{MaxBytes: maxFileBytes, Encoding: req.GetEncoding()})
	if err != nil {
		return err
	}
	defer file.Close()
	if file.IsProblem() {
		if note := file.EncodingNote(); note != "" {
			res.Notes = []string{note}
		}
		res.Problem, err = readProblem(file)
		return err
	}

	sheets, err := file.Sheets(ctx)
	if err != nil {
		return err
	}
	for _, sheet := range sheets {
		res.Sheets = append(res.Sheets, sheetToProto(sheet))
	}
	table, err := file.Table(ctx, selection)
	if err != nil {
		return err
	}
	res.Problem, res.Sheet, res.Notes = tableToProto(table), table.Sheet, table.Notes
	return nil
}

// readProblem returns a saved Problem unchanged, if it lacks at most a budget and a count.
func readProblem(file *input.File) (*pb.Problem, error) {
	saved, err := file.Problem()
	if err != nil {
		return nil, err
	}
	probe := saved
	if saved.Count == nil && saved.MinCount == nil && saved.MaxCount == nil {
		probe = proto.CloneOf(saved)
		probe.MinCount = new(float64)
	}
	p, err := wire.ProblemFromProto(probe, true)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		return nil, &input.Error{Reason: err.Error()}
	}
	return saved, nil
}

func sheetToProto(sheet input.Sheet) *pb.TableSheet {
	m := &pb.TableSheet{Name: sheet.Name}
	for _, c := range sheet.Columns {
		m.Columns = append(m.Columns, &pb.TableColumn{Reference: c.Ref(), Header: c.Header, Sample: c.Sample, Numeric: c.Numeric})
	}
	return m
}

func tableToProto(table *input.Table) *pb.Problem {
	m := &pb.Problem{Values: table.Values, Weights: table.Weights, UpperBounds: table.UpperBounds, Names: table.Names}
	for _, name := range table.Groups {
		m.Groups = append(m.Groups, &pb.Group{Name: name})
	}
	for _, g := range table.ItemGroups {
		m.ItemGroups = append(m.ItemGroups, uint32(g))
	}
	return m
}
