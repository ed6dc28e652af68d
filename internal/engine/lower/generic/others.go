package generic

import (
	"errors"
	"iter"
	"math/rand/v2"
	"reflect"
	"sync"
)

func ErrorsAsType[E error](err error) (E, bool) {
	var target E
	found := errors.As(err, &target)
	return target, found
}

func ReflectTypeFor[T any]() reflect.Type { return reflect.TypeOf(new(T)).Elem() }

func ReflectTypeAssert[T any](v reflect.Value) (T, bool) {
	x, ok := v.Interface().(T)
	return x, ok
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

func RandN[T integer](n T) T {
	if n <= 0 {
		panic("invalid argument to N")
	}
	return T(rand.Uint64N(uint64(n)))
}

func SyncOnceValue[T any](f func() T) func() T {
	var x T
	once := sync.OnceFunc(func() { x = f() })
	return func() T {
		once()
		return x
	}
}

func SyncOnceValues[T, U any](f func() (T, U)) func() (T, U) {
	var x T
	var y U
	once := sync.OnceFunc(func() { x, y = f() })
	return func() (T, U) {
		once()
		return x, y
	}
}

func IterPull[V any](seq iter.Seq[V]) (next func() (V, bool), stop func()) {
	next2, stop := IterPull2(func(yield func(V, bool) bool) {
		seq(func(v V) bool { return yield(v, true) })
	})
	return func() (V, bool) {
		v, _, ok := next2()
		return v, ok
	}, stop
}

// IterPull2 runs seq in a goroutine that takes turns with its caller.
func IterPull2[K, V any](seq iter.Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	var (
		key, noKey     K
		value, noValue V
		started, over  bool
		failure        any
	)
	resume, paused := make(chan bool), make(chan bool)
	produce := func() {
		defer func() {
			failure, over = recover(), true
			paused <- true
		}()
		seq(func(k K, v V) bool {
			if over {
				return false
			}
			key, value = k, v
			paused <- true
			return <-resume
		})
	}
	step := func(more bool) {
		switch {
		case over:
			return
		case started:
			over = !more
			resume <- more
		case more:
			started = true
			go produce()
		default:
			over = true
			return
		}
		if <-paused; failure != nil {
			panic(failure)
		}
	}
	return func() (K, V, bool) {
		if step(true); over {
			return noKey, noValue, false
		}
		return key, value, true
	}, func() { step(false) }
}
