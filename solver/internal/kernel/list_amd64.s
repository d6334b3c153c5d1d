//go:build !purego

#include "textflag.h"

// PLACE writes the place of the lowest bit of AX, and clears that bit.
#define PLACE(offset) \
	TZCNTQ AX, BX;        \
	BLSRQ  AX, AX;        \
	ADDQ   R8, BX;        \
	MOVQ   BX, offset(DX)

// See listPlain for the same loop in Go. Writing eight places at a time, needed or
// not, leaves fewer branches to mispredict.
TEXT ·listBMI(SB), NOSPLIT, $0-56
	MOVQ set+0(FP), SI
	MOVQ words+8(FP), R10
	MOVQ offset+16(FP), R8
	MOVQ items+24(FP), DI
	MOVQ room+32(FP), R9
	XORQ CX, CX // words done
	XORQ R11, R11 // items written

word:
	MOVQ    (SI)(CX*8), AX
	POPCNTQ AX, R12
	JZ      next
	LEAQ    8(R11)(R12*1), BX
	CMPQ    BX, R9
	JGT     done
	LEAQ    (DI)(R11*8), DX
	ADDQ    R12, R11

eight:
	PLACE(0)
	PLACE(8)
	PLACE(16)
	PLACE(24)
	PLACE(32)
	PLACE(40)
	PLACE(48)
	PLACE(56)
	ADDQ  $64, DX
	TESTQ AX, AX
	JNZ   eight

next:
	ADDQ $64, R8
	INCQ CX
	CMPQ CX, R10
	JLT  word

done:
	MOVQ CX, done+40(FP)
	MOVQ R11, listed+48(FP)
	RET
