//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// EXCLUDED takes four bits from a word, and loads 0 for each that is set and −Inf for the others.
#define EXCLUDED(word, into) \
	MOVQ    word, AX; \
	SHRQ    $4, word; \
	ANDQ    $15, AX;  \
	SHLQ    $5, AX;   \
	VMOVUPD (R11)(AX*1), into

// FOLD applies an operation across each of two vectors, and stores the pair in a field of the window.
#define FOLD(operation, first, second, field) \
	VUNPCKLPD    second, first, Y0; \
	VUNPCKHPD    second, first, Y1; \
	operation    Y1, Y0, Y0;        \
	VEXTRACTF128 $1, Y0, X1;        \
	operation    X1, X0, X0;        \
	VMOVUPD      X0, (Piece_Window+field)(DX)

// See extentsPlain for the same loop in Go.
TEXT ·extentsAVX2(SB), NOSPLIT, $0-40
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ pieces+16(FP), DX
	MOVQ n+24(FP), R10
	MOVQ lens+32(FP), AX
	LEAQ ·excluded(SB), R11

	VBROADCASTSD Lens_ValueScale(AX), Y6
	VBROADCASTSD Lens_ValueScale+8(AX), Y7
	VBROADCASTSD Lens_WeightScale(AX), Y8
	VBROADCASTSD Lens_WeightScale+8(AX), Y9
	VBROADCASTSD Lens_Blur(AX), Y10
	VPCMPEQQ     Y5, Y5, Y5
	VPSRLQ       $1, Y5, Y11                // clears a sign
	VPADDQ       (R11), Y5, Y5              // the double next to −Inf

piece:
	MOVQ    Piece_Start(DX), CX
	MOVQ    Piece_Size(DX), BX
	ADDQ    CX, BX
	MOVQ    Piece_Taken(DX), R8
	MOVQ    Piece_Room(DX), R9
	VMOVUPD Y5, Y12             // floors
	VMOVUPD Y5, Y13
	VANDPD  Y11, Y5, Y14        // ceilings
	VMOVUPD Y14, Y15

four:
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
	ADDQ   $4, CX
	CMPQ   CX, BX
	JLT    four

	FOLD(VMAXPD, Y12, Y13, Window_Floor)
	FOLD(VMINPD, Y14, Y15, Window_Ceiling)
	ADDQ $Piece__size, DX
	DECQ R10
	JNZ  piece

	VZEROUPPER
	RET
