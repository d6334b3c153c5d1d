package input

import (
	"context"

	"golang.org/x/text/unicode/norm"
)

// findExcluded goes through the table once for the cells that the exclusions
// look at. It marks the rows that any of them matches, and counts those of each.
func (p *placement) findExcluded(ctx context.Context, sel Selection) (excluded []bool, counts []int, _ error) {
	if len(sel.Exclude) == 0 {
		return nil, nil, nil
	}
	rows := new(rowNumbers)
	columns := p.newCells(p.excludeBy, sel, rows)
	err := p.eachRow(ctx, func(float64) {}, func(r *row) error {
		rows.add(r.number)
		for i, c := range p.excludeBy {
			columns[i].Text = append(columns[i].Text, norm.NFC.String(r.cell(c)))
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	excluded, counts = make([]bool, rows.count), make([]int, len(columns))
	for i, exclusion := range sel.Exclude {
		matched, err := exclusion.Match(columns[i])
		if err != nil {
			return nil, nil, err
		}
		for row, matches := range matched {
			if matches {
				excluded[row] = true
				counts[i]++
			}
		}
	}
	return excluded, counts, nil
}

func (p *placement) newCells(columns []int, sel Selection, rows *rowNumbers) (cells []*Cells) {
	for _, c := range columns {
		cells = append(cells, &Cells{Header: p.headerOf(c), blank: p.newNumberColumn(c, sel), sheet: p.sheet, rows: rows})
	}
	return cells
}
