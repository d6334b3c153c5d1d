//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "band_amd64.h"

// An aligned part of the stack has the band's edges, and then the columns of contestPlain's items.
#define KEY0      128
#define KEY1      256
#define BOUND     384
#define FULLUPTO  512
#define EMPTYFROM 640
#define WHOLE     768(R14)

// SCORE sets Y0 and Y1 to the scores of the four items from AX on.
#define SCORE \
	VMOVUPD (SI)(AX*8), Y2; \
	VMOVUPD (DI)(AX*8), Y3; \
	VMULPD  Y10, Y2, Y0;    \
	VMULPD  Y12, Y3, Y4;    \
	VSUBPD  Y4, Y0, Y0;     \
	VMULPD  Y11, Y2, Y1;    \
	VMULPD  Y13, Y3, Y4;    \
	VSUBPD  Y4, Y1, Y1

// DISTINCT is distinct for four scores, with 15 less their places in Y2.
#define DISTINCT(score, column) \
	VADDPD   Y15, score, score; \
	VPCMPGTQ score, Y15, Y3;    \
	VPAND    Y14, Y3, Y3;       \
	VPXOR    Y2, Y3, Y3;        \
	VPANDN   score, Y14, score; \
	VPOR     Y3, score, score;  \
	VMOVUPD  score, column(R14)(CX*8)

// COMPARE sets Y6 where rival AX beats the keys in Y0 and Y1 at either price, and Y4 where at both.
#define COMPARE \
	VBROADCASTSD KEY0(R14)(AX*8), Y4; \
	VBROADCASTSD KEY1(R14)(AX*8), Y5; \
	VCMPPD       $0x1e, Y0, Y4, Y4;  \
	VCMPPD       $0x1e, Y1, Y5, Y5;  \
	VORPD        Y5, Y4, Y6;         \
	VANDPD       Y5, Y4, Y4

// See contestPlain for the same in Go.
TEXT ·contestsAVX2(SB), $832-48
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ bounds+16(FP), R8
	MOVQ contests+24(FP), DX
	MOVQ n+32(FP), R10
	MOVQ band+40(FP), AX
	LEAQ ·countdown(SB), R11
	LEAQ ·excluded(SB), R15

	SPREAD_BAND(Y10, Y11, Y12, Y13)
	VPBROADCASTQ (R11), Y14                  // 15
	VXORPD       Y15, Y15, Y15
	MOVQ         $0x4330000000000000, AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VMOVUPD      Y0, WHOLE
	MOVQ         $0x3ff0000000000000, AX
	VMOVQ        AX, X9
	VPBROADCASTQ X9, Y9                      // the bounds, which stay 1 if there are none

contest:
	MOVQ  Contest_Size(DX), BX
	MOVQ  $0x3ff0000000000000, R9 // 1
	TESTQ R8, R8
	JNZ   compareAll
	CMPQ  Contest_Hi(DX), R9
	JNE   compareAll

	// See isWonOutright.
	MOVQ    Contest_Start(DX), AX
	MOVQ    BX, CX
	MOVQ    $1, R12
	SHLQ    CX, R12
	DECQ    R12               // the items
	XORQ    CX, CX
	VMOVUPD (R15), Y5         // the best scores so far
	VMOVUPD Y5, Y6

best:
	SCORE
	MOVQ    R12, R13
	SHRQ    $4, R12
	ANDQ    $15, R13
	SHLQ    $5, R13
	VADDPD  (R15)(R13*1), Y0, Y0
	VADDPD  (R15)(R13*1), Y1, Y1
	VMOVUPD Y0, KEY0(R14)(CX*8)
	VMOVUPD Y1, KEY1(R14)(CX*8)
	VMAXPD  Y0, Y5, Y5
	VMAXPD  Y1, Y6, Y6
	ADDQ    $4, AX
	ADDQ    $4, CX
	CMPQ    CX, BX
	JLT     best

	VUNPCKLPD    Y6, Y5, Y0
	VUNPCKHPD    Y6, Y5, Y1
	VMAXPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VMAXPD       X1, X0, X0   // the best at either price
	VINSERTF128  $1, X0, Y0, Y0
	VUNPCKLPD    Y0, Y0, Y5
	VUNPCKHPD    Y0, Y0, Y6
	XORQ         R12, R12

