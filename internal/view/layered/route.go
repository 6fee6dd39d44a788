package layered

import (
	"cmp"
	"math"
	"slices"
)

// route draws each edge: upright through each row that it passes, and curved between rows.
func (l *Layers) route(bands []band) []Route {
	routes, ports, taken := make([]Route, len(l.edges)), l.ports(), grid{}
	for i, e := range l.edges {
		chain := l.chains[i]
		if e.From == e.To {
			routes[i] = loop(chain[0], bands[chain[0].row], e.Label)
			continue
		}
		curve := []Point{{ports[i][above], bands[chain[0].row].bottom}}
		for j, v := range chain[1:] {
			from, to := curve[len(curve)-1], Point{v.x, bands[v.row].top}
			if !v.isBend {
				to.X = ports[i][below]
			}
			curve = append(curve, handle(from, to, chain[j].isBend), handle(to, from, v.isBend), to)
			if end := (Point{v.x, bands[v.row].bottom}); v.isBend {
				curve = append(curve, to, end, end)
			}
		}
		if chain[0] != l.nodes[e.From] {
			slices.Reverse(curve)
		}
		routes[i] = Route{curve, taken.label(curve, e.Label)}
	}
	return routes
}

// handle returns the control point at one end of a segment. At a node the curve already
// leans towards its other end, so that edges fan out.
func handle(end, other Point, isBend bool) Point {
	lean, reach := 0.18, 0.42
	if isBend {
		lean, reach = 0, 0.65
	}
	return Point{end.X + lean*(other.X-end.X), end.Y + reach*(other.Y-end.Y)}
}

func loop(v *vertex, b band, label Size) Route {
	const opening, swing = 6, 15
	x, y := v.x+v.width/2, (b.top+b.bottom)/2
	far := x + loopReach*4/3 // a curve gets three quarters of the way to its handles
	return Route{
		[]Point{{x, y - opening}, {far, y - opening - swing}, {far, y + opening + swing}, {x, y + opening}},
		Box{Point{x + loopReach + label.Width/2 + 1, y}, label},
	}
}

// ports returns the x of the upper and the lower end of each edge. The ends on one side of
// a node keep apart, in the order of where their edges go.
func (l *Layers) ports() [][2]float64 {
	const mostApart, corner = 24, 12
	type end struct {
		edge    int
		towards float64
	}
	ports := make([][2]float64, len(l.edges))
	for side := range 2 {
		ends := map[*vertex][]end{}
		for i, chain := range l.chains {
			v, next := chain[0], chain[1]
			if side == below {
				v, next = chain[len(chain)-1], chain[len(chain)-2]
			}
			if v != next {
				ends[v] = append(ends[v], end{i, next.x})
			}
		}
		for v, ends := range ends {
			slices.SortStableFunc(ends, func(a, b end) int { return cmp.Compare(a.towards, b.towards) })
			room := max(v.width-2*corner, 0)
			gap := min(mostApart, room/float64(len(ends)))
			slack := (room - gap*float64(len(ends)-1)) / 2
			items := make([]item, len(ends))
			for i, e := range ends {
				items[i] = item{v.x + min(max((e.towards-v.x)/3, -slack), slack), 1, gap}
			}
			for i, x := range spread(items) {
				ports[ends[i].edge][side] = x
			}
		}
	}
	return ports
}

// A grid has the squares of the plane that labels cover.
type grid map[[2]int32]bool

// stops are where along a segment a label may stand, the best first.
var stops = []float64{0.45, 0.37, 0.53, 0.29, 0.61, 0.22, 0.68, 0.16, 0.75}

// label returns the first free place on a curve, or the best place if none is free.
func (g grid) label(curve []Point, size Size) Box {
	const mostSquares, mostGaps = 1 << 19, 4
	const perRow = 6 // points: a segment between two rows, and one through the second
	for i := 0; i < min(len(curve)-1, perRow*mostGaps) && size.Width > 0 && len(g) < mostSquares; i += perRow {
		for _, t := range stops {
			if box := (Box{along(curve[i:], t), size}); g.claim(box) {
				return box
			}
		}
	}
	return Box{along(curve, stops[0]), size}
}

// claim covers a box, if it is free.
func (g grid) claim(b Box) bool {
	const side = 4
	square := func(at float64) int32 { return int32(math.Floor(at / side)) }
	var squares [][2]int32
	for x := square(b.Centre.X - b.Width/2); x <= square(b.Centre.X+b.Width/2); x++ {
		for y := square(b.Centre.Y - b.Height/2); y <= square(b.Centre.Y+b.Height/2); y++ {
			if g[[2]int32{x, y}] {
				return false
			}
			squares = append(squares, [2]int32{x, y})
		}
	}
	for _, s := range squares {
		g[s] = true
	}
	return true
}

// along returns the point some fraction of the way along the first segment of a curve.
func along(curve []Point, t float64) (p Point) {
	s := 1 - t
	for i, weight := range [...]float64{s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t} {
		p.X, p.Y = p.X+weight*curve[i].X, p.Y+weight*curve[i].Y
	}
	return p
}
