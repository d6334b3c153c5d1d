package proof

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// Choices checks a list of the best choices of whole items, one after another.
type Choices struct {
	problem  *Problem
	rows     []Row
	seen     map[string]bool
	unproven bool    // an earlier choice is
	worst    float64 // the objective of the last proven choice, to be maximised, with room for rounding
}

// NewChoices starts an empty list.
func NewChoices(p *Problem, rows []Row) *Choices {
	return &Choices{problem: p, rows: rows, seen: map[string]bool{}, worst: math.Inf(1)}
}

// Add checks s as [Whole] does, and that it meets the rows, is new, and does not belie those said to be proven.
func (c *Choices) Add(s *Claim, optimal bool) error {
	if err := Whole(c.problem, s, optimal); err != nil {
		return err
	}
	if err := RowsHold(c.rows, s.Amounts); err != nil {
		return err
	}
	var key []byte
	gross, last, value := 0.0, 0, s.Objective
	for j, x := range s.Amounts {
		if x != 0 {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(j-last)), uint64(x))
			gross, last = gross+math.Abs(c.problem.Values[j]*x), j
		}
	}
	if c.problem.Minimize {
		value = -value
	}
	switch {
	case c.seen[string(key)]:
		return errors.New("it is listed twice")
	case optimal && c.unproven:
		return errors.New("it is said to be proven, after one that is not")
	case value-gapTolerance*gross > c.worst:
		return fmt.Errorf("its objective %v is better than that of a proven choice before it", s.Objective)
	case optimal:
		c.worst = value + gapTolerance*gross
	}
	c.seen[string(key)], c.unproven = true, !optimal
	return nil
}
