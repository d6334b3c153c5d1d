//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// EXCLUDED loads −Inf for each of the four items from CX on that is not in a word, and 0 for the others.
#define EXCLUDED(word, into) \
	MOVQ    word, AX;  \
	SHRQ    CX, AX;    \
	ANDQ    $15, AX;   \
	SHLQ    $5, AX;    \
	VMOVUPD (R11)(AX*1), into

// FOLD applies an operation across each of two vectors, and then to the pair at a field of the window.
#define FOLD(operation, first, second, field) \
	VUNPCKLPD    second, first, Y0; \
	VUNPCKHPD    second, first, Y1; \
	operation    Y1, Y0, Y0;        \
	VEXTRACTF128 $1, Y0, X1;        \
	operation    X1, X0, X0;        \
	operation    field(DX), X0, X0; \
	VMOVUPD      X0, field(DX)

// See extentPlain for the same loop in Go. The items are taken four at a time
// from the end, and the last four may overlap the ones before.
TEXT ·extentAVX2(SB), NOSPLIT, $0-56
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ n+16(FP), CX
	MOVQ taken+24(FP), R8
	MOVQ room+32(FP), R9
	MOVQ lens+40(FP), AX
	MOVQ w+48(FP), DX
	LEAQ ·excluded(SB), R11
	XORQ R10, R10

	VBROADCASTSD Lens_ValueScale(AX), Y6
	VBROADCASTSD Lens_ValueScale+8(AX), Y7
	VBROADCASTSD Lens_WeightScale(AX), Y8
	VBROADCASTSD Lens_WeightScale+8(AX), Y9
	VBROADCASTSD Lens_Blur(AX), Y10
	VPCMPEQQ     Y11, Y11, Y11
	VPSRLQ       $1, Y11, Y11               // clears a sign
	VMOVUPD      (R11), Y12                 // the floors start at −Inf
	VMOVUPD      Y12, Y13
	VANDPD       Y11, Y12, Y14              // and the ceilings at +Inf
	VMOVUPD      Y14, Y15

four:
	SUBQ    $4, CX
	CMOVQLT R10, CX
	VMOVUPD (SI)(CX*8), Y0
	VMOVUPD (DI)(CX*8), Y1
	VMULPD  Y6, Y0, Y2
	VMULPD  Y8, Y1, Y3
	VSUBPD  Y3, Y2, Y2     // the first score
	VMULPD  Y7, Y0, Y0
	VMULPD  Y9, Y1, Y1
	VSUBPD  Y1, Y0, Y3     // the second
	VANDPD  Y11, Y0, Y0
	VANDPD  Y11, Y1, Y1
	VADDPD  Y1, Y0, Y0
	VMULPD  Y10, Y0, Y0    // its blur
	VSUBPD  Y0, Y3, Y1
	VADDPD  Y0, Y3, Y3

	EXCLUDED(R9, Y4)
	VADDPD Y4, Y2, Y0
	VADDPD Y4, Y1, Y1
	VMAXPD Y0, Y12, Y12
	VMAXPD Y1, Y13, Y13
	EXCLUDED(R8, Y4)
	VSUBPD Y4, Y2, Y2
	VSUBPD Y4, Y3, Y3
	VMINPD Y2, Y14, Y14
	VMINPD Y3, Y15, Y15
	TESTQ  CX, CX
	JNZ    four

	FOLD(VMAXPD, Y12, Y13, Window_Floor)
	FOLD(VMINPD, Y14, Y15, Window_Ceiling)
	VZEROUPPER
	RET
