package layered

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// order sweeps down and up, and keeps the order with the fewest crossings. Sweeps soon
// settle, so now and then it starts again from a shuffle.
func (l *Layers) order() {
	const sweepsPerStart = 8
	random := rand.New(rand.NewPCG(1, 1))
	best, fewest := l.snapshot(), l.crossings()
	for sweep := 0; sweep < l.rounds(30*sweepsPerStart) && fewest > 0; sweep++ {
		rows, side := slices.All(l.rows), sweep%2
		if side == below {
			rows = slices.Backward(l.rows)
		}
		for _, row := range rows {
			if sweep > 0 && sweep%sweepsPerStart == 0 {
				random.Shuffle(len(row), func(i, j int) { row[i], row[j] = row[j], row[i] })
				number(row)
			}
			sortByNeighbours(row, side)
		}
		for _, row := range l.rows {
			transpose(row)
		}
		if crossings := l.crossings(); crossings < fewest {
			best, fewest = l.snapshot(), crossings
		}
	}
	l.rows = best
	for _, row := range l.rows {
		number(row)
	}
}

func (l *Layers) snapshot() [][]*vertex {
	rows := make([][]*vertex, len(l.rows))
	for i, row := range l.rows {
		rows[i] = slices.Clone(row)
	}
	return rows
}

func number(row []*vertex) {
	for i, v := range row {
		v.index = i
	}
}

// sortByNeighbours orders a row by the mean index of each vertex's neighbours on one side.
// A vertex that has none there stays beside the one before it.
func sortByNeighbours(row []*vertex, side int) {
	key := 0.0
	for _, v := range row {
		if near := v.near[side]; len(near) > 0 {
			sum := 0
			for _, u := range near {
				sum += u.index
			}
			key = float64(sum) / float64(len(near))
		}
		v.key = key
	}
	slices.SortStableFunc(row, func(u, v *vertex) int { return cmp.Compare(u.key, v.key) })
	number(row)
}

// transpose swaps vertices that stand side by side, where that undoes crossings.
func transpose(row []*vertex) {
	const passes = 3
	for pass, swapped := 0, true; swapped && pass < passes; pass++ {
		swapped = false
		for i := range len(row) - 1 {
			if u, v := row[i], row[i+1]; gain(u, v) > 0 {
				row[i], row[i+1], u.index, v.index, swapped = v, u, i+1, i, true
			}
		}
	}
}

// gain returns how many crossings go if u moves past v, or 0 if there are too many pairs to try.
func gain(u, v *vertex) (gain int) {
	const mostPairs = 400
	for side := range u.near {
		if len(u.near[side])*len(v.near[side]) > mostPairs {
			return 0
		}
		for _, a := range u.near[side] {
			for _, b := range v.near[side] {
				gain += cmp.Compare(a.index, b.index)
			}
		}
	}
	return gain
}

// crossings counts, for each link, the earlier ones that end further right, in a Fenwick tree.
func (l *Layers) crossings() (crossings int) {
	for r, row := range l.rows[1:] {
		ends := make([]int, len(row)+1) // by distance from the right, from 1
		for _, u := range l.rows[r] {
			for _, v := range u.near[below] {
				for i := len(row) - v.index - 1; i > 0; i -= i & -i {
					crossings += ends[i]
				}
			}
			for _, v := range u.near[below] {
				for i := len(row) - v.index; i < len(ends); i += i & -i {
					ends[i]++
				}
			}
		}
	}
	return crossings
}
