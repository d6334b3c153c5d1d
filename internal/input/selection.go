package input

// Selection says which part of a file holds the items. A column goes by its
// header, in any case and spacing, or by its number from 1.
type Selection struct {
	Sheet          string // name or number; "" finds the sheet that has the columns
	Value, Weight  string // "" means the columns "value" and "weight"
	OptionalWeight bool   // the column "weight" may be absent
	NoWeight       bool   // the column "weight" is not read, unless Weight names it
	Name           string // "" means the column "name", if there is one
	Upper, Group   string // "" means none
	Decimal        Decimal
	SkipIncomplete bool // leave out rows that lack a number, which is otherwise an error, or a group
	Totals         Totals
	SkipNames      bool // [File.Pieces] need not read the names of a Parquet file, nor see totals rows by them

	Numbers []string // further columns, judged like the values
	Texts   []string // further columns, as they are written; "" means the names
	Exclude []Exclusion
}

// Exclusion leaves rows out by one of their cells, before the others are judged.
type Exclusion struct {
	Column string                       // "" means the names
	Match  func(*Cells) ([]bool, error) // gets the cells of all rows, and marks those to leave out
}

// Table holds the items of a sheet. A list is nil if its column was not chosen.
type Table struct {
	Sheet                        string
	Columns                      map[string]Column // the number and header of those chosen, by [Error.Role]
	Values, Weights, UpperBounds []float64
	Names                        []string
	Groups                       []string    // each label once, in order of appearance; "" is that of empty cells
	ItemGroups                   []int       // positions in Groups
	ExcludedGroups               []string    // the labels of the excluded rows, each once
	Numbers                      [][]float64 // for each of Selection.Numbers
	Texts                        []*Cells    // for each of Selection.Texts
	Excluded                     []int       // how many rows each of Selection.Exclude matched
	Notes                        []string    // what was left out or inferred; show them to the user

	rows rowNumbers
}

// Row returns the number of an item's row, as an [Error] would give it.
func (t *Table) Row(item int) int { return t.rows.at(item) }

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