winners:
	SUBQ      $4, CX
	VCMPPD    $0, KEY0(R14)(CX*8), Y5, Y2
	VCMPPD    $0, KEY1(R14)(CX*8), Y6, Y3
	VORPD     Y3, Y2, Y2
	VMOVMSKPD Y2, AX
	SHLQ      $4, R12
	ORQ       AX, R12
	TESTQ     CX, CX
	JNZ       winners

	// Whether the winner is taken is as good as random, so only what is left open takes a branch.
	MOVQ      band+40(FP), R13
	VCMPPD    $0x1e, Band_Upper(R13), X0, X2
	VCMPPD    $0x11, Band_Lower(R13), X0, X3
	VMOVDDUP  Contest_Lo(DX), X4
	VCMPPD    $0, X9, X4, X1
	VORPD     X1, X2, X2
	VCMPPD    $0x12, X15, X4, X1
	VANDPD    X1, X3, X3
	VMOVMSKPD X2, AX
	VMOVMSKPD X3, CX
	XORQ      $3, CX          // 0 if none may be taken
	LEAQ      -1(R12), R13
	ANDQ      R12, R13        // 0 if there is one winner
	XORQ      R9, R9
	CMPQ      AX, $3
	CMOVQNE   CX, R13
	CMOVQNE   R9, R12
	TESTQ     R13, R13
	JZ        settled

compareAll:
	MOVQ         Contest_Start(DX), AX
	VBROADCASTSD Contest_Lo(DX), Y7
	VBROADCASTSD Contest_Hi(DX), Y8
	XORQ         CX, CX

score:
	SCORE
	VCMPPD    $0x1e, UPPER0, Y0, Y2
	VCMPPD    $0x1e, UPPER1, Y1, Y3
	VANDPD    Y3, Y2, Y2
	VBLENDVPD Y2, Y8, Y7, Y2
	VMOVUPD   Y2, FULLUPTO(R14)(CX*8)
	VCMPPD    $0x1d, LOWER0, Y0, Y2
	VCMPPD    $0x1d, LOWER1, Y1, Y3
	VORPD     Y3, Y2, Y2
	VBLENDVPD Y2, Y8, Y7, Y2
	VMOVUPD   Y2, EMPTYFROM(R14)(CX*8)
	VMOVUPD   (R11)(CX*8), Y2
	DISTINCT(Y0, KEY0)
	DISTINCT(Y1, KEY1)
	TESTQ     R8, R8
	JZ        bounded
	VMOVUPD   (R8)(AX*8), Y9

bounded:
	VMOVUPD Y9, BOUND(R14)(CX*8)
	ADDQ    $4, AX
	ADDQ    $4, CX
	CMPQ    CX, BX
	JLT     score

	XORQ R12, R12 // above
	XORQ R13, R13 // open

four:
	SUBQ    $4, CX
	VMOVUPD KEY0(R14)(CX*8), Y0
	VMOVUPD KEY1(R14)(CX*8), Y1
	VMOVUPD BOUND(R14)(CX*8), Y2 // maybe
	VCMPPD  $0x1e, Y15, Y2, Y8
	VXORPD  Y3, Y3, Y3          // surely
	XORQ    AX, AX
	TESTQ   R8, R8
	JNZ     rival

	// Without bounds the rivals are counted as integers, in the last bits of 2⁵².
	VMOVUPD WHOLE, Y3
	VADDPD  Y3, Y2, Y2

unitRival:
	COMPARE
	VPSUBQ Y6, Y2, Y2
	VPSUBQ Y4, Y3, Y3
	INCQ   AX
	CMPQ   AX, BX
	JLT    unitRival
	VSUBPD WHOLE, Y2, Y2
	VSUBPD WHOLE, Y3, Y3
	JMP    judge

rival:
	COMPARE
	VBROADCASTSD BOUND(R14)(AX*8), Y7
	VANDPD       Y7, Y6, Y6
	VANDPD       Y7, Y4, Y4
	VADDPD       Y6, Y2, Y2
	VADDPD       Y4, Y3, Y3
	INCQ         AX
	CMPQ         AX, BX
	JLT          rival

judge:
	VCMPPD    $0x12, FULLUPTO(R14)(CX*8), Y2, Y2
	VCMPPD    $0x11, EMPTYFROM(R14)(CX*8), Y3, Y3
	VANDPD    Y8, Y3, Y3
	VMOVMSKPD Y2, AX
	VMOVMSKPD Y3, R9
	SHLQ      $4, R12
	SHLQ      $4, R13
	ORQ       AX, R12
	ORQ       R9, R13
	TESTQ     CX, CX
	JNZ       four

	MOVQ BX, CX
	MOVQ $1, AX
	SHLQ CX, AX
	DECQ AX
	ANDQ AX, R13                // drops what was read past the end
	ANDQ R13, R12
	XORQ R12, R13

settled:
	MOVQ R12, Contest_Above(DX)
	MOVQ R13, Contest_Near(DX)
	ADDQ $Contest__size, DX
	DECQ R10
	JNZ  contest

	VZEROUPPER
	RET
