package limit

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Bytes is an amount of memory, as a flag writes it: 512MiB, 2GB.
type Bytes int64

var units = map[string]float64{
	"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

func (b Bytes) String() string {
	for i, unit := range []string{"GiB", "MiB", "KiB"} {
		if size := Bytes(1) << (30 - 10*i); b >= size {
			return fmt.Sprintf("%.4g%s", float64(b)/float64(size), unit)
		}
	}
	return fmt.Sprintf("%dB", int64(b))
}

// Set reads an amount.
func (b *Bytes) Set(text string) error {
	digits := strings.TrimRightFunc(text, unicode.IsLetter)
	unit, known := units[strings.ToLower(text[len(digits):])]
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || !known || n < 0 || n*unit > 1<<60 {
		return errors.New("expected a size such as 512MiB or 2GiB")
	}
	*b = Bytes(n * unit)
	return nil
}

// Type names the flag's argument in help.
func (*Bytes) Type() string { return "size" }
