package forge

import (
	"encoding/json"
	"fmt"
	"reflect"
	"runtime"
	"testing"
	"unsafe"
)

func TestSupported(t *testing.T) {
	if want := runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"; Supported() != want {
		t.Fatalf("Supported() = %v: compare abi.go with the runtime's internal/abi", !want)
	}
	if works() != Supported() {
		t.Fatal("types are laid out as abi.go says, but fail their trial")
	}
}

func TestProbeThatGoesWrongFails(t *testing.T) {
	var missing *header
	if passes(func() bool { return missing.size == 0 }) {
		t.Error("a probe passed in spite of a bad address")
	}
}

func TestNewPanicsAfterAFailedTrial(t *testing.T) {
	defer func(real func() bool) {
		trialPassed = real
		if recover() != unsupported {
			t.Error("New went ahead")
		}
	}(trialPassed)
	trialPassed = func() bool { return false }
	level()
}

func TestTrialLeavesEntriesAsTheyWere(t *testing.T) {
	needsSupport(t)
	level()
	before, count := closures, entries.Load()
	if !trial() || closures != before || entries.Load() != count {
		t.Error("the trial failed, or used up an entry")
	}
}

func BenchmarkTrial(b *testing.B) {
	for b.Loop() {
		trial()
	}
}

func needsSupport(t *testing.T) {
	if !Supported() {
		t.Skip(unsupported)
	}
}

func TestCanDispatch(t *testing.T) {
	if !CanDispatch() {
		t.Error("compare methodTable with the runtime's internal/abi")
	}
}

func TestNewPanicsOnAnUnknownRuntime(t *testing.T) {
	defer func(real func() bool) {
		if Supported = real; recover() != unsupported {
			t.Error("New went ahead")
		}
	}(Supported)
	Supported = func() bool { return false }
	if got := MissingMethod(reflect.TypeFor[int](), reflect.TypeFor[error]()); got != "Error" {
		t.Errorf("int lacks %q, want Error", got)
	}
	level()
}

func TestGoroutine(t *testing.T) {
	needsSupport(t)
	own, other := Goroutine(), make(chan uintptr)
	go func() { other <- Goroutine() }()
	if id := <-other; id == own || Goroutine() != own {
		t.Errorf("got %#x, then %#x in another goroutine, then %#x", own, id, Goroutine())
	}
}

func entry(fn any) *Entry {
	e := NewEntry()
	e.Bind(reflect.ValueOf(fn))
	return e
}

func level() reflect.Type {
	ft := New(Spec{Text: "main.Level", Named: true, PkgPath: "main", Shape: reflect.TypeFor[int](), Methods: 2, PointerMethods: 2})
	text := func(n int) string { return fmt.Sprint("L", n) }
	ft.AddMethod(Method{"String", reflect.TypeFor[func() string](), entry(text), entry(func(n *int) string { return text(*n) })})
	scale := func(n int, x float64) float64 { return float64(n) * x }
	ft.AddMethod(Method{"scale", reflect.TypeFor[func(float64) float64](), entry(scale), entry(func(n *int, x float64) float64 { return scale(*n, x) })})
	return ft.Reflect()
}

func TestCompiledCodeCallsMethods(t *testing.T) {
	needsSupport(t)
	levels := Cast(reflect.ValueOf([]int{1, 2}), reflect.SliceOf(level())).Interface()
	runtime.GC()
	if got, want := fmt.Sprintf("%v %[1]T %[1]d", levels), "[L1 L2] []main.Level [1 2]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMethodAtReachesUnexportedMethods(t *testing.T) {
	needsSupport(t)
	iface := New(Spec{Text: "main.scaler", Named: true, PkgPath: "main", Shape: reflect.TypeFor[error]()})
	iface.DefineInterface([]Method{{Name: "scale", Type: reflect.TypeFor[func(float64) float64]()}})
	v := reflect.New(iface.Reflect()).Elem()
	v.Set(Cast(reflect.ValueOf(3), level()))
	w := (*words)(v.Addr().UnsafePointer())
	method := MethodAt(w.table, 0)
	if got := (*(*func(unsafe.Pointer, float64) float64)(unsafe.Pointer(&method)))(w.data, 0.5); got != 1.5 {
		t.Errorf("got %v, want 1.5", got)
	}
}

func TestRecursiveStruct(t *testing.T) {
	needsSupport(t)
	type shape struct {
		A int
		B *shape
		C string
	}
	node := New(Spec{Text: "main.Node", Named: true, PkgPath: "main", Shape: reflect.TypeFor[shape]()})
	node.DefineStruct([]reflect.StructField{
		{Name: "V", Type: reflect.TypeFor[int](), Tag: `json:"v"`},
		{Name: "Next", Type: reflect.PointerTo(node.Reflect())},
		{Name: "hidden", Type: reflect.TypeFor[string]()},
	})
	data, err := json.Marshal(Cast(reflect.ValueOf(shape{1, &shape{A: 2}, "x"}), node.Reflect()).Interface())
	if want := `{"v":1,"Next":{"v":2,"Next":null}}`; err != nil || string(data) != want {
		t.Errorf("got %s, %v; want %s", data, err, want)
	}
}

func TestLastStub(t *testing.T) {
	needsSupport(t)
	e := &Entry{MaxEntries - 1}
	e.Bind(reflect.ValueOf(func(a, b int) int { return a - b }))
	code := e.code()
	closure := &code
	if got := (*(*func(int, int) int)(unsafe.Pointer(&closure)))(5, 3); got != 2 {
		t.Errorf("got %d, want 2", got)
	}
}
