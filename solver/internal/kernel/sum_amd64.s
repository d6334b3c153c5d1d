//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LOAD reads those of four items whose bits are the lowest in Y4, and 0 for the others.
#define LOAD \
	VPSLLQ     $63, Y4, Y3;        \
	VPSRLQ     $4, Y4, Y4;         \
	VMASKMOVPD (SI)(CX*8), Y3, Y0; \
	VMASKMOVPD (DI)(CX*8), Y3, Y1

// ADD adds up the terms in Y0 and Y1, and sees whether the word has more items.
#define ADD \
	VADDPD Y0, Y12, Y12; \
	VADDPD Y1, Y13, Y13; \
	VANDPD Y11, Y1, Y1;  \
	VADDPD Y1, Y14, Y14; \
	ADDQ   $4, CX;       \
	CMPQ   CX, DX

// See sumPlain for the same in Go.
TEXT ·sumAVX2(SB), NOSPLIT, $0-48
	MOVQ      values+0(FP), SI
	MOVQ      weights+8(FP), DI
	MOVQ      bounds+16(FP), R8
	MOVQ      set+24(FP), R9
	MOVQ      words+32(FP), R10
	MOVQ      $0x03020100, AX
	VMOVQ     AX, X5
	VPMOVZXBQ X5, Y5
	VPCMPEQQ  Y11, Y11, Y11
	VPSRLQ    $1, Y11, Y11      // clears a sign
	VXORPD    Y12, Y12, Y12     // value
	VXORPD    Y13, Y13, Y13     // weight
	VXORPD    Y14, Y14, Y14     // gross weight
	VXORPD    Y15, Y15, Y15     // amount, with bounds
	XORQ      DX, DX

word:
	MOVQ         DX, CX
	ADDQ         $64, DX
	CMPQ         (R9), $0
	JEQ          next
	VPBROADCASTQ (R9), Y4
	VPSRLVQ      Y5, Y4, Y4
	TESTQ        R8, R8
	JNZ          bounded

unit:
	LOAD
	ADD
	JLT unit
	JMP next

bounded:
	LOAD
	VMASKMOVPD (R8)(CX*8), Y3, Y2
	VMULPD     Y2, Y0, Y0
	VMULPD     Y2, Y1, Y1
	VADDPD     Y2, Y15, Y15
	ADD
	JLT        bounded

next:
	ADDQ $8, R9
	DECQ R10
	JNZ  word

	MOVQ    sums+40(FP), AX
	VMOVUPD Y12, lanes_value(AX)
	VMOVUPD Y13, lanes_weight(AX)
	VMOVUPD Y14, lanes_grossWeight(AX)
	VMOVUPD Y15, lanes_amount(AX)
	VZEROUPPER
	RET
