package cliflags

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// ByteSize is a flag for a number of bytes, such as 4096, 64MiB or 1.5GB.
type ByteSize int64

// byteUnits has the binary units first, from the largest.
var byteUnits = []struct {
	name string
	size int64
}{
	{"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10},
	{"GB", 1e9}, {"MB", 1e6}, {"kB", 1e3}, {"B", 1}, {"", 1},
}

// Set implements pflag.Value.
func (b *ByteSize) Set(text string) error {
	for _, unit := range byteUnits {
		digits, ok := strings.CutSuffix(strings.ToLower(text), strings.ToLower(unit.name))
		n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if n *= float64(unit.size); ok && err == nil && 1 <= n && n < math.MaxInt64 {
			*b = ByteSize(n)
			return nil
		}
	}
	return errors.New("want a size such as 4096, 64MiB or 2GiB")
}

func (b *ByteSize) String() string {
	for _, unit := range byteUnits[:3] {
		if n := int64(*b); n > 0 && n%unit.size == 0 {
			return strconv.FormatInt(n/unit.size, 10) + unit.name
		}
	}
	return strconv.FormatInt(int64(*b), 10)
}

// Type implements pflag.Value.
func (*ByteSize) Type() string { return "size" }
