// Package conformance has only tests, which hold the interpreter to the
// compiler's answers: on reference cases, on snippets, on generated programs, and
// on the examples of the installed Go and gonum.
//
// A longer hunt:
//
//	go test ./internal/engine/conformance -timeout 1h -all-examples -seed 100 -batches 20
package conformance
