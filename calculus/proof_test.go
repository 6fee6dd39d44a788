package calculus_test

import (
	"context"
	"errors"
	"testing"

	"github.com/rewrite/rewrite/calculus"
)

func TestProveWithNoLemmaGiven(t *testing.T) {
	for text, want := range map[string][2]bool{
		"extends cbv": {true, false}, "extends state": {true, false}, "extends need": {false, false}, "extends beta": {false, true},
		"extends cbv\nlemma v = x": {false, true},
	} {
		c, err := calculus.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		v, err := c.Prove(t.Context(), "")
		if err != nil || [2]bool{v.Proved, v.Refuted} != want || (v.Reason == "") != v.Proved {
			t.Errorf("%s: %+v, %v", text, v, err)
		}
	}
}

func TestProofAndDecompositionRefuseBadInput(t *testing.T) {
	c, err := calculus.Load("cbv")
	if err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if v, err := c.Prove(cancelled, ""); !errors.Is(err, context.Canceled) || v.Proved {
		t.Errorf("a cancelled proof gives %+v, %v", v, err)
	}
	if _, err := c.Prove(t.Context(), "t ="); err == nil {
		t.Error("half a lemma was read")
	}
	if _, err := new(calculus.Calculus).Prove(t.Context(), ""); err == nil {
		t.Error("the zero Calculus has a verdict")
	}
	if _, err := c.Decompose(calculus.Term{}); err == nil {
		t.Error("the zero Term decomposes")
	}
}
