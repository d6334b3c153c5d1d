//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// FETCH takes four bits from Y4 into the signs of Y3, and loads those items. The others are 0.
#define FETCH \
	VPSLLQ    $63, Y4, Y3;            \
	VPSRLQ    $4, Y4, Y4;             \
	VBLENDVPD Y3, (SI)(CX*8), Y9, Y0; \
	VBLENDVPD Y3, (DI)(CX*8), Y9, Y1

// ADD adds up the values in Y0 and the weights in Y1, and sees whether the word has more.
#define ADD \
	VANDPD Y11, Y1, Y2;  \
	VADDPD Y0, Y12, Y12; \
	VADDPD Y1, Y13, Y13; \
	VADDPD Y2, Y14, Y14; \
	ADDQ   $4, CX;       \
	CMPQ   CX, BX

// See sumPlain for the same loop in Go.
TEXT ·sumAVX2(SB), NOSPLIT, $0-48
	MOVQ      values+0(FP), SI
	MOVQ      weights+8(FP), DI
	MOVQ      bounds+16(FP), R8
	MOVQ      set+24(FP), DX
	MOVQ      words+32(FP), R10
	MOVL      $0x03020100, AX
	VMOVQ     AX, X10
	VPMOVZXBQ X10, Y10
	VPCMPEQQ  Y11, Y11, Y11
	VPSRLQ    $1, Y11, Y11       // clears a sign
	VXORPD    Y9, Y9, Y9
	VXORPD    Y12, Y12, Y12
	VXORPD    Y13, Y13, Y13
	VXORPD    Y14, Y14, Y14
	VXORPD    Y15, Y15, Y15
	XORQ      BX, BX             // the end of the word
	XORQ      CX, CX

word:
	ADDQ         $64, BX
	VPBROADCASTQ (DX), Y4
	VPSRLVQ      Y10, Y4, Y4
	TESTQ        R8, R8
	JNZ          bounded

unit:
	FETCH
	ADD
	JLT unit
	JMP next

bounded:
	FETCH
	VBLENDVPD Y3, (R8)(CX*8), Y9, Y2
	VMULPD    Y2, Y0, Y0
	VMULPD    Y2, Y1, Y1
	VADDPD    Y2, Y15, Y15
	ADD
	JLT       bounded

next:
	ADDQ $8, DX
	DECQ R10
	JNZ  word

	MOVQ    sums+40(FP), AX
	VMOVUPD Y12, lanes_value(AX)
	VMOVUPD Y13, lanes_weight(AX)
	VMOVUPD Y14, lanes_grossWeight(AX)
	VMOVUPD Y15, lanes_amount(AX)
	VZEROUPPER
	RET
