package input

import "context"

// exclusions holds what Selection.Exclude matched.
type exclusions struct {
	rows   []bool // for each row of the table; nil without exclusions
	counts []int  // for each exclusion
}

// findExcluded goes through the table once for the cells that the exclusions look at.
func (t *tableReader) findExcluded(ctx context.Context) (exclusions, error) {
	if len(t.sel.Exclude) == 0 {
		return exclusions{}, nil
	}
	rows, formulas := new(rowNumbers), t.watchFormulas(t.excludeBy...)
	for i := range formulas {
		formulas[i].isName = formulas[i].column == t.column[roleName]
	}
	columns := t.newCells(t.excludeBy, t.sel, rows)
	_, err := t.eachRow(ctx, func(float64) {}, func(r *row) error {
		rows.add(r.number)
		for i, c := range t.excludeBy {
			if err := columns[i].add(r.cell(c), r.storedAt(c), t.room); err != nil {
				return err
			}
		}
		if t.suspectByLabel(r).label == fullLabel {
			return nil
		}
		return formulas.add(r)
	})
	if t.latestStart = 0; err != nil {
		return exclusions{}, err
	}
	notes, err := formulas.judge()
	if t.note(notes...); err != nil {
		return exclusions{}, err
	}
	return matchExclusions(t.sel.Exclude, columns)
}

func matchExclusions(list []Exclusion, columns []*Cells) (e exclusions, _ error) {
	for i, exclusion := range list {
		if i == 0 {
			e = exclusions{rows: make([]bool, len(columns[0].Text)), counts: make([]int, len(list))}
		}
		matched, err := exclusion.Match(columns[i])
		if err != nil {
			return e, err
		}
		for row, matches := range matched {
			if matches {
				e.rows[row] = true
				e.counts[i]++
			}
		}
	}
	return e, nil
}
