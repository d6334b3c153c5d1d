package solver

import (
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// The default route looks at few sites for each pivot.
//
// Draw a few sites at random. Until the line meets one of them, it keeps the
// full ones above it and the empty ones below, and so it cannot reach any site
// that lies behind those: beyond their convex hulls. The sites that it can reach
// form a window, on average a fixed share of all, whatever the data. The drawn
// sites that bound the window are its guards. A window within a window is made in
// the same way, down to a size that is quick to scan for every pivot. Meeting a
// guard closes its window, and a new one is opened in the one around it.
//
// Windows are nested ranges of walk.sites around the threshold, so they need no
// memory. Every test is exact, and the draws affect only the speed.

// Set by BenchmarkTrace.
const (
	scannedSites = 48 // a window this small is not narrowed further
	drawnSites   = 24
)

type window struct {
	lo, hi int
	serial uint32
	// A site was left out although it lies on a line that the window can just
	// reach. That happens only when a guard is met, and then it is met too.
	touched bool
}

type windows struct {
	*walk
	open    []window // from all sites down to the innermost
	serial  uint32
	line    direction // of the latest turn
	met     []int
	random  generator
	outline outline
}

func walkByWindows(w *walk) error {
	ws := windows{walk: w, open: []window{{hi: len(w.sites)}}, line: vertical}
	for {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		ws.narrow()
		for ws.scan(); ws.closeGuarded(); {
			ws.scan()
		}
		if len(ws.met) == 0 {
			return nil
		}
		var err error
		if ws.line.tail, ws.line.head, err = w.turn(ws.met); err != nil {
			return err
		}
	}
}

// scan finds the sites of the innermost window that the line meets next.
func (ws *windows) scan() {
	win, pivot := &ws.open[len(ws.open)-1], ws.sites[ws.at].Point
	steepest := horizontal
	ws.met = ws.met[:0]
	for s, i, sites := fullSide, win.lo, ws.sites[:ws.at]; s >= emptySide; s, i, sites = s-2, ws.at+1, ws.sites[:win.hi] {
		for ; ; i++ {
			var onLine bool
			if i, onLine = s.nextStray(sites, i, steepest, pivot); i == len(sites) {
				break
			}
			if !onLine {
				steepest, ws.met = s.toward(pivot, sites[i].Point), append(ws.met[:0], i)
			} else if len(ws.met) > 0 {
				ws.met = append(ws.met, i)
			}
		}
	}
}

// closeGuarded closes the windows whose guards the line is about to meet. It
// reports whether the scan must be repeated in the window around them.
func (ws *windows) closeGuarded() (rescan bool) {
	for _, i := range ws.met {
		if depth := ws.depthOf(ws.sites[i].guard); depth > 0 {
			rescan = rescan || slices.ContainsFunc(ws.open[depth:], func(win window) bool { return win.touched })
			ws.open = ws.open[:depth]
		}
	}
	return rescan
}

// depthOf returns the place of the open window with a serial, or 0 if there is none.
func (ws *windows) depthOf(serial uint32) int {
	depth := len(ws.open) - 1
	for depth > 0 && ws.open[depth].serial != serial {
		depth--
	}
	return depth
}

// narrow opens windows until the innermost is small.
func (ws *windows) narrow() {
	for {
		outer := ws.open[len(ws.open)-1]
		if outer.hi-outer.lo <= scannedSites {
			return
		}
		ws.serial++
		inner := window{lo: ws.at, hi: ws.at + 1, serial: ws.serial}
		ws.outline.draw(ws.sites, outer.lo, ws.at, outer.hi, &ws.random)
		ws.outline.trace(ws.line)
		ws.admitFull(&inner, outer.lo)
		ws.admitEmpty(&inner, outer.hi)
		ws.open = append(ws.open, inner)
		if inner.hi-inner.lo == outer.hi-outer.lo {
			return // a scan makes progress in any case
		}
	}
}

// admitFull extends win down to the full sites, from place lo on, that the line can reach.
func (ws *windows) admitFull(win *window, lo int) {
	win.lo -= ws.admit(win, fullSide, &ws.outline.full, ws.sites[lo:ws.at])
}

func (ws *windows) admitEmpty(win *window, hi int) {
	win.hi += ws.admit(win, emptySide, &ws.outline.empty, ws.sites[ws.at+1:hi])
}

// admit moves the sites of one side that the line can reach to the end next to
// the threshold, and counts them.
func (ws *windows) admit(win *window, s side, h *hull, sites []site) int {
	if len(h.drawn) == 0 {
		return len(sites)
	}
	rest := sites
	for n, c := range h.corners {
		i := 0
		for {
			var onLine bool
			if i, onLine = s.nextStray(rest, i, c.direction, c.guard); i == len(rest) {
				break
			}
			if onLine && !h.isGuard(rest[i].Point) {
				win.touched = win.touched || n > 0 // the first corner is in the past
				i++
				continue
			}
			if onLine && ws.depthOf(rest[i].guard) == 0 {
				rest[i].guard = win.serial
			}
			if s == fullSide {
				last := len(rest) - 1
				rest[i], rest[last] = rest[last], rest[i]
				rest = rest[:last]
			} else {
				rest[i], rest[0] = rest[0], rest[i]
				rest = rest[1:]
			}
		}
	}
	return len(sites) - len(rest)
}

// corner is a limit of the line's freedom: it has this direction and rests on this guard.
type corner struct {
	direction
	guard exact.Point
}
