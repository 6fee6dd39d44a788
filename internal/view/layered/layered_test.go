package layered

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// tangle returns a graph in which node 0 reaches all, with loops and cycles.
func tangle(random *rand.Rand, nodes int) (edges []Edge, sizes []Size, targets [][]int) {
	targets = make([][]int, nodes)
	join := func(from, to int) {
		if !slices.Contains(targets[from], to) {
			edges, targets[from] = append(edges, Edge{from, to, Size{14, 16}}), append(targets[from], to)
		}
	}
	for i := range nodes {
		if sizes = append(sizes, Size{40 + 200*random.Float64(), 30 + 60*random.Float64()}); i > 0 {
			join(random.IntN(i), i)
		}
	}
	for range nodes / 2 {
		join(random.IntN(nodes), random.IntN(nodes))
	}
	return edges, sizes, targets
}

// overlap returns how deep two boxes are in each other. It is 0 if they touch.
func overlap(a, b Box) float64 {
	return min((a.Width+b.Width)/2-math.Abs(a.Centre.X-b.Centre.X), (a.Height+b.Height)/2-math.Abs(a.Centre.Y-b.Centre.Y))
}

func TestNothingRunsOverANode(t *testing.T) {
	const slack = 0.01
	for nodes := 1; nodes < 30; nodes++ {
		edges, sizes, _ := tangle(rand.New(rand.NewPCG(1, uint64(nodes))), nodes)
		d := New(nodes, edges).Draw(sizes)
		boxes := slices.Clone(d.Boxes)
		for i, route := range d.Routes {
			curve := route.Curve
			from, to := overlap(Box{Centre: curve[0]}, d.Boxes[edges[i].From]), overlap(Box{Centre: curve[len(curve)-1]}, d.Boxes[edges[i].To])
			if math.Abs(from) > slack || math.Abs(to) > slack {
				t.Errorf("of %d nodes, the edge %v does not join its ends", nodes, edges[i])
			}
			for ; len(curve) > 1; curve = curve[3:] {
				for _, stop := range stops {
					if slices.ContainsFunc(d.Boxes, func(b Box) bool { return overlap(b, Box{Centre: along(curve, stop)}) > slack }) {
						t.Errorf("of %d nodes, the edge %v runs over one", nodes, edges[i])
					}
				}
			}
			boxes = append(boxes, route.Label)
		}
		for i, a := range boxes {
			if slices.ContainsFunc(boxes[:i], func(b Box) bool { return overlap(a, b) > slack }) {
				t.Errorf("of %d nodes, the box %d lies on another", nodes, i)
			}
		}
	}
}

func TestOrderUndoesCrossings(t *testing.T) {
	edges := []Edge{{From: 0, To: 1}, {From: 0, To: 2}, {From: 0, To: 3}, {From: 1, To: 5}, {From: 3, To: 5}, {From: 2, To: 4}}
	if n := New(6, edges).crossings(); n != 0 {
		t.Errorf("%d edges cross", n)
	}
	edges = append(edges, Edge{From: 1, To: 4}, Edge{From: 2, To: 5})
	if n := New(6, edges).crossings(); n != 1 {
		t.Errorf("%d edges cross, and one must", n)
	}
}

func TestOnCycle(t *testing.T) {
	for nodes := 1; nodes < 40; nodes++ {
		_, _, targets := tangle(rand.New(rand.NewPCG(2, uint64(nodes))), nodes)
		for node, got := range OnCycle(targets) {
			reached := slices.Clone(targets[node])
			for i := 0; i < len(reached); i++ {
				for _, to := range targets[reached[i]] {
					if !slices.Contains(reached, to) {
						reached = append(reached, to)
					}
				}
			}
			if got != slices.Contains(reached, node) {
				t.Errorf("in %v, %d is on a cycle: %v", targets, node, got)
			}
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, nodes := range []int{50, 1000, 20_000} {
		b.Run(fmt.Sprint(nodes, " nodes"), func(b *testing.B) {
			edges, sizes, _ := tangle(rand.New(rand.NewPCG(3, 3)), nodes)
			for b.Loop() {
				New(nodes, edges).Draw(sizes)
			}
		})
	}
}
