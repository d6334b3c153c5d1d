//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "band_amd64.h"

// GROUP loads the place of an item's lines, or gives up if it has none.
#define GROUP(offset, into) \
	MOVQ offset(R8), into; \
	CMPQ into, R10;        \
	JCC  done;             \
	SHLQ $5, into

// EDGE compares the scores in Y0 and Y1 with one edge of the four items' lines, into Y4 and Y5.
#define EDGE(field, relation) \
	VMOVUPD     field(R9)(AX*1), X2;          \
	VMOVUPD     field(R9)(R13*1), X3;         \
	VINSERTF128 $1, field(R9)(R14*1), Y2, Y2; \
	VINSERTF128 $1, field(R9)(R15*1), Y3, Y3; \
	VUNPCKLPD   Y3, Y2, Y4;                   \
	VUNPCKHPD   Y3, Y2, Y5;                   \
	VCMPPD      relation, Y4, Y0, Y4;         \
	VCMPPD      relation, Y5, Y1, Y5

// See siftPlain for the same loop in Go.
TEXT ·siftAVX2(SB), NOSPLIT, $0-80
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ groups+16(FP), R8
	MOVQ band+32(FP), AX
	MOVQ lines+40(FP), R9
	MOVQ n+48(FP), R10
	MOVQ above+56(FP), R11
	MOVQ near+64(FP), R12
	MOVQ $0, ret+72(FP)

	SPREAD_SCALES(Y6, Y7, Y8, Y9)

word:
	XORQ BX, BX  // above
	XORQ DX, DX  // not below
	MOVQ $16, CX

four:
	GROUP(0, AX)
	GROUP(8, R13)
	GROUP(16, R14)
	GROUP(24, R15)
	VMULPD    (SI), Y6, Y0
	VMULPD    (DI), Y8, Y2
	VSUBPD    Y2, Y0, Y0
	VMULPD    (SI), Y7, Y1
	VMULPD    (DI), Y9, Y2
	VSUBPD    Y2, Y1, Y1
	EDGE(Lines_Upper, $0x1e)
	VANDPD    Y5, Y4, Y10
	EDGE(Lines_Lower, $0x1d)
	VORPD     Y5, Y4, Y4
	VMOVMSKPD Y10, AX
	VMOVMSKPD Y4, R13
	ORQ       AX, BX
	ORQ       R13, DX
	RORQ      $4, BX
	RORQ      $4, DX
	ADDQ      $32, SI
	ADDQ      $32, DI
	ADDQ      $32, R8
	DECQ      CX
	JNZ       four

	ORQ  BX, DX
	XORQ BX, DX
	MOVQ BX, (R11)
	MOVQ DX, (R12)
	ADDQ $8, R11
	ADDQ $8, R12
	MOVQ ret+72(FP), AX
	INCQ AX
	MOVQ AX, ret+72(FP)
	CMPQ AX, words+24(FP)
	JLT  word

done:
	VZEROUPPER
	RET
