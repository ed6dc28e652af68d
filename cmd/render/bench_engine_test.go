package main

import (
	"fmt"
	"testing"
)

const monteCarlo = "```{go}\n" + `rng := rand.New(rand.NewPCG(1, 2))
const trials = 250_000_000
inside := 0
for range trials {
	x, y := rng.Float64(), rng.Float64()
	if x*x+y*y < 1 {
		inside++
	}
}
4 * float64(inside) / trials
` + "```\n"

// BenchmarkHeavyLoop shows what it costs to leave the choice of engine to render.
func BenchmarkHeavyLoop(b *testing.B) {
	for _, engine := range []string{"go", "auto"} {
		b.Run(engine, func(b *testing.B) {
			p := benchProject(b)
			p.write("reports/pi.md", monteCarlo)
			measure(b, p, func() {}, "--no-cache", "--engine", engine)
		})
	}
}

// BenchmarkOwnCode renders the module template after an edit.
func BenchmarkOwnCode(b *testing.B) {
	module := func(b *testing.B) project {
		p := benchProject(b)
		p.run("new", ".", "--template", "module")
		p.run()
		return p
	}
	b.Run("prose-edit", func(b *testing.B) {
		p := module(b)
		edit := proseEditor(p, "reports/pendulum.md")
		measure(b, p, func() { edit() })
	})
	b.Run("package-edit", func(b *testing.B) {
		p := module(b)
		const file = "pendulum/pendulum.go"
		source, edits := p.read(file), 0
		measure(b, p, func() {
			edits++
			p.write(file, fmt.Sprintf("%s\nvar Edits = %d\n", source, edits))
		})
	})
}
