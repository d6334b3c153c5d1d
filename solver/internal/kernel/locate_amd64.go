//go:build !purego

package kernel

func (f *Fence) filter(sites []Site) (notLeft, right uint64) {
	if len(sites) < 4 || !Vector() {
		return f.filterPlain(sites)
	}
	return fenceAVX2(&sites[0], len(sites), f)
}

// fenceAVX2 is Fence.filterPlain for 4 to 64 sites.
//
//go:noescape
func fenceAVX2(sites *Site, n int, fence *Fence) (notLeft, right uint64)

func (r *Rays) include(sites []Site) uint64 {
	if len(sites) < 4 || !Vector() {
		return r.includePlain(sites)
	}
	return raysAVX2(&sites[0], len(sites), r)
}

// raysAVX2 is Rays.includePlain for 4 to 64 sites.
//
//go:noescape
func raysAVX2(sites *Site, n int, rays *Rays) uint64
