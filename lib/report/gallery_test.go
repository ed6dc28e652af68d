package report

import (
	"flag"
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"

	"github.com/hopbook/hopbook/internal/host"
)

var galleryDir = flag.String("gallery", "", "write a figure of each kind into this `folder`, to look at")

func TestGallery(t *testing.T) {
	if *galleryDir != "" {
		must(os.MkdirAll(*galleryDir, 0o755))
	}
	for name, build := range gallery {
		t.Run(name, func(t *testing.T) {
			options := host.FigureOptions{PDF: true, PNG: *galleryDir != ""}
			f := drawWith(t, build(), options)
			if again := drawWith(t, build(), options); !reflect.DeepEqual(f, again) {
				t.Error("a second drawing differs")
			}
			files := map[string]string{".svg": f.SVG, ".csv": f.CSV, ".pdf": string(f.PDF), ".png": string(f.PNG)}
			for i, svg := range append([]string{f.SVG}, f.Panels...) {
				checkSVG(t, svg)
				if i > 0 {
					files[fmt.Sprintf(".%d.svg", i)] = svg
				}
			}
			if f.CSV == "" || f.Alt == "" {
				t.Errorf("CSV %q, description %q", f.CSV, f.Alt)
			}
			for suffix, data := range files {
				if *galleryDir != "" {
					if err := os.WriteFile(filepath.Join(*galleryDir, name+suffix), []byte(data), 0o644); err != nil {
						t.Fatal(err)
					}
				}
			}
		})
	}
}

