package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/console"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/preview"
	"github.com/hopbook/hopbook/internal/site"
	"github.com/hopbook/hopbook/internal/site/scaffold"
)

const defaultFigures = "figures"

func newRoot() *cobra.Command {
	var flags runFlags
	var to site.Target
	var formats, targets []string
	var draft bool
	cmd := &cobra.Command{
		Use:   "render [PATH...]",
		Short: "Turn Markdown reports with Go cells into HTML pages",
		Long: `Render runs the Go cells of Markdown reports, and writes each report as one
self-contained HTML page, or as a manuscript in LaTeX or PDF. A PATH is a report
or a folder of them; the default is reports/. A report is a program, and runs
with your rights.

Exit status: 0 success, 1 a report failed or a check differs, 2 a wrong call.`,
		Example: `  render new demo                  start a project in demo/
  render                           reports/ -> site/ and figures/
  render notes.md -o out           one report -> out/notes.html
  render -P interferers=100        set a parameter; figures/ is left alone
  render --to html,pdf             the manuscript too, beside the page
  render --formats pdf,tex         figures, tables and values for your own LaTeX
  render --draft                   see an unfinished article, with its faults marked
  render serve                     preview in a browser as you edit
  render check                     recompute, and compare with figures/`,
		Version:           build.Version,
		Args:              cobra.ArbitraryArgs,
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE: func(cmd *cobra.Command, paths []string) error {
			b, err := flags.builder()
			if err != nil {
				return err
			}
			err = cmp.Or(setTargets(b, targets), setFormats(b, formats), needFolders(cmd, "out", "figures"))
			if err != nil {
				return err
			}
			b.Draft = draft
			to.Figures, err = figuresFolder(cmd, b)
			if err != nil {
				return err
			}
			plan, err := site.Find(paths)
			if err != nil {
				return withCommandHint(err, cmd, paths)
			}
			return site.Render(cmd.Context(), b, plan, to)
		},
	}
	cmd.Flags().StringVarP(&to.Out, "out", "o", "site", "write the pages and manuscripts to `DIR`")
	cmd.Flags().StringVar(&to.Figures, "figures", defaultFigures, "write figures, their data and the results to `DIR`")
	cmd.Flags().StringSliceVar(&formats, "formats", nil,
		"also write into figures/ any of `pdf,png,tex`: figures, or tables and values for \\input")
	cmd.Flags().StringSliceVar(&targets, "to", []string{"html"},
		"write each report as any of `html,latex,pdf`; pdf needs TeX")
	cmd.Flags().BoolVar(&draft, "draft", false,
		"mark faults of the prose in the output instead of failing, and leave figures/ alone")
	flags.add(cmd)
	cmd.SetFlagErrorFunc(flagError)
	cmd.AddCommand(newServe(), newCheck(), newNew(), newExport())
	return cmd
}

// withCommandHint suggests a command for a first argument that is no file.
func withCommandHint(err error, root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return err
	}
	if _, statErr := os.Stat(args[0]); statErr == nil {
		return err
	}
	var names []string
	for _, cmd := range root.Commands() {
		names = append(names, cmd.Name())
	}
	return fmt.Errorf("%w%s", err, diag.Suggest(args[0], names))
}

func newServe() *cobra.Command {
	var flags runFlags
	var addr string
	cmd := &cobra.Command{
		Use:   "serve [PATH...]",
		Short: "Preview reports in a browser as you edit them",
		Long: `Serve shows reports at a local address, and updates the open page whenever a
report, include, data file, bibliography or template changes. It writes neither
site/ nor figures/. Ctrl-C stops it.`,
		Example: `  render serve
  render serve reports/paper.md --addr 127.0.0.1:8080`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			b, err := flags.builder()
			if err != nil {
				return err
			}
			b.Draft = true
			return preview.Serve(cmd.Context(), b, paths, addr, func(url string) { fmt.Println("Preview at", url) })
		},
	}
	cmd.Flags().StringVar(&addr, "addr", "",
		"listen on this loopback `HOST:PORT` (default "+preview.DefaultAddr+", or a free port)")
	flags.add(cmd)
	return cmd
}

func newCheck() *cobra.Command {
	var flags runFlags
	var figures string
	var all bool
	cmd := &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Recompute reports and compare them with figures/",
		Long: `Check runs reports without the cache, and compares their figures' data, tables,
inline values, verdicts and printed text with what figures/ records. Where Go is
installed it also compares the two engines. It names each difference, exits 1 on
any, and writes nothing.`,
		Example: `  render check
  render check reports/paper.md
  render check -P interferers=100 --figures dense    results recorded with that -P`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			b, err := flags.builder()
			if err != nil {
				return err
			}
			if err := needFolders(cmd, "figures"); err != nil {
				return err
			}
			plan, err := site.Find(paths)
			if err != nil {
				return err
			}
			return site.Check(cmd.Context(), *b, plan, figures, all)
		},
	}
	cmd.Flags().StringVar(&figures, "figures", defaultFigures, "compare with the results in `DIR`")
	cmd.Flags().BoolVar(&all, "all", false, "list every difference, however many one table or figure has")
	flags.add(cmd)
	cmd.Flag("no-cache").Hidden = true // harmless, and always so
	return cmd
}

func newNew() *cobra.Command {
	var template string
	var quiet bool
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Start a project",
		Long:  "New writes a project into DIR, which may exist already. It never overwrites a file.",
		Example: `  render new demo                      a small starter report
  render new lab --template module     a Go package, its test and a report on it
  render new study --template paper    the whole paper`,
		Args: oneArg,
		RunE: func(_ *cobra.Command, args []string) error {
			files, err := scaffold.Create(args[0], template)
			if err != nil {
				return build.WrongCall("%w", err)
			}
			console.New(os.Stderr, quiet).Say("Created", "    "+strings.Join(files, "\n    "),
				"In "+args[0]+", run \"render\" to make site/index.html, or \"render serve\" to preview as you edit.")
			return nil
		},
	}
	cmd.Flags().StringVar(&template, "template", scaffold.Starter,
		"start from `NAME`: "+strings.Join(scaffold.Templates(), ", "))
	cmd.Flags().BoolVarP(&quiet, "quiet", "q", false, "print errors only")
	return cmd
}

func newExport() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:     "export FILE",
		Short:   "Print a report as a Go program",
		Long:    "Export prints the program that the cells of a report make, as gofmt would write it.",
		Example: "  render export reports/paper.md > paper.go",
		Args:    oneArg,
		RunE: func(cmd *cobra.Command, args []string) error {
			b, err := flags.builder()
			if err != nil {
				return err
			}
			source, err := b.Export(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			_, err = os.Stdout.Write(source)
			return err
		},
	}
	flags.addParams(cmd)
	return cmd
}
