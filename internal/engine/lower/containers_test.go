package lower_test

import (
	"testing"
)

func TestMaps(t *testing.T) {
	check(t,
		sample{`m := map[string][]int{}; m["a"] = append(m["a"], 1); v, ok := m["b"]; fmt.Println(m, v == nil, ok)`, "map[a:[1]] true false"},
		sample{`m := map[int]any{1: nil, 2: 0}; _, ok := m[1]; delete(m, 2); fmt.Println(ok, len(m)); clear(m); len(m)`, "true 1\n0"},
		sample{`m, n := map[int]int{1: 1, 2: 2, 3: 3}, 0; for range m { n++; clear(m) }; n`, "1"},
		sample{`var m map[int]int; for range m {}; delete(m, 1); m[1] = 1`, "panic: assignment to entry in nil map"},
		sample{`for i, r := range "a\xffé" { fmt.Print(i, ":", r, " ") }`, "0:97 1:65533 2:233"},
	)
}

func TestChannels(t *testing.T) {
	check(t,
		sample{`c := make(chan string, 2); c <- "a"; close(c); fmt.Println(len(c), cap(c), <-c); v, ok := <-c; fmt.Printf("%q %v", v, ok)`, "1 2 a\n\"\" false"},
		sample{`c := make(chan int, 1); for range 3 { select { case c <- 7: fmt.Print("sent "); case v := <-c: fmt.Print(v, " ") } }`, "sent 7 sent"},
		sample{`var c chan int; select { case <-c: default: fmt.Print("idle") }`, "idle"},
	)
}
