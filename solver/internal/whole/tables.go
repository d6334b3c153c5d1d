package whole

import "unsafe"

// A state is a choice among the pieces that a frontier has decided.
type state struct {
	weight, value float64
	history
}

// A history says which pieces a state has taken: the latest as bits, and those
// before through a link into the frontier's trail.
type history struct{ taken, link uint32 }

// historyBits is the number of pieces that one history holds.
const historyBits = 32

// counts are the amounts that a state has taken: overall, and in the group that
// is partly decided. One that cannot break its limit stays 0.
type counts struct{ total, group float64 }

func (c counts) less(d counts) bool {
	return c.total < d.total || c.total == d.total && c.group < d.group
}

// A bucket is a run of states with equal counts. None of them dominates another:
// they rise in both weight and value.
type bucket struct {
	counts
	start, end int
}

// A table holds states in buckets, in the order of their counts.
type table struct {
	states  []state
	buckets []bucket
}

// tables is the memory that grows with a search. It is reused from core to core.
type tables struct {
	sides [2]side
	spare table
	bytes int64
}

type side struct {
	table
	trail []history
}

// reserve makes room for n elements in *list, unless that would pass a limit.
func reserve[T any](s *search, list *[]T, n int) error {
	if n <= cap(*list) {
		return nil
	}
	var element T
	size := int64(unsafe.Sizeof(element))
	// The old list counts too: it lives until the new one is filled.
	most := min((s.limits.Memory-s.tables.bytes)/size, 1<<31-1)
	if int64(n) > most {
		return ErrMemory
	}
	n = int(min(max(int64(n)*3/2, 64), (int64(n)+most)/2))
	s.tables.bytes += int64(n-cap(*list)) * size
	*list = append(make([]T, 0, n), *list...)
	return nil
}
