// Package interpret runs a lowered program with yaegi, and supplies the types,
// constants and helpers that it refers to.
package interpret

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing/fstest"
	"unsafe"

	"github.com/traefik/yaegi/interp"

	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/host"
)

// machine is a Core with its tables turned into values.
type machine struct {
	*lower.Core
	shapes []reflect.Type
	types  []reflect.Type
	funcs  []reflect.Value

	goroutines sync.Map // by forge.Goroutine
	ballast    []byte

	undefined []func() // completes the types that have been started
}

// Run runs the program in this process. An error means that it did not start; a
// panic of the program is a panic of Run.
func Run(core *lower.Core) error {
	m := &machine{Core: core}
	// Yaegi makes much garbage and keeps little, so the collector would run all the
	// time. From its first run on, an unused block makes it wait.
	runtime.AddCleanup(new([64]byte), func(m *machine) { m.ballast = make([]byte, 16<<20) }, m)
	if err := m.load(); err != nil {
		return err
	}
	host.Stack = func() []host.Frame { return []host.Frame{m.Lines[m.goroutine().at]} }
	host.SetBudget(core.Budget)
	m.closure(0, nil).Call(nil)
	m.closure(1, nil).Call(nil)
	return nil
}

func (m *machine) load() (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	m.makeShapes()
	m.makeTypes()

	// Yaegi writes a line for each call that a panic leaves. Cells print with the
	// real fmt and os, so none of their output goes this way.
	yaegi := interp.New(interp.Options{
		Stdin: strings.NewReader(""), Stdout: io.Discard, Stderr: io.Discard, SourcecodeFilesystem: m.files(),
	})
	err = yaegi.Use(interp.Exports{
		lower.RuntimePath + "/core":      m.exports(),
		"github.com/traefik/yaegi/yaegi": {"convert": reflect.ValueOf(converter)},
	})
	if err != nil {
		return err
	}
	if _, err := yaegi.EvalPath("./" + folder); err != nil {
		return err
	}
	symbols := yaegi.Symbols("./" + folder)["./"+folder]
	for i := range m.Funcs {
		m.funcs = append(m.funcs, symbols[fmt.Sprint("F", i)])
	}
	return nil
}

const folder = "program"

func (m *machine) files() fs.FS {
	files := fstest.MapFS{}
	for i, text := range m.Files {
		files[fmt.Sprintf("%s/%06d.go", folder, i)] = &fstest.MapFile{Data: []byte(text)}
	}
	return nativeFS{files}
}

// nativeFS takes the paths that yaegi makes, which have backslashes on Windows.
type nativeFS struct{ files fs.FS }

func (n nativeFS) Open(name string) (fs.File, error) { return n.files.Open(filepath.ToSlash(name)) }

func (m *machine) exports() map[string]reflect.Value {
	// Yaegi takes a nil pointer to a type for the type. It would make a value of
	// each shape that had a capital, however large.
	exports := map[string]reflect.Value{"P": reflect.ValueOf((*unsafe.Pointer)(nil))}
	for i, shape := range m.shapes {
		exports[fmt.Sprint("t", i)] = reflect.Zero(reflect.PointerTo(shape))
	}
	for i, c := range m.Constants {
		exports[fmt.Sprint("K", i)] = m.constant(c)
	}
	for i, h := range m.Helpers {
		exports[fmt.Sprint("H", i)] = m.helper(h)
	}
	return exports
}
