//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Constants that do not fit in registers, four copies of each, on the stack.
#define UPPER0 0(SP)
#define UPPER1 32(SP)
#define LOWER0 64(SP)
#define LOWER1 96(SP)
#define ZERO   128(SP)

#define SPREAD(field, slot) \
	VBROADCASTSD field(AX), Y0; \
	VMOVUPD      Y0, slot

// COMPARE loads four values into Y0 and weights into Y1, with their sizes in Y2.
// It sets Y3 where they are above the band and Y5 where they are not below it.
#define COMPARE \
	VMOVUPD (SI), Y0;               \
	VMOVUPD (DI), Y1;               \
	ADDQ    $32, SI;                \
	ADDQ    $32, DI;                \
	VMULPD  Y6, Y0, Y3;             \
	VMULPD  Y8, Y1, Y5;             \
	VSUBPD  Y5, Y3, Y3;             \
	VMULPD  Y7, Y0, Y4;             \
	VMULPD  Y9, Y1, Y5;             \
	VSUBPD  Y5, Y4, Y4;             \
	VCMPPD  $0x1d, LOWER0, Y3, Y5;  \
	VCMPPD  $0x1d, LOWER1, Y4, Y2;  \
	VORPD   Y2, Y5, Y5;             \
	VCMPPD  $0x1e, UPPER0, Y3, Y3;  \
	VCMPPD  $0x1e, UPPER1, Y4, Y4;  \
	VANDPD  Y4, Y3, Y3;             \
	VANDPD  Y11, Y0, Y4;            \
	VANDPD  Y11, Y1, Y2;            \
	VADDPD  Y2, Y4, Y4;             \
	VADDPD  Y4, Y10, Y10

// RECORD shifts the masks into BX and DX, and adds up the terms in Y0, Y1 and Y2.
#define RECORD \
	VMOVMSKPD Y3, AX;       \
	VMOVMSKPD Y5, R13;      \
	ORQ       AX, BX;       \
	ORQ       R13, DX;      \
	RORQ      $4, BX;       \
	RORQ      $4, DX;       \
	VADDPD    Y0, Y12, Y12; \
	VADDPD    Y1, Y13, Y13; \
	VADDPD    Y2, Y14, Y14; \
	DECQ      CX

// See classifyPlain for the same loop in Go.
TEXT ·classifyAVX2(SB), NOSPLIT, $160-64
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ bounds+16(FP), R8
	MOVQ words+24(FP), R10
	MOVQ band+32(FP), AX
	MOVQ above+40(FP), R11
	MOVQ near+48(FP), R12

	SPREAD(Band_Upper, UPPER0)
	SPREAD(Band_Upper+8, UPPER1)
	SPREAD(Band_Lower, LOWER0)
	SPREAD(Band_Lower+8, LOWER1)
	VBROADCASTSD Band_ValueScale(AX), Y6
	VBROADCASTSD Band_ValueScale+8(AX), Y7
	VBROADCASTSD Band_WeightScale(AX), Y8
	VBROADCASTSD Band_WeightScale+8(AX), Y9
	VPCMPEQQ     Y11, Y11, Y11
	VPSRLQ       $1, Y11, Y11               // clears a sign
	VXORPD       Y10, Y10, Y10              // sizes
	VXORPD       Y12, Y12, Y12              // value
	VXORPD       Y13, Y13, Y13              // weight
	VXORPD       Y14, Y14, Y14              // gross weight
	VXORPD       Y15, Y15, Y15              // amount, with bounds
	VMOVUPD      Y12, ZERO

word:
	XORQ  BX, BX  // above
	XORQ  DX, DX  // not below
	MOVQ  $16, CX
	TESTQ R8, R8
	JNZ   bounded

unit:
	COMPARE
	VANDPD Y3, Y0, Y0
	VANDPD Y3, Y1, Y1
	VANDPD Y3, Y2, Y2
	RECORD
	JNZ    unit
	JMP    store

bounded:
	COMPARE
	VMOVUPD (R8), Y4
	VADDPD  Y4, Y10, Y10
	VCMPPD  $0x11, ZERO, Y4, Y4
	VORPD   Y4, Y10, Y10        // a negative bound makes the sizes NaN
	VMOVUPD (R8), Y4
	VCMPPD  $0x1e, ZERO, Y4, Y4
	VANDPD  Y4, Y5, Y5
	VANDPD  Y4, Y3, Y3
	VANDPD  (R8), Y3, Y4        // the amount taken: the bound or 0
	ADDQ    $32, R8
	VMULPD  Y4, Y0, Y0
	VMULPD  Y4, Y1, Y1
	VMULPD  Y4, Y2, Y2
	VADDPD  Y4, Y15, Y15
	RECORD
	JNZ     bounded

store:
	ORQ  BX, DX
	XORQ BX, DX
	MOVQ BX, (R11)
	MOVQ DX, (R12)
	ADDQ $8, R11
	ADDQ $8, R12
	DECQ R10
	JNZ  word

	MOVQ    sums+56(FP), AX
	VMOVUPD Y10, lanes_size(AX)
	VMOVUPD Y12, lanes_value(AX)
	VMOVUPD Y13, lanes_weight(AX)
	VMOVUPD Y14, lanes_grossWeight(AX)
	VMOVUPD Y15, lanes_amount(AX)
	VZEROUPPER
	RET
