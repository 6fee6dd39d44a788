// Package calc reads a calculus from a .calc file.
package calc

import (
	"errors"
	"io/fs"

	"github.com/rewrite/rewrite/internal/base/limit"
	"github.com/rewrite/rewrite/internal/generic/notation"
)

// Options say where `extends` finds other calculi, and when reading must stop.
type Options struct {
	Library  fs.FS                             // holds NAME.calc
	ReadFile func(path string) ([]byte, error) // nil forbids files
	Meter    *limit.Meter
}

// Read returns the calculus of a file. Its errors are of type *source.Error.
func Read(name string, data []byte, options Options) (*notation.Calculus, error) {
	return nil, errors.ErrUnsupported
}
