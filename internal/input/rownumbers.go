package input

import (
	"fmt"
	"strconv"
	"strings"
)

// rowNumbers holds the number in the file of each row that was kept. While they
// follow one another, as in most large files, it needs no list.
type rowNumbers struct {
	first, count int
	list         []int32 // counted from first
}

func (n *rowNumbers) at(i int) int {
	if n.list == nil {
		return n.first + i
	}
	return n.first + int(n.list[i])
}

func (n *rowNumbers) add(number int) {
	if n.count == 0 {
		n.first = number
	}
	if n.list != nil || number != n.first+n.count {
		n.spellOut()
		n.list = append(n.list, int32(number-n.first))
	}
	n.count++
}

// remove drops the marked rows.
func (n *rowNumbers) remove(drop []bool) {
	n.spellOut()
	n.list = without(n.list, drop)
	n.count = len(n.list)
}

func (n *rowNumbers) spellOut() {
	if n.list == nil {
		n.list = make([]int32, n.count)
		for i := range n.list {
			n.list[i] = int32(i)
		}
	}
}

// rowTally counts rows for a note and keeps the numbers of the first few.
type rowTally struct {
	count int
	first []string
}

func (t *rowTally) add(row int) {
	if t.count++; t.count <= 5 {
		t.first = append(t.first, strconv.Itoa(row))
	}
}

// describe gives, for instance, "2 incomplete rows (rows 4, 9)".
func (t *rowTally) describe(kind string) string {
	rows := strings.Join(t.first, ", ")
	if t.count == 1 {
		return fmt.Sprintf("1 %s row (row %s)", kind, rows)
	}
	if t.count > len(t.first) {
		rows += ", …"
	}
	return fmt.Sprintf("%d %s rows (rows %s)", t.count, kind, rows)
}
