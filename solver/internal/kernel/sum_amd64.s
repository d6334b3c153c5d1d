//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// FETCH takes four bits from R9 into the mask Y3, and loads those items. The others are 0.
#define FETCH \
	MOVQ    R9, AX;             \
	SHRQ    $4, R9;             \
	ANDL    $15, AX;            \
	SHLL    $5, AX;             \
	VMOVUPD (R11)(AX*1), Y3;    \
	VANDPD  (SI)(CX*8), Y3, Y0; \
	VANDPD  (DI)(CX*8), Y3, Y1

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
	MOVQ     values+0(FP), SI
	MOVQ     weights+8(FP), DI
	MOVQ     bounds+16(FP), R8
	MOVQ     set+24(FP), DX
	MOVQ     words+32(FP), R10
	LEAQ     ·masks(SB), R11
	VPCMPEQQ Y11, Y11, Y11
	VPSRLQ   $1, Y11, Y11      // clears a sign
	VXORPD   Y12, Y12, Y12     // value
	VXORPD   Y13, Y13, Y13     // weight
	VXORPD   Y14, Y14, Y14     // gross weight
	VXORPD   Y15, Y15, Y15     // amount
	XORQ     CX, CX

word:
	LEAQ  64(CX), BX // its end
	MOVQ  (DX), R9
	TESTQ R8, R8
	JNZ   bounded

unit:
	FETCH
	ADD
	JLT unit
	JMP next

bounded:
	FETCH
	VANDPD (R8)(CX*8), Y3, Y2
	VMULPD Y2, Y0, Y0
	VMULPD Y2, Y1, Y1
	VADDPD Y2, Y15, Y15
	ADD
	JLT    bounded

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
