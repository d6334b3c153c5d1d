//go:build !purego

#include "textflag.h"

// PLACES writes the places of the bits of one byte of the set, a byte each, at DX.
#define PLACES(at) \
	MOVBLZX at(SI), AX;      \
	MOVQ    (R12)(AX*8), BX; \
	POPCNTL AX, AX;          \
	ADDQ    R13, BX;         \
	ADDQ    R14, R13;        \
	MOVQ    BX, (DX);        \
	ADDQ    AX, DX

// See listPlain for the same loop in Go. The places among 256 items are looked up
// as bytes on the stack and then widened, so that no branch waits on a bit.
TEXT ·listAVX2(SB), NOSPLIT, $264-56
	MOVQ         set+0(FP), SI
	MOVQ         words+8(FP), R10
	VPBROADCASTQ offset+16(FP), Y1
	MOVQ         items+24(FP), DI
	MOVQ         room+32(FP), R9
	LEAQ         ·places(SB), R12
	MOVQ         $0x0808080808080808, R14
	MOVQ         $256, AX
	VMOVQ        AX, X2
	VPBROADCASTQ X2, Y2
	XORQ         R8, R8                   // words done
	XORQ         R11, R11                 // items written

batch:
	LEAQ 0(SP), DX
	XORQ R13, R13  // the place of the byte, eight times over
	MOVQ R8, CX

word:
	PLACES(0)
	PLACES(1)
	PLACES(2)
	PLACES(3)
	PLACES(4)
	PLACES(5)
	PLACES(6)
	PLACES(7)
	ADDQ  $8, SI
	INCQ  CX
	CMPQ  CX, R10
	JEQ   widen
	TESTQ $3, CX
	JNZ   word

widen:
	LEAQ 0(SP), BX
	MOVQ DX, R13
	SUBQ BX, R13
	LEAQ 8(R11)(R13*1), AX
	CMPQ AX, R9
	JGT  done
	LEAQ (DI)(R11*8), AX
	ADDQ R13, R11
	MOVQ CX, R8

eight:
	VPMOVZXBQ (BX), Y0
	VPMOVZXBQ 4(BX), Y3
	VPADDQ    Y1, Y0, Y0
	VPADDQ    Y1, Y3, Y3
	VMOVDQU   Y0, (AX)
	VMOVDQU   Y3, 32(AX)
	ADDQ      $64, AX
	ADDQ      $8, BX
	CMPQ      BX, DX
	JLT       eight

	VPADDQ Y2, Y1, Y1
	CMPQ   R8, R10
	JLT    batch

done:
	VZEROUPPER
	MOVQ R8, done+40(FP)
	MOVQ R11, listed+48(FP)
	RET
