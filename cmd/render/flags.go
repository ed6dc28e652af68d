package main

import (
	"errors"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/console"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/engine/cache"
)

const defaultTimeout = 10 * time.Minute

// runFlags are those of every command that runs reports.
type runFlags struct {
	params         []string
	engine         string
	timeout        time.Duration
	noCache, quiet bool
}

func (f *runFlags) addParams(cmd *cobra.Command) {
	cmd.Flags().StringArrayVarP(&f.params, "param", "P", nil,
		"set a report's parameter, as `name=value`; may be repeated")
}

func (f *runFlags) add(cmd *cobra.Command) {
	f.addParams(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.engine, "engine", "",
		"run cells with `auto|yaegi|go` (default: as the front matter says, else auto)")
	flags.DurationVar(&f.timeout, "timeout", defaultTimeout,
		"stop a report that runs longer than `DURATION`, such as 30s; 0 means no limit")
	flags.BoolVar(&f.noCache, "no-cache", false, "run every cell, and leave the cache alone")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print errors only")
}

func (f *runFlags) builder() (*build.Builder, error) {
	b := &build.Builder{
		Params: map[string]string{}, Engine: f.engine, Timeout: f.timeout, Console: console.New(os.Stderr, f.quiet),
	}
	if !slices.Contains([]string{"", engine.Auto, engine.Interpreter, engine.Compiler}, f.engine) {
		return nil, build.WrongCall("--engine %s: the engines are auto, yaegi and go", f.engine)
	}
	if f.timeout < 0 {
		return nil, build.WrongCall("--timeout %v: a time limit cannot be negative", f.timeout)
	}
	for _, param := range f.params {
		name, value, ok := strings.Cut(param, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return nil, build.WrongCall("-P %s: write it as name=value", param)
		}
		b.Params[name] = value
	}
	if !f.noCache {
		b.Cache = cache.Default()
	}
	return b, nil
}

func setFormats(b *build.Builder, formats []string) error {
	for _, format := range formats {
		switch strings.ToLower(strings.TrimSpace(format)) {
		case "svg":
		case "pdf":
			b.PDF = true
		case "png":
			b.PNG = true
		case "tex":
			b.TeX = true
		default:
			const known = "svg, pdf and png for figures, and tex for tables and values"
			return build.WrongCall("--formats %s: the formats are %s", format, known)
		}
	}
	return nil
}

func setTargets(b *build.Builder, targets []string) error {
	if len(targets) == 0 {
		return build.WrongCall("--to needs one or more of html, latex and pdf")
	}
	for _, target := range targets {
		switch strings.ToLower(strings.TrimSpace(target)) {
		case "html":
			b.To.HTML = true
		case "latex":
			b.To.LaTeX = true
		case "pdf":
			b.To.PDF = true
		default:
			return build.WrongCall("--to %s: the targets are html, latex and pdf", target)
		}
	}
	return nil
}

// figuresFolder returns where the results are to be recorded, or "" if they are
// not those of the report as it stands.
func figuresFolder(cmd *cobra.Command, b *build.Builder) (string, error) {
	hasFormats := b.PDF || b.PNG || b.TeX
	switch {
	case b.Draft && hasFormats:
		return "", build.WrongCall("with --draft no figures are written, so --formats cannot go with it")
	case b.Draft:
		return "", nil
	case len(b.Params) == 0 || cmd.Flags().Changed("figures"):
		return cmd.Flag("figures").Value.String(), nil
	case hasFormats:
		return "", build.WrongCall("with -P no figures are written, so --formats needs --figures DIR")
	}
	return "", nil
}

// needFolders refuses an empty value, as an unset shell variable gives.
func needFolders(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if cmd.Flag(name).Value.String() == "" {
			return build.WrongCall("--%s needs the name of a folder", name)
		}
	}
	return nil
}

func flagError(cmd *cobra.Command, err error) error {
	hint := ""
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var known []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
		hint = diag.Suggest("--"+unknown.GetSpecifiedName(), known)
	}
	return build.WrongCall("%v%s\nSee %s --help.", err, hint, cmd.CommandPath())
}

// oneArg accepts exactly one argument.
func oneArg(cmd *cobra.Command, args []string) error {
	if len(args) != 1 || args[0] == "" {
		return build.WrongCall("usage: %s\nSee %s --help.", cmd.UseLine(), cmd.CommandPath())
	}
	return nil
}
