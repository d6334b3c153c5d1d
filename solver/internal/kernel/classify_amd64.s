//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "band_amd64.h"

// LOAD puts four values in Y0 and weights in Y1. It adds up the values' squares, and keeps
// the highest bits of any weight, where a sign or a NaN outranks every valid number.
#define LOAD(at) \
	VMOVUPD     at(SI), Y0;  \
	VMOVUPD     at(DI), Y1;  \
	VFMADD231PD Y0, Y0, Y10; \
	VPMAXUD     Y1, Y15, Y15

// SCORE scores them at one price. Fusing changes nothing, since the product with the value is exact.
#define SCORE(valueScale, weightScale, into) \
	VMULPD      weightScale, Y1, into; \
	VFMSUB231PD valueScale, Y0, into

// AT_ONE_PRICE and AT_TWO_PRICES set Y3 where the items are above the band, and Y5 where they are not below it.
#define AT_ONE_PRICE \
	SCORE(Y6, Y8, Y3);            \
	VCMPPD $0x1d, LOWER0, Y3, Y5; \
	VCMPPD $0x1e, UPPER0, Y3, Y3

#define AT_TWO_PRICES \
	AT_ONE_PRICE;                 \
	SCORE(Y7, Y9, Y4);            \
	VCMPPD $0x1d, LOWER1, Y4, Y2; \
	VCMPPD $0x1e, UPPER1, Y4, Y4; \
	VORPD  Y2, Y5, Y5;            \
	VANDPD Y4, Y3, Y3

// RECORD shifts the masks into BX and DX, and adds up the values in Y0 and the weights in Y1.
#define RECORD \
	VMOVMSKPD Y3, AX;       \
	VMOVMSKPD Y5, R13;      \
	ORQ       AX, BX;       \
	ORQ       R13, DX;      \
	RORQ      $4, BX;       \
	RORQ      $4, DX;       \
	VADDPD    Y0, Y12, Y12; \
	VADDPD    Y1, Y13, Y13

#define TAKE_WHOLE \
	VANDPD Y3, Y0, Y0; \
	VANDPD Y3, Y1, Y1; \
	RECORD

// ADVANCE moves on by eight items, and counts down.
#define ADVANCE \
	PREFETCHT0 768(SI); \
	PREFETCHT0 768(DI); \
	ADDQ       $64, SI; \
	ADDQ       $64, DI; \
	SUBQ       $8, CX

// See classifyPlain for the same loop in Go.
TEXT ·classifyAVX2(SB), NOSPLIT, $160-88
	MOVQ values+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ bounds+16(FP), R8
	MOVQ words+24(FP), R10
	MOVQ band+32(FP), AX
	MOVQ above+48(FP), R11
	MOVQ near+56(FP), R12
	MOVQ sums+64(FP), R9

	SPREAD_BAND(Y6, Y7, Y8, Y9)
	VXORPD Y10, Y10, Y10 // squares of values and bounds
	VXORPD Y11, Y11, Y11 // stays 0
	VXORPD Y12, Y12, Y12 // value
	VXORPD Y13, Y13, Y13 // weight
	VXORPD Y14, Y14, Y14 // amount
	VXORPD Y15, Y15, Y15 // heaviest

word:
	XORQ  BX, BX  // above
	XORQ  DX, DX  // not below
	MOVQ  $64, CX
	TESTQ R8, R8
	JNZ   bounded
	CMPB  onePrice+40(FP), $0
	JEQ   twoPrices

onePrice:
	LOAD(0)
	AT_ONE_PRICE
	TAKE_WHOLE
	LOAD(32)
	AT_ONE_PRICE
	TAKE_WHOLE
	ADVANCE
	JNZ onePrice
	JMP store

twoPrices:
	LOAD(0)
	AT_TWO_PRICES
	TAKE_WHOLE
	LOAD(32)
	AT_TWO_PRICES
	TAKE_WHOLE
	ADVANCE
	JNZ twoPrices
	JMP store

bounded:
	LOAD(0)
	AT_TWO_PRICES
	VMOVUPD     (R8), Y4
	VFMADD231PD Y4, Y4, Y10
	VCMPPD      $0x11, Y11, Y4, Y2
	VORPD       Y2, Y10, Y10             // a negative bound makes the squares NaN
	VCMPPD      $0x1e, Y11, Y4, Y2
	VANDPD      Y2, Y5, Y5
	VANDPD      Y2, Y3, Y3
	VANDPD      Y3, Y4, Y4               // the amount taken: the bound or 0
	VMULPD      Y4, Y0, Y0
	VMULPD      Y4, Y1, Y1
	VADDPD      Y4, Y14, Y14
	RECORD
	ADDQ        $32, SI
	ADDQ        $32, DI
	ADDQ        $32, R8
	SUBQ        $4, CX
	JNZ         bounded

store:
	ORQ  BX, DX
	XORQ BX, DX
	MOVQ BX, (R11)
	MOVQ DX, (R12)
	ADDQ $8, R11
	ADDQ $8, R12
	DECQ R10
	JNZ  word

	VMOVUPD Y12, lanes_value(R9)
	VMOVUPD Y13, lanes_weight(R9)
	VMOVUPD Y13, lanes_grossWeight(R9)
	VMOVUPD Y14, lanes_amount(R9)

	VEXTRACTF128 $1, Y10, X0
	VADDPD       X10, X0, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, squares+72(FP)
	VEXTRACTF128 $1, Y15, X0
	VPMAXUD      X15, X0, X0
	VPUNPCKHQDQ  X0, X0, X1
	VPMAXUD      X1, X0, X0
	VMOVQ        X0, heaviest+80(FP)
	VZEROUPPER
	RET
