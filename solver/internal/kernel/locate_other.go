//go:build !amd64 || purego

package kernel

func (f *Fence) filter(sites []Site) (notLeft, right uint64) { return f.filterPlain(sites) }

func (r *Rays) include(sites []Site) uint64 { return r.includePlain(sites) }
