package proof

import "github.com/rewrite/rewrite/internal/generic/notation"

// OneFocus decides whether no term has two foci.
func OneFocus(*notation.Calculus) Verdict { return Verdict{Reason: "no proof was tried"} }
