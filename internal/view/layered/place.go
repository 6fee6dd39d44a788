package layered

import (
	"math"
	"slices"
)

// The distances of a drawing, in pixels.
const (
	nodeGap           = 22.0
	bendGap           = 14.0
	leastGap, mostGap = 52.0, 130.0 // between rows
	loopReach         = 30.0
)

// A band is the top and the bottom of a row. All its nodes have that height, so an edge
// between two rows meets no other node.
type band struct{ top, bottom float64 }

// Draw returns the drawing for nodes of at least these sizes.
func (l *Layers) Draw(sizes []Size) *Drawing {
	heights := make([]float64, len(l.rows))
	for i, v := range l.nodes {
		v.width, heights[v.row] = sizes[i].Width, max(heights[v.row], sizes[i].Height)
	}
	for _, e := range l.edges {
		if e.From == e.To {
			l.nodes[e.From].loop = loopReach + e.Label.Width
		}
	}
	l.place()
	bands := l.bands(heights)
	d := &Drawing{Routes: l.route(bands)}
	for _, v := range l.nodes {
		d.Boxes = append(d.Boxes, Box{Point{v.x, bands[v.row].top + heights[v.row]/2}, Size{v.width, heights[v.row]}})
	}
	d.frame()
	return d
}

// place gives each vertex its x. In turn, each row goes where the squares of its links'
// slants are least, with the other rows held still.
func (l *Layers) place() {
	var items []item
	for round := range l.rounds(300) {
		rows := slices.All(l.rows)
		if round%2 == 1 {
			rows = slices.Backward(l.rows)
		}
		for _, row := range rows {
			items = items[:0]
			for i, v := range row {
				items = append(items, v.pull())
				if i > 0 {
					items[i].gap = distance(row[i-1], v)
				}
			}
			for i, x := range spread(items) {
				row[i].x = x
			}
		}
	}
}

// pull returns where a vertex's neighbours want it. The bends of an edge pull hardest on
// each other, to keep it straight, and least on nodes, to keep those in line.
func (v *vertex) pull() item {
	const inertia = 0.001
	sum, total := inertia*v.x, inertia
	for _, near := range v.near {
		for _, u := range near {
			weight := 1.0
			if u.isBend && v.isBend {
				weight = 4
			} else if u.isBend || v.isBend {
				weight = 0.25
			}
			sum, total = sum+weight*u.x, total+weight
		}
	}
	return item{wanted: sum / total, weight: total}
}

// distance returns the least between the centres of two vertices that stand side by side.
func distance(left, right *vertex) float64 {
	gap := nodeGap
	if left.isBend && right.isBend {
		gap = bendGap
	}
	return left.width/2 + left.loop + gap + right.width/2
}

// An item wants a place on a line, at least some gap after the item before it.
type item struct{ wanted, weight, gap float64 }

// spread returns the places with the least weighted square error, by pooling adjacent
// violators: items that would be too close move as one block.
func spread(items []item) []float64 {
	type block struct {
		first       int
		sum, weight float64
	}
	var blocks []block
	places, offset := make([]float64, len(items)), 0.0
	for i, it := range items {
		offset += it.gap
		places[i] = offset
		b := block{i, (it.wanted - offset) * it.weight, it.weight}
		for len(blocks) > 0 {
			last := blocks[len(blocks)-1]
			if last.sum/last.weight <= b.sum/b.weight {
				break
			}
			b, blocks = block{last.first, last.sum + b.sum, last.weight + b.weight}, blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	end := len(items)
	for _, b := range slices.Backward(blocks) {
		for i := b.first; i < end; i++ {
			places[i] += b.sum / b.weight
		}
		end = b.first
	}
	return places
}

// bands stacks the rows. Two are further apart the more their links run sideways.
func (l *Layers) bands(heights []float64) []band {
	bands, top := make([]band, len(l.rows)), 0.0
	for r, row := range l.rows {
		sideways := 0.0
		for _, u := range row {
			for _, v := range u.near[below] {
				sideways += math.Abs(u.x - v.x)
			}
		}
		bands[r] = band{top, top + heights[r]}
		top += heights[r] + min(max(1.5*math.Sqrt(sideways), leastGap), mostGap)
	}
	return bands
}

// frame moves the drawing to the origin, and gives it its size.
func (d *Drawing) frame() {
	var points []*Point
	left, right := math.Inf(1), math.Inf(-1)
	include := func(p *Point, size Size) {
		left, right = min(left, p.X-size.Width/2), max(right, p.X+size.Width/2)
		points, d.Height = append(points, p), max(d.Height, p.Y+size.Height/2)
	}
	for i := range d.Boxes {
		include(&d.Boxes[i].Centre, d.Boxes[i].Size)
	}
	for i := range d.Routes {
		route := &d.Routes[i]
		include(&route.Label.Centre, route.Label.Size)
		for j := range route.Curve {
			include(&route.Curve[j], Size{})
		}
	}
	for _, p := range points {
		p.X -= left
	}
	d.Width = right - left
}
