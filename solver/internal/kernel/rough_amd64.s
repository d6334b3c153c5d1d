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

// EXCEEDING puts a bit for each of eight scores in a byte of AX.
#define EXCEEDING(place) \
	VCMPPS    $0x11, (32*place)(SI), Y4, Y0; \
	VMOVMSKPS Y0, BX;                        \
	SHLQ      $(8*place), BX;                \
	ORQ       BX, AX

// See exceedingPlain for the same loop in Go.
TEXT ·exceedingAVX2(SB), NOSPLIT, $0-40
	MOVQ         scores+0(FP), SI
	VBROADCASTSS pivot+8(FP), Y4
	MOVQ         set+16(FP), DI
	MOVQ         words+24(FP), CX
	XORQ         DX, DX

word:
	XORQ    AX, AX
	EXCEEDING(0)
	EXCEEDING(1)
	EXCEEDING(2)
	EXCEEDING(3)
	EXCEEDING(4)
	EXCEEDING(5)
	EXCEEDING(6)
	EXCEEDING(7)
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
