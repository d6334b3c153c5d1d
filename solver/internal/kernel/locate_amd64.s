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

// The kernels take four sites at a time, from place CX down. The last four may
// overlap the ones before. After START, Y10 and Y11 hold the origin, Y12 to Y14 the constants.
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

// WEIGH sets the bits of the sites whose det is at most the doubt, and below its negative.
#define WEIGH(det, doubt) \
	VCMPPD      $0x12, doubt, det, Y4; \
	VADDPD      doubt, det, det;  \
	VMOVMSKPD   Y4, R8;           \
	VMOVMSKPD   det, R9;          \
	SHLQ        CX, R8;           \
	SHLQ        CX, R9;           \
	ORQ         R8, BX;           \
	ORQ         R9, DX;           \
	TESTQ       CX, CX

// RECORD weighs the cross products in det against the doubt that follows from l.
#define RECORD(det, l) \
	VANDPD      Y12, l, l;   \
	VFMADD213PD Y14, Y13, l; \
	WEIGH(det, l)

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

DATA fenceRelative<>(SB)/8, $0x3cf0000000000000 // 2^-48
DATA fenceRelative<>+8(SB)/8, $0x3cf0000000000000
DATA fenceRelative<>+16(SB)/8, $0x3cf0000000000000
DATA fenceRelative<>+24(SB)/8, $0x3cf0000000000000
GLOBL fenceRelative<>(SB), RODATA|NOPTR, $32

// FENCE loads line i of the fence.
#define FENCE(i, slope, offset) \
	VBROADCASTSD (Fence_slopes+8*i)(AX), slope; \
	VBROADCASTSD (Fence_offsets+8*i)(AX), offset

// DISTANCE sets d to the distances from a line.
#define DISTANCE(slope, offset, d) \
	VSUBPD       offset, Y1, d; \
	VFNMADD231PD slope, Y0, d

// NEARER lowers Y2 to the distances from a line.
#define NEARER(slope, offset) \
	DISTANCE(slope, offset, Y3); \
	VMINPD Y3, Y2, Y2

// See Fence.filterPlain for the same loop in Go.
TEXT ·fenceAVX2(SB), NOSPLIT, $0-40
	MOVQ         sites+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         fence+16(FP), AX
	MOVQ         Fence_lines(AX), R11
	MOVQ         Fence_Ahead(AX), R12
	IMUL3Q       $Site__size, R12, R12
	ADDQ         SI, R12
	VBROADCASTSD signless<>(SB), Y5
	FENCE(0, Y6, Y7)
	FENCE(1, Y8, Y9)
	FENCE(2, Y10, Y11)
	FENCE(3, Y12, Y13)
	FENCE(4, Y14, Y15)
	XORQ         BX, BX
	XORQ         DX, DX
	XORQ         R10, R10

four:
	LOAD
	PREFETCHT0 (R12)(DI*1)
	PREFETCHT0 48(R12)(DI*1)
	VXORPD Fence_sign(AX), Y1, Y1
	DISTANCE(Y6, Y7, Y2)
	NEARER(Y8, Y9)
	NEARER(Y10, Y11)
	CMPQ   R11, $3
	JLE    record
	NEARER(Y12, Y13)
	NEARER(Y14, Y15)

record:
	VANDPD      Y5, Y0, Y0
	VANDPD      Y5, Y1, Y1
	VFMADD231PD Fence_steepest(AX), Y0, Y1
	VMOVUPD     Fence_doubt(AX), Y3
	VFMADD231PD fenceRelative<>(SB), Y1, Y3
	WEIGH(Y2, Y3)
	JNZ         four
	FINISH

DATA nearlyAsSteep<>(SB)/8, $0x3fefffffffffffe0 // 1 − 2^-48
GLOBL nearlyAsSteep<>(SB), RODATA|NOPTR, $8
DATA steepestNormal<>(SB)/8, $0x7e70000000000000 // 2^1000
GLOBL steepestNormal<>(SB), RODATA|NOPTR, $8

// See Rays.includePlain for the same loops in Go. A site on the wrong side gets NaN for a slope.
TEXT ·raysAVX2(SB), NOSPLIT, $512-32
	MOVQ         sites+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         rays+16(FP), AX
	VBROADCASTSD Rays_Pivot(AX), Y10
	VBROADCASTSD Rays_Pivot+8(AX), Y11
	VBROADCASTSD Rays_Side(AX), Y12
	VBROADCASTSD Rays_Steepest(AX), Y13
	VXORPD       Y14, Y14, Y14
	MOVQ         SP, DX
	XORQ         R10, R10

slopes:
	LOAD
	VSUBPD  Y10, Y0, Y0
	VSUBPD  Y11, Y1, Y1
	VDIVPD  Y0, Y1, Y1
	VMULPD  Y12, Y0, Y0
	VCMPPD  $0x12, Y14, Y0, Y0 // at most 0
	VORPD   Y0, Y1, Y1
	VMOVUPD Y1, (DX)(CX*8)
	VMAXPD  Y13, Y1, Y13       // keeps Y13 where Y1 is NaN
	TESTQ   CX, CX
	JNZ     slopes

	VEXTRACTF128 $1, Y13, X0
	VMAXPD       X0, X13, X13
	VUNPCKHPD    X13, X13, X0
	VMAXSD       X0, X13, X13
	VMOVSD       X13, Rays_Steepest(AX)
	VMINSD       steepestNormal<>(SB), X13, X13
	VMULSD       nearlyAsSteep<>(SB), X13, X13
	VSUBSD       underflow<>(SB), X13, X13
	VBROADCASTSD X13, Y13
	MOVQ         n+8(FP), CX
	XORQ         BX, BX

found:
	SUBQ      $4, CX
	CMOVQLT   R10, CX
	VCMPPD    $0x12, (DX)(CX*8), Y13, Y0
	VMOVMSKPD Y0, R8
	SHLQ      CX, R8
	ORQ       R8, BX
	TESTQ     CX, CX
	JNZ       found
	VZEROUPPER
	MOVQ      BX, ret+24(FP)
	RET
