package session

import "github.com/rewrite/rewrite/internal/builtin/reader"

// Forget undoes all but the first n definitions, though not their effects on the
// store. It is for an engine that works on terms, which keeps no replay.
func (s *Session) Forget(n int) {
	s.names, s.values, s.index = s.names[:n], s.values[:n], reader.Index{}
}
