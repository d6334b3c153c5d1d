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
