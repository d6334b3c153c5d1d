package input

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// The header is sought in the head of a sheet, which has at most this many rows
// that are not blank, and about this many cells.
const (
	headRows  = 500
	headCells = 200_000
)

// rowsPerPause is how often a scan reports progress and looks at its context.
const rowsPerPause = 4096

// row is one row of a sheet. A scan reuses it.
type row struct {
	number   int // from 1
	cells    []string
	lines    string // the row as written, if it spans several lines of text
	hidden   bool
	progress float64
}

// cell returns a cell without the space around it, or "" past the row's end.
func (r *row) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return trim(r.cells[column])
}

// blank reports whether the columns from lo up to hi are empty.
func (r *row) blank(lo, hi int) bool {
	for c := lo; c < min(hi, len(r.cells)); c++ {
		if r.cell(c) != "" {
			return false
		}
	}
	return true
}

// sheet is a worksheet, or text split at one separator.
type sheet struct {
	name         string
	hidden       bool
	separator    byte // 0 in a workbook
	scan         func(visit func(*row) error) error
	storesNumber func(row, column int) bool // nil for text

	head      []row
	headErr   error // what cut the head short
	width     int
	numerical []int // positions in head of the rows with two numbers or more
	header    int   // position in head of the row that looks like the header, or -1
}

// owns puts the sheet's name in an [Error].
func (s *sheet) owns(err error) error {
	if e, ok := errors.AsType[*Error](err); ok {
		e.Sheet = s.name
	}
	return err
}

// Sheet describes a table, so that a user can choose its columns.
type Sheet struct {
	Name    string // "" unless the file is a workbook
	Columns []Column
}

// Column describes a column that is not empty.
type Column struct {
	Number  int    // from 1
	Header  string // "" if there is none
	Numeric bool   // most of its first cells are numbers
	Sample  string // its first cell that is not empty

	headerIsUnique bool
}

// Ref returns what selects c in a [Selection].
func (c Column) Ref() string {
	if _, err := strconv.Atoi(c.Header); err == nil || !c.headerIsUnique {
		return strconv.Itoa(c.Number)
	}
	return c.Header
}

// Sheets lists the sheets that are not empty. Delimited text has one.
func (f *File) Sheets(ctx context.Context) ([]Sheet, error) {
	sheets, err := f.survey(ctx)
	if err != nil {
		return nil, err
	}
	if f.book == nil {
		sheets = sheets[:1]
	}
	var out []Sheet
	for _, s := range sheets {
		if columns := s.columns(); len(columns) > 0 {
			out = append(out, Sheet{Name: s.name, Columns: columns})
		}
	}
	if len(out) == 0 {
		return nil, cmp.Or(sheets[0].headErr, error(&Error{Reason: "the file has no table"}))
	}
	return out, nil
}

// survey returns the sheets with their heads read. For text they are the ways to
// split it, the likeliest first.
func (f *File) survey(ctx context.Context) (sheets []*sheet, err error) {
	if f.book == nil {
		sheets = delimitedSheets(f.text)
	} else if sheets, err = f.book.sheets(); err != nil {
		return nil, err
	}
	for _, s := range sheets {
		if s.readHead(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		s.header = s.guessHeader()
	}
	if f.book == nil {
		slices.SortStableFunc(sheets, func(a, b *sheet) int { return slices.Compare(b.likelihood(), a.likelihood()) })
	}
	return sheets, nil
}

func (s *sheet) likelihood() []int {
	if s.header < 0 {
		return []int{len(s.numerical), 0, min(s.width, 2)}
	}
	return []int{len(s.numerical), 1, min(s.width, 2)}
}

func (s *sheet) readHead(ctx context.Context) {
	enough, cells := errors.New("enough"), 0
	err := s.scan(func(r *row) error {
		if r.blank(0, maxColumns) {
			return ctx.Err()
		}
		numbers := 0
		for c := range r.cells {
			if isNumber(r.cell(c)) {
				numbers++
			}
		}
		if numbers >= 2 {
			s.numerical = append(s.numerical, len(s.head))
		}
		s.head = append(s.head, row{number: r.number, cells: slices.Clone(r.cells)})
		s.width = max(s.width, len(r.cells))
		if cells += len(r.cells); cells > headCells || len(s.head) == headRows {
			return enough
		}
		return nil
	})
	if !errors.Is(err, enough) {
		s.headErr = err
	}
}

// guessHeader finds the header without knowing any of its names. Of the rows above
// the data, it is the first with the most words over the cells of a typical row.
func (s *sheet) guessHeader() int {
	var typical *row
	if len(s.numerical) > 0 {
		typical = &s.head[s.numerical[len(s.numerical)/2]]
	}
	best, mostWords := -1, 1
	for i := range s.head {
		var words, wordsOverNumbers, numbersOverNumbers int
		for c := range s.head[i].cells {
			cell := s.head[i].cell(c)
			if isMissing(cell) || typical != nil && typical.cell(c) == "" {
				continue
			}
			overNumber := typical == nil || isNumber(typical.cell(c))
			if !isNumber(cell) {
				if words++; overNumber {
					wordsOverNumbers++
				}
			} else if overNumber {
				numbersOverNumbers++
			}
		}
		if numbersOverNumbers >= 2 && wordsOverNumbers < 2 {
			break
		}
		if words > mostWords && (wordsOverNumbers >= 2 || wordsOverNumbers > numbersOverNumbers) {
			best, mostWords = i, words
		}
	}
	return best
}

// isMissing recognises the usual ways to write that a cell has no value.
func isMissing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "–", "—", "?", "na", "n/a", "nan", "null", "none", "tbd", "#n/a", "#div/0!", "#value!", "#ref!":
		return true
	}
	return false
}

// headers returns the cells of row i of the head, or none for -1.
func (s *sheet) headers(i int) []string {
	if i < 0 {
		return nil
	}
	names := make([]string, len(s.head[i].cells))
	for c := range names {
		names[c] = s.head[i].cell(c)
	}
	return names
}

func (s *sheet) columns() []Column {
	headers, uses := s.headers(s.header), map[string]int{}
	for _, header := range headers {
		uses[header]++
	}
	var columns []Column
	for c := range s.width {
		column, balance := Column{Number: c + 1}, 0
		if c < len(headers) && headers[c] != "" {
			column.Header, column.headerIsUnique = headers[c], uses[headers[c]] == 1
		}
		for _, r := range s.head[s.header+1:] {
			cell := r.cell(c)
			column.Sample = cmp.Or(column.Sample, cell)
			if isNumber(cell) {
				balance++
			} else if !isMissing(cell) {
				balance--
			}
		}
		if column.Numeric = balance > 0; column.Header != "" || column.Sample != "" {
			columns = append(columns, column)
		}
	}
	return columns
}
