package fast

// Stressed calls f, in which the engine collects at nearly every allocation.
func Stressed(f func()) {
	stressed = true
	defer func() { stressed = false }()
	f()
}
