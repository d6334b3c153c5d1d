package solver

// checkConstraints is the part of Validate that is about constraints.
func (p *Problem) checkConstraints() error { return nil }

// verifyConstrained is Verify for a valid problem with constraints.
func verifyConstrained(*Problem, *Solution) error {
	return fieldError("constraints", "are not checked")
}
