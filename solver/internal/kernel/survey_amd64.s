//go:build !purego

#include "textflag.h"

// surveyAVX2 is surveyPlain for n numbers, a multiple of 4. Its flags are 0 or not.
TEXT ·surveyAVX2(SB), NOSPLIT, $0-48
	MOVQ     numbers+0(FP), SI
	MOVQ     n+8(FP), CX
	VPCMPEQQ Y7, Y7, Y7
	VPSRLQ   $53, Y7, Y0
	VPSLLQ   $52, Y0, Y0       // smallest, from +Inf
	VPSRLQ   $1, Y7, Y7        // clears a sign
	VXORPD   Y1, Y1, Y1        // largest
	VXORPD   Y2, Y2, Y2        // signs
	VXORPD   Y3, Y3, Y3        // fractions
	VXORPD   Y8, Y8, Y8

four:
	VMOVUPD  (SI), Y4
	VORPD    Y4, Y2, Y2
	VANDPD   Y7, Y4, Y4
	VMAXPD   Y4, Y1, Y1
	VROUNDPD $11, Y4, Y5
	VCMPPD   $4, Y4, Y5, Y5
	VORPD    Y5, Y3, Y3
	VCMPPD   $0, Y8, Y4, Y6
	VORPD    Y6, Y4, Y4        // 0 becomes NaN, which loses a minimum
	VMINPD   Y0, Y4, Y0
	ADDQ     $32, SI
	SUBQ     $4, CX
	JNZ      four

	VEXTRACTF128 $1, Y0, X4
	VMINPD       X4, X0, X0
	VUNPCKHPD    X0, X0, X4
	VMINSD       X4, X0, X0
	VEXTRACTF128 $1, Y1, X4
	VMAXPD       X4, X1, X1
	VUNPCKHPD    X1, X1, X4
	VMAXSD       X4, X1, X1
	VMOVMSKPD    Y2, AX
	VMOVMSKPD    Y3, BX
	VZEROUPPER
	MOVSD        X0, smallest+16(FP)
	MOVSD        X1, largest+24(FP)
	MOVQ         AX, signs+32(FP)
	MOVQ         BX, fractions+40(FP)
	RET
