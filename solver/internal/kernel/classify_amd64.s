//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define LT $0x11
#define LE $0x12
#define GE $0x1d
#define GT $0x1e

// Constants that do not fit in registers, four copies of each, on the stack.
#define UPPER0 0(SP)
#define UPPER1 32(SP)
#define LOWER0 64(SP)
#define LOWER1 96(SP)
#define LIMIT  128(SP)
#define ZERO   160(SP)

#define SPREAD(field, slot) \
	VBROADCASTSD field(AX), Y0; \
	VMOVUPD      Y0, slot

// See classifyPlain for the same loop in Go.
TEXT ·classifyAVX2(SB), NOSPLIT, $192-73
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ bounds+16(FP), R8
	MOVQ boundStep+24(FP), R9
	MOVQ words+32(FP), R10
	MOVQ band+40(FP), AX
	MOVQ above+48(FP), R11
	MOVQ near+56(FP), R12

	SPREAD(Band_Upper, UPPER0)
	SPREAD(Band_Upper+8, UPPER1)
	SPREAD(Band_Lower, LOWER0)
	SPREAD(Band_Lower+8, LOWER1)
	SPREAD(Band_Limit, LIMIT)
	VBROADCASTSD Band_ValueScale(AX), Y6
	VBROADCASTSD Band_ValueScale+8(AX), Y7
	VBROADCASTSD Band_WeightScale(AX), Y8
	VBROADCASTSD Band_WeightScale+8(AX), Y9
	VPCMPEQQ     Y10, Y10, Y10              // all valid so far
	VPSRLQ       $1, Y10, Y11               // clears a sign
	VXORPD       Y12, Y12, Y12              // value
	VXORPD       Y13, Y13, Y13              // weight
	VXORPD       Y14, Y14, Y14              // gross weight
	VXORPD       Y15, Y15, Y15              // amount
	VMOVUPD      Y12, ZERO

word:
	XORQ BX, BX  // above
	XORQ DX, DX  // not below
	MOVQ $16, CX

four:
	VMOVUPD (SI), Y0 // q
	VMOVUPD (DI), Y1 // a
	VMOVUPD (R8), Y2 // u

	VANDPD Y11, Y0, Y3
	VANDPD Y11, Y1, Y4
	VCMPPD LE, LIMIT, Y3, Y3
	VCMPPD LE, LIMIT, Y4, Y4
	VANDPD Y4, Y3, Y3
	VCMPPD LE, LIMIT, Y2, Y4
	VCMPPD GE, ZERO, Y2, Y5
	VANDPD Y5, Y4, Y4
	VANDPD Y4, Y3, Y3
	VANDPD Y3, Y10, Y10

	VMULPD Y6, Y0, Y3
	VMULPD Y8, Y1, Y5
	VSUBPD Y5, Y3, Y3 // s0
	VMULPD Y7, Y0, Y4
	VMULPD Y9, Y1, Y5
	VSUBPD Y5, Y4, Y4 // s1

	VCMPPD    LT, LOWER0, Y3, Y5
	VCMPPD    GT, UPPER0, Y3, Y3
	VCMPPD    LT, LOWER1, Y4, Y2
	VCMPPD    GT, UPPER1, Y4, Y4
	VANDPD    Y2, Y5, Y5         // below
	VANDPD    Y4, Y3, Y3
	VMOVUPD   (R8), Y2
	VCMPPD    GT, ZERO, Y2, Y4
	VANDNPD   Y4, Y5, Y5         // u > 0 and not below
	VANDPD    Y5, Y3, Y3         // above
	VMOVMSKPD Y3, AX
	VMOVMSKPD Y5, R13
	ORQ       AX, BX
	ORQ       R13, DX
	RORQ      $4, BX
	RORQ      $4, DX

	VANDPD Y3, Y2, Y2   // the amount taken: u or 0
	VMULPD Y2, Y0, Y0
	VMULPD Y2, Y1, Y1
	VADDPD Y0, Y12, Y12
	VADDPD Y1, Y13, Y13
	VANDPD Y11, Y1, Y1
	VADDPD Y1, Y14, Y14
	VADDPD Y2, Y15, Y15

	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ R9, R8
	DECQ CX
	JNZ  four

	XORQ BX, DX
	MOVQ BX, (R11)
	MOVQ DX, (R12)
	ADDQ $8, R11
	ADDQ $8, R12
	DECQ R10
	JNZ  word

	MOVQ      sums+64(FP), AX
	VMOVUPD   Y12, lanes_value(AX)
	VMOVUPD   Y13, lanes_weight(AX)
	VMOVUPD   Y14, lanes_grossWeight(AX)
	VMOVUPD   Y15, lanes_amount(AX)
	VMOVMSKPD Y10, AX
	VZEROUPPER
	CMPL      AX, $15
	SETEQ     ret+72(FP)
	RET
