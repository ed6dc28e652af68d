//go:build gc

#include "textflag.h"

// R26 holds a function's closure, and R16 is free at a call.
#define STUB(i) PCALIGN $16; MOVD ·closures+(8*(i))(SB), R26; MOVD (R26), R16; JMP (R16)
#include "stubs.h"

TEXT stubs<>(SB), NOSPLIT|NOFRAME, $0-0
	ALL_STUBS

// func firstStub() unsafe.Pointer
TEXT ·firstStub(SB), NOSPLIT, $0-8
	MOVD $stubs<>(SB), R0
	MOVD R0, ret+0(FP)
	RET

// func Goroutine() uintptr
TEXT ·Goroutine(SB), NOSPLIT, $0-8
	MOVD g, R0
	MOVD R0, ret+0(FP)
	RET
