//go:build !purego

#include "textflag.h"

// sizesAVX2 sums the sizes of n numbers, a multiple of 8.
TEXT ·sizesAVX2(SB), NOSPLIT, $0-24
	MOVQ     numbers+0(FP), SI
	MOVQ     n+8(FP), CX
	VPCMPEQQ Y4, Y4, Y4
	VPSRLQ   $1, Y4, Y4        // clears a sign
	VXORPD   Y0, Y0, Y0
	VXORPD   Y1, Y1, Y1

eight:
	VANDPD (SI), Y4, Y2
	VANDPD 32(SI), Y4, Y3
	VADDPD Y2, Y0, Y0
	VADDPD Y3, Y1, Y1
	ADDQ   $64, SI
	SUBQ   $8, CX
	JNZ    eight

	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+16(FP)
	RET
