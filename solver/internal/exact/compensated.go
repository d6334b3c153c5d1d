package exact

// Compensated is a running total with about twice the precision of a double. It
// is cheaper than a Sum where no large term is taken out again. The zero value is 0.
type Compensated struct{ hi, lo float64 }

// Add adds x.
func (c *Compensated) Add(x float64) { *c = c.With(x) }

// With returns c with x added. Unlike Add, it lets a total stay in registers.
func (c Compensated) With(x float64) Compensated {
	hi, lost := twoSum(c.hi, x)
	return Compensated{hi, c.lo + lost}
}

// Value returns the total.
func (c Compensated) Value() float64 { return c.hi + c.lo }
