package selection

import "math/bits"

// Generator is a fixed pseudo-random sequence, so that every run does the same work.
type Generator uint64

// Below returns a number from 0 to n−1.
func (g *Generator) Below(n int) int {
	*g += 0x9e3779b97f4a7c15
	k, _ := bits.Mul64(Mix(uint64(*g), uint64(*g)^0xd1b54a32d192ed03), uint64(n))
	return int(k)
}

// Mix hashes two words.
func Mix(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	return hi ^ lo
}
