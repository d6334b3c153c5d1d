//go:build !purego

#include "textflag.h"

// See abovePlain for the same loop in Go. The entries are taken four at a time,
// and the last four may overlap the ones before.
TEXT ·aboveAVX2(SB), NOSPLIT, $0-32
	MOVQ         entries+0(FP), SI
	MOVQ         n+8(FP), R10
	VBROADCASTSD pivot+16(FP), Y2
	XORQ         BX, BX
	SUBQ         $4, R10
	MOVQ         $-4, CX

four:
	ADDQ      $4, CX
	CMPQ      CX, R10
	CMOVQGT   R10, CX
	LEAQ      (CX)(CX*1), DI
	VMOVUPD   (SI)(DI*8), Y0
	VUNPCKLPD 32(SI)(DI*8), Y0, Y0 // keys 0, 2, 1, 3
	VPERMPD   $0xd8, Y0, Y0
	VCMPPD    $0x1e, Y2, Y0, Y0
	VMOVMSKPD Y0, AX
	SHLQ      CX, AX
	ORQ       AX, BX
	CMPQ      CX, R10
	JLT       four

	VZEROUPPER
	MOVQ BX, ret+24(FP)
	RET
