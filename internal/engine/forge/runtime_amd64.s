//go:build gc

#include "textflag.h"

// DX holds a function's closure, and R12 is free at a call.
#define STUB(i) PCALIGN $16; MOVQ ·closures+(8*(i))(SB), DX; MOVQ (DX), R12; JMP R12
#include "stubs.h"

TEXT stubs<>(SB), NOSPLIT|NOFRAME, $0-0
	ALL_STUBS

// func firstStub() unsafe.Pointer
TEXT ·firstStub(SB), NOSPLIT, $0-8
	LEAQ stubs<>(SB), AX
	MOVQ AX, ret+0(FP)
	RET

// func Goroutine() uintptr
TEXT ·Goroutine(SB), NOSPLIT, $0-8
	MOVQ (TLS), AX
	MOVQ AX, ret+0(FP)
	RET
