//go:build !purego

#include "textflag.h"

// See RoughScores for the same loop in Go.
TEXT ·roughScoresAVX2(SB), NOSPLIT, $0-48
	MOVQ         values+0(FP), SI
	MOVQ         weights+8(FP), DI
	MOVQ         n+16(FP), BX
	VBROADCASTSD valueScale+24(FP), Y2
	VBROADCASTSD weightScale+32(FP), Y3
	MOVQ         scores+40(FP), DX
	XORQ         CX, CX

four:
	VMULPD     (SI)(CX*8), Y2, Y0
	VMULPD     (DI)(CX*8), Y3, Y1
	VSUBPD     Y1, Y0, Y0
	VCVTPD2PSY Y0, X0
	VMOVUPS    X0, (DX)(CX*4)
	ADDQ       $4, CX
	CMPQ       CX, BX
	JLT        four

	VZEROUPPER
	RET

// EXCEEDING sets a bit for each of 32 scores. Packing leaves them in fours, which Y5 puts in order.
#define EXCEEDING(offset, into) \
	VCMPPS    $0x11, offset(SI), Y4, Y0;      \
	VCMPPS    $0x11, (offset+32)(SI), Y4, Y1; \
	VCMPPS    $0x11, (offset+64)(SI), Y4, Y2; \
	VCMPPS    $0x11, (offset+96)(SI), Y4, Y3; \
	VPACKSSDW Y1, Y0, Y0;                     \
	VPACKSSDW Y3, Y2, Y2;                     \
	VPACKSSWB Y2, Y0, Y0;                     \
	VPERMD    Y0, Y5, Y0;                     \
	VPMOVMSKB Y0, into

// See exceedingPlain for the same loop in Go.
TEXT ·exceedingAVX2(SB), NOSPLIT, $0-40
	MOVQ         scores+0(FP), SI
	VBROADCASTSS pivot+8(FP), Y4
	MOVQ         set+16(FP), DI
	MOVQ         words+24(FP), CX
	MOVQ         $0x0703060205010400, AX
	VMOVQ        AX, X5
	VPMOVZXBD    X5, Y5
	XORQ         DX, DX

word:
	EXCEEDING(0, AX)
	EXCEEDING(128, BX)
	SHLQ    $32, BX
	ORQ     BX, AX
	MOVQ    AX, (DI)
	POPCNTQ AX, AX
	ADDQ    AX, DX
	ADDQ    $256, SI
	ADDQ    $8, DI
	DECQ    CX
	JNZ     word

	VZEROUPPER
	MOVQ DX, ret+32(FP)
	RET
