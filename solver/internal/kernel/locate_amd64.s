//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA signless<>(SB)/8, $0x7fffffffffffffff
GLOBL signless<>(SB), RODATA|NOPTR, $8
DATA relative<>(SB)/8, $0x3cd0000000000000 // 2^-50, exact.FilterRelative
GLOBL relative<>(SB), RODATA|NOPTR, $8
DATA closeRelative<>(SB)/8, $0x39d0000000000000 // 2^-98
GLOBL closeRelative<>(SB), RODATA|NOPTR, $8
DATA underflow<>(SB)/8, $0x0170000000000000 // 2^-1000, exact.FilterUnderflow
GLOBL underflow<>(SB), RODATA|NOPTR, $8

// Both kernels take four sites at a time, from place CX down. The last four may
// overlap the ones before. Y10 and Y11 hold the origin, Y12 to Y14 the constants.
#define START(factor) \
	MOVQ         sites+0(FP), SI;         \
	MOVQ         n+8(FP), CX;             \
	MOVQ         line+16(FP), AX;         \
	VBROADCASTSD Line_Origin(AX), Y10;    \
	VBROADCASTSD Line_Origin+8(AX), Y11;  \
	VBROADCASTSD signless<>(SB), Y12;     \
	VBROADCASTSD factor<>(SB), Y13;       \
	VBROADCASTSD underflow<>(SB), Y14;    \
	VBROADCASTSD Line_Head(AX), Y0;       \
	VBROADCASTSD Line_Head+8(AX), Y1;     \
	VBROADCASTSD Line_Tail(AX), Y2;       \
	VBROADCASTSD Line_Tail+8(AX), Y3;     \
	XORQ         BX, BX;                  \
	XORQ         DX, DX;                  \
	XORQ         R10, R10

// LOAD puts the next four X in Y0 and Y in Y1.
#define LOAD \
	SUBQ        $4, CX;                         \
	CMOVQLT     R10, CX;                        \
	IMUL3Q      $Site__size, CX, DI;            \
	VMOVUPD     (SI)(DI*1), X2;                 \
	VMOVUPD     Site__size(SI)(DI*1), X3;       \
	VINSERTF128 $1, (2*Site__size)(SI)(DI*1), Y2, Y2; \
	VINSERTF128 $1, (3*Site__size)(SI)(DI*1), Y3, Y3; \
	VUNPCKLPD   Y3, Y2, Y0;                     \
	VUNPCKHPD   Y3, Y2, Y1

// RECORD weighs the cross products in det against the doubt that follows from l.
#define RECORD(det, l) \
	VANDPD      Y12, l, l;        \
	VFMADD213PD Y14, Y13, l;      \
	VCMPPD      $0x12, l, det, Y4; \
	VADDPD      l, det, det;      \
	VMOVMSKPD   Y4, R8;           \
	VMOVMSKPD   det, R9;          \
	SHLQ        CX, R8;           \
	SHLQ        CX, R9;           \
	ORQ         R8, BX;           \
	ORQ         R9, DX;           \
	TESTQ       CX, CX

#define FINISH \
	VZEROUPPER;             \
	MOVQ BX, notLeft+24(FP); \
	MOVQ DX, right+32(FP);  \
	RET

// DIFFERENCE sets d to x − y and lost to its rounding error. It overwrites Y4 and Y5.
#define DIFFERENCE(x, y, d, lost) \
	VSUBPD y, x, d;   \
	VSUBPD x, d, Y4;  \
	VSUBPD Y4, d, Y5; \
	VSUBPD Y5, x, Y5; \
	VADDPD y, Y4, Y4; \
	VSUBPD Y4, Y5, lost

// See filterPlain for the same loop in Go.
TEXT ·filterAVX2(SB), NOSPLIT, $0-40
	START(relative)
	VSUBPD Y2, Y0, Y8 // dx
	VSUBPD Y3, Y1, Y9 // dy

four:
	LOAD
	VSUBPD       Y10, Y0, Y0
	VSUBPD       Y11, Y1, Y1
	VMULPD       Y8, Y1, Y1  // l
	VFNMADD213PD Y1, Y9, Y0  // l − dy·x
	RECORD(Y0, Y1)
	JNZ          four
	FINISH

// See exact.CrossClose for the same arithmetic in Go.
TEXT ·filterCloseAVX2(SB), NOSPLIT, $0-40
	START(closeRelative)
	DIFFERENCE(Y0, Y2, Y8, Y6) // x1
	DIFFERENCE(Y1, Y3, Y9, Y7) // y1

four:
	LOAD
	DIFFERENCE(Y0, Y10, Y2, Y0) // x2
	DIFFERENCE(Y1, Y11, Y3, Y1) // y2
	VMULPD       Y8, Y1, Y1
	VFMADD231PD  Y6, Y3, Y1
	VFNMADD231PD Y9, Y0, Y1
	VFNMADD231PD Y7, Y2, Y1     // the terms with a lost part
	VMULPD       Y8, Y3, Y0     // l
	VMULPD       Y9, Y2, Y5     // r
	VFMSUB213PD  Y0, Y8, Y3     // what l lost
	VFMSUB213PD  Y5, Y9, Y2     // what r lost
	VSUBPD       Y2, Y3, Y3
	VADDPD       Y3, Y1, Y1
	VSUBPD       Y5, Y0, Y5
	VADDPD       Y5, Y1, Y1
	RECORD(Y1, Y0)
	JNZ          four
	FINISH
