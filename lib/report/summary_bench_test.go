package report

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkGroupedSummary reads a file, groups its rows and summarises a column.
// A million rows may take a second, and ten million 12 times the time and memory.
func BenchmarkGroupedSummary(b *testing.B) {
	for _, rows := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			name := filepath.Join(b.TempDir(), "birds.csv")
			must(os.WriteFile(name, birdsFile(rows), 0o666))
			b.ReportAllocs()
			for b.Loop() {
				if summary := valueOf(ReadTable(name)).GroupBy("species").Summary("mass"); len(summary.rows) != 3 {
					b.Fatalf("there are %d groups", len(summary.rows))
				}
			}
		})
	}
}

func birdsFile(rows int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	text := []byte("id,species,day,length,mass\n")
	for i := range rows {
		species := [...]string{"Wren", "Blackbird", "Robin"}[random.IntN(3)]
		text = fmt.Appendf(text, "%08d,%s,2024-%02d-%02d,%.1f,",
			i, species, 1+i%12, 1+i%28, 200+15*random.NormFloat64())
		if random.IntN(100) == 0 {
			text = append(text, "NA\n"...)
		} else {
			text = fmt.Appendf(text, "%.3f\n", 80+9*random.NormFloat64())
		}
	}
	return text
}
