package term

import "testing"

func TestSubstituteOpenValues(t *testing.T) {
	x := func(index int) Term { return NewVar("x", index) }
	lam := func(body Term) Term { return NewLam("x", body) }
	one := NewInt(1)
	waiting := Substitute(NewLet("y", one, lam(NewApp(x(1), x(2)))), one).(*Let)
	for i, c := range [][2]Term{
		{Substitute(x(0), x(3)), x(3)},
		{Substitute(lam(x(1)), x(0)), lam(x(1))},
		{Substitute(lam(NewApp(x(1), x(2))), lam(NewApp(x(0), x(1)))), lam(NewApp(lam(NewApp(x(0), x(2))), x(1)))},
		{Substitute(lam(NewApp(x(1), x(2))), x(4), one), lam(NewApp(one, x(5)))},
		{Substitute(NewLet("y", x(0), NewApp(x(0), x(1))), x(0)), NewLet("y", x(0), NewApp(x(0), x(1)))},
		{Substitute(NewFix(Function{"f", "y", x(2)}), x(1)), NewFix(Function{"f", "y", x(3)})},
		{waiting.Instantiate(x(0)), lam(NewApp(x(1), one))},
	} {
		if !Equal(c[0], c[1]) || Free(c[0]) != Free(c[1]) {
			t.Errorf("case %d: the terms differ", i)
		}
	}
}

func TestNil(t *testing.T) {
	one := NewInt(1)
	if IsValue(nil) || Free(nil) == 0 || Free(NewLam("x", nil)) == 0 || SpanOf(nil) != (Span{}) {
		t.Error("nil is taken for a value, a closed term or a place")
	}
	if !Equal(nil, nil) || Equal(nil, one) || Equal(one, nil) {
		t.Error("nil must equal itself alone")
	}
	for i, u := range []Term{
		Substitute(nil, one), Substitute(NewVar("x", 0), nil), Close(nil, nil), At(Span{}, nil),
		Map(nil, nil), Replace(nil, 0, one), Refill(Span{}, nil, one), Labelled(nil, "f"),
	} {
		if u != nil {
			t.Errorf("case %d: got %T, want nil", i, u)
		}
	}
}