var gallery = map[string]func() any{
	"lines": func() any { return humps(4) },
	"panels": func() any {
		return Panels(humps(3).Title(`(a) $\sigma_s = 8$ dB`), humps(5).Title("(b) No shadowing")).ShareY()
	},
	"crowded": func() any { return Panels(humps(9), humps(2), humps(1)) },
	"log": func() any {
		x := Steps(0, 12, 2)
		exact := func(db float64) float64 { return math.Erfc(math.Sqrt(math.Pow(10, db/10))) / 2 }
		var y, low, high []float64
		for _, db := range x {
			y, low, high = append(y, exact(db)*1.1), append(low, exact(db)-2e-6), append(high, exact(db)*1.6)
		}
		return NewChart(`$\mathcal{E}_b/N_0$ (dB)`, `Error rate $\bar\epsilon$`).LogY().
			Curve(`$\frac{1}{2}\operatorname{erfc}\sqrt{\gamma}$`, Steps(0, 12, 0.1), exact).
			ErrorBars("Simulation", x, y, low, high).HLine(`Target $10^{-3}$`, 1e-3)
	},
	"gaps": func() any {
		x := Steps(0, 4, 0.05)
		var low, high []float64
		for _, v := range x {
			low, high = append(low, math.Sin(v)-0.2), append(high, math.Sin(v)+0.1*v)
		}
		return NewChart(`$x_i^2$ (µs)`, "$3 or <b>&").Band("Fit", x, low, high).Curve("Fit", x, math.Sin).
			Curve("Root", x, func(v float64) float64 { return math.Sqrt(math.Cos(4 * v)) }).
			Line("None", nil, nil).VLine(`$\pi$`, math.Pi)
	},
	"map":   func() any { return nodes(50) },
	"dense": func() any { return nodes(10_000) },
	"heat": func() any {
		x, y := Steps(0.1, 0.9, 0.02), Steps(0.4, 1, 0.02)
		z := make([][]float64, len(x))
		for i := range x {
			for j := range y {
				z[i] = append(z[i], 22*math.Exp(-6*square(x[i]-0.6)-9*square(y[j]-0.8)))
			}
		}
		path := [2][]float64{{0.2, 0.35, 0.4, 0.65, 0.6}, {0.5, 0.5, 0.7, 0.75, 0.8}}
		return NewChart("Code rate $R$", "Index $h$").HeatMap(`Capacity $\tau'$`, x, y, z).
			Line("Search", path[0], path[1]).Points("Search", path[0], path[1]).Mark("Optimum", 0.6, 0.8)
	},
	"bars": func() any {
		kinds := []string{"Rayleigh", "Nakagami, $m = 4$", "Mixed fading"}
		return NewChart("", "Gain (%)").Bars("Printed", kinds, []float64{12, 18, -4}).
			Bars("Computed", kinds, []float64{10, 21, 3})
	},
	"histogram": func() any {
		return NewChart("Mass (g)", "Count").Histogram("Light", normal(150, 3700, 450)).
			Histogram("Heavy", normal(120, 5100, 500))
	},
	"boxes": func() any {
		sites := slices.Repeat([]string{"North", "South", "$5 to $9"}, 60)
		return NewChart("Site", "Level (dB)").Boxes("Day", sites, normal(180, 4, 3)).
			Boxes("Night", sites, normal(180, 0, 2))
	},
	"stacked": func() any {
		years := []string{"2023", "2024", "2025"}
		return NewChart("", "Energy (GWh)").Stacked().Bars("Wind", years, []float64{4, 6, 9}).
			Bars("Sun", years, []float64{2, nan, 5}).Bars("Sold", years, []float64{-1, -2, -4})
	},
	"fit": func() any {
		x, y := normal(30, 200, 14), normal(30, 0, 300)
		for i := range x {
			y[i] += 20 * x[i]
		}
		return NewChart("Length (mm)", "Mass (g)").Points("Birds", x, y).FitLine().
			StepLine("Class", []float64{170, 190, 210, 230}, []float64{3000, 3300, 3900, 3900})
	},
	"times": func() any {
		panels := Panels().Columns(2)
		for _, hours := range []time.Duration{1, 30, 24 * 20, 24 * 300, 24 * 1200, 24 * 365 * 66} {
			var t []time.Time
			for i := range time.Duration(100) {
				t = append(t, time.Date(1958, 12, 20, 9, 0, 0, 0, time.UTC).Add(hours*time.Hour/100*i))
			}
			panels.Add(NewChart("", "Level").TimeLine("", t, normal(100, 0, 1)))
		}
		return panels
	},
	"plain-times": func() any { return datedPlot(plot.TimeTicks{Format: "2006"}) },
	"plain": func() any {
		p := plot.New()
		p.Title.Text, p.X.Label.Text, p.Y.Label.Text = "A plain plot", `$\theta_0$`, "Level, 10⁻³"
		p.Add(plotter.NewGrid())
		must(plotutil.AddLinePoints(p, "One", plotter.XYs{{X: 0, Y: 1}, {X: 1, Y: 3}, {X: 2, Y: 0}}, `$\beta^2$`,
			plotter.XYs{{X: 0, Y: 2}, {X: 2, Y: 2.5}}))
		return p
	},
	"cloud": func() any { return cloud(600) },
	"mixed": func() any {
		random, values := rand.New(rand.NewPCG(1, 2)), make(plotter.Values, 500)
		for i := range values {
			values[i] = random.NormFloat64()
		}
		bins, err := plotter.NewHist(values, 16)
		must(err)
		bins.FillColor = color.RGBA{R: 200, G: 220, B: 255, A: 255}
		histogram, heat := plot.New(), plot.New()
		histogram.Add(bins)
		heat.Add(plotter.NewHeatMap(saddle{}, moreland.SmoothBlueRed().Palette(32)))
		return Panels(histogram, heat, humps(2), nodes(20))
	},
}

func must(err error) { check("test", err) }

func square(v float64) float64 { return v * v }

type saddle struct{}

func (saddle) Dims() (int, int)   { return 20, 20 }
func (saddle) X(i int) float64    { return float64(i) }
func (saddle) Y(j int) float64    { return float64(j) }
func (saddle) Z(i, j int) float64 { return float64((i - 10) * (j - 10)) }

func humps(n int) *Chart {
	c := NewChart("Hopping channels $L$", `Capacity $\tau'_\mathrm{opt}$ (bps/kHz·m$^2$)`)
	for k := 1.0; k <= float64(n); k++ {
		c.Curve(fmt.Sprintf(`$\psi = %.2f$`, 1-k/100), Steps(1, 200, 1), func(l float64) float64 {
			return (25 + 4*k) * l / (50 - 3*k) / (1 + square(l/(50-3*k)))
		}).MarkMax()
	}
	return c
}

func nodes(n int) *Chart {
	random := rand.New(rand.NewPCG(1, 2))
	x, y := make([]float64, n), make([]float64, n)
	for i := range x {
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		r := math.Sqrt(0.25 + 3.75*random.Float64())
		x[i], y[i] = r*cos, r*sin
	}
	return NewChart("$x$", "$y$").EqualAspect().Points("Interferers", x, y).
		Points("Source", []float64{1}, []float64{0}).
		Circle("", 0, 0, 2).Mark("Receiver", 0, 0).Note("Worst", x[0], y[0])
}
