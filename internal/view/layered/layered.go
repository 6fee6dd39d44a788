// Package layered draws a directed graph from the top down, after Sugiyama, Tagawa and
// Toda, "Methods for Visual Understanding of Hierarchical System Structures":
//
//	layered.go  puts each node in a row, and a bend in each row that an edge passes
//	order.go    orders the rows, so that few edges cross
//	place.go    moves each node near its neighbours, so that edges are short and straight
//	route.go    draws the edges as curves, and finds room for their labels
//
// Each phase has a budget, so a large graph gets a worse drawing and not a long wait.
// The same graph always gets the same drawing.
package layered

import "slices"

// A Point has Y growing downwards.
type Point struct{ X, Y float64 }

// A Size is that of a node or a label.
type Size struct{ Width, Height float64 }

// A Box is a rectangle in its place.
type Box struct {
	Centre Point
	Size
}

// An Edge joins two nodes, by their numbers. A node has at most one edge to itself.
type Edge struct {
	From, To int
	Label    Size
}

// A Route is how an edge is drawn.
type Route struct {
	Curve []Point // its start, and then three points for each cubic Bézier segment
	Label Box
}

// A Drawing has a box for each node and a route for each edge, between the origin and its size.
type Drawing struct {
	Size
	Boxes  []Box
	Routes []Route
}

// A vertex is a node, or a bend of an edge.
type vertex struct {
	row, index int
	near       [2][]*vertex // its neighbours in the rows above and below
	isBend     bool
	x, width   float64
	loop       float64 // the room on its right for an edge to itself
	key        float64 // by which it is being sorted
}

// The two sides of a row.
const above, below = 0, 1

// Layers are a graph whose nodes have their rows, and their order in those.
type Layers struct {
	edges  []Edge
	nodes  []*vertex
	rows   [][]*vertex
	chains [][]*vertex // what each edge goes through, from the top down
	size   int         // the vertices and their links
}

// mostBends bounds the bends. An edge that gets none may pass behind a node.
const mostBends = 30_000

// New returns the layers of a graph in which node 0 reaches all. That node is at the top.
func New(nodes int, edges []Edge) *Layers {
	l := &Layers{edges: edges, chains: make([][]*vertex, len(edges))}
	for _, row := range rank(nodes, edges) {
		l.nodes = append(l.nodes, l.add(row, false))
	}
	bends := 0
	for i, e := range edges {
		top, bottom := l.nodes[e.From], l.nodes[e.To]
		if top.row > bottom.row {
			top, bottom = bottom, top
		}
		chain := []*vertex{top}
		if passed := bottom.row - top.row - 1; passed >= 0 && bends+passed <= mostBends {
			for row := top.row + 1; row < bottom.row; row++ {
				chain = append(chain, l.add(row, true))
			}
			bends += passed
			l.link(append(chain, bottom))
		}
		l.chains[i] = append(chain, bottom)
	}
	l.order()
	return l
}

func (l *Layers) add(row int, isBend bool) *vertex {
	for len(l.rows) <= row {
		l.rows = append(l.rows, nil)
	}
	v := &vertex{row: row, index: len(l.rows[row]), isBend: isBend}
	l.rows[row], l.size = append(l.rows[row], v), l.size+1
	return v
}

func (l *Layers) link(chain []*vertex) {
	for i, v := range chain[1:] {
		u := chain[i]
		u.near[below], v.near[above], l.size = append(u.near[below], v), append(v.near[above], u), l.size+1
	}
}

// rounds returns how often a phase may go over the graph, if it would like to this often.
func (l *Layers) rounds(wanted int) int {
	const budget = 500_000
	return min(max(budget/l.size, 2), wanted)
}

// Breadths returns, for each node, how many nodes are in its row.
func (l *Layers) Breadths() []int {
	counts, breadths := make([]int, len(l.rows)), make([]int, len(l.nodes))
	for _, v := range l.nodes {
		counts[v.row]++
	}
	for i, v := range l.nodes {
		breadths[i] = counts[v.row]
	}
	return breadths
}

// rank returns the row of each node: the length of the longest path to it, with the
// edges that close cycles left out. Those run upwards.
func rank(nodes int, edges []Edge) []int {
	targets := make([][]int, nodes)
	for _, e := range edges {
		targets[e.From] = append(targets[e.From], e.To)
	}
	rows, done := make([]int, nodes), make([]bool, nodes)
	for _, from := range slices.Backward(postorder(targets)) {
		done[from] = true
		for _, to := range targets[from] {
			if !done[to] {
				rows[to] = max(rows[to], rows[from]+1)
			}
		}
	}
	return rows
}

// postorder returns the nodes as a depth-first search from node 0 leaves them.
func postorder(targets [][]int) (order []int) {
	seen, next := make([]bool, len(targets)), make([]int, len(targets))
	seen[0] = true
	for path := []int{0}; len(path) > 0; {
		from := path[len(path)-1]
		if next[from] == len(targets[from]) {
			order, path = append(order, from), path[:len(path)-1]
			continue
		}
		if to := targets[from][next[from]]; !seen[to] {
			seen[to], path = true, append(path, to)
		}
		next[from]++
	}
	return order
}

// OnCycle reports for each node whether it reaches itself, given the targets of each. Node 0
// reaches all. This is Kosaraju's search for strongly connected components.
func OnCycle(targets [][]int) []bool {
	sources := make([][]int, len(targets))
	for from := range targets {
		for _, to := range targets[from] {
			sources[to] = append(sources[to], from)
		}
	}
	onCycle, seen := make([]bool, len(targets)), make([]bool, len(targets))
	var component []int
	for _, root := range slices.Backward(postorder(targets)) {
		if seen[root] {
			continue
		}
		seen[root], component = true, append(component[:0], root)
		for i := 0; i < len(component); i++ {
			for _, from := range sources[component[i]] {
				if !seen[from] {
					seen[from], component = true, append(component, from)
				}
			}
		}
		for _, node := range component {
			onCycle[node] = len(component) > 1 || slices.Contains(targets[node], node)
		}
	}
	return onCycle
}
