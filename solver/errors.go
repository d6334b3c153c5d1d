package solver

import "fmt"

// InputError reports a malformed problem, or an option that does not suit it.
type InputError struct {
	Field  string // the field's name in the schema, such as "upper_bounds"
	Index  int    // the position in a list field, or -1
	Reason string
}

func (e *InputError) Error() string {
	if e.Index < 0 {
		return fmt.Sprintf("%s: %s", e.Field, e.Reason)
	}
	return fmt.Sprintf("%s[%d]: %s", e.Field, e.Index, e.Reason)
}

func fieldError(field, format string, args ...any) error {
	return itemError(field, -1, format, args...)
}

func itemError(field string, index int, format string, args ...any) error {
	return &InputError{Field: field, Index: index, Reason: fmt.Sprintf(format, args...)}
}
