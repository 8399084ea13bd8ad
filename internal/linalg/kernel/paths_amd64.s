//go:build !noasm

#include "textflag.h"

// TERM sets AX to the offset of the vertex of the term at (R12), and Y10 to its sign bit in every place.
#define TERM \
	MOVLQSX (R12), AX; \
	MOVQ AX, DX; \
	SARQ $63, DX; \
	XORQ DX, AX; \
	SHLQ $6, AX; \
	VPBROADCASTD (R12), Y10; \
	VPAND Y11, Y10, Y10; \
	ADDQ $4, R12

#define ADD(at, d, lost) \
	VXORPD at(SI)(AX*1), Y10, Y4; \
	VADDPD Y4, d, Y5; \
	VSUBPD d, Y5, Y6; \
	VSUBPD Y6, Y5, Y7; \
	VSUBPD Y7, d, Y7; \
	VSUBPD Y6, Y4, Y4; \
	VADDPD Y4, Y7, Y7; \
	VADDPD Y7, lost, lost; \
	VMOVAPD Y5, d

#define INJECT(at, current) \
	VXORPD current, Y10, Y4; \
	VADDPD at(DI)(AX*1), Y4, Y4; \
	VMOVUPD Y4, at(DI)(AX*1)

TEXT ·pathsAVX2(SB), NOSPLIT, $0-120
	MOVQ y_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ terms_base+48(FP), R8
	MOVQ counts_base+72(FP), R9
	MOVQ counts_len+80(FP), R10
	MOVQ weights_base+96(FP), R11
	VPCMPEQQ Y11, Y11, Y11
	VPSLLQ $63, Y11, Y11
	JMP test

edge:
	MOVLQSX (R9), CX
	LEAQ (R8)(CX*4), R13
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	MOVQ R8, R12

add:
	TERM
	ADD(0, Y0, Y2)
	ADD(32, Y1, Y3)
	CMPQ R12, R13
	JCS add
	VBROADCASTSD (R11), Y4
	VADDPD Y2, Y0, Y0
	VADDPD Y3, Y1, Y1
	VMULPD Y4, Y0, Y0
	VMULPD Y4, Y1, Y1
	MOVQ R8, R12

inject:
	TERM
	INJECT(0, Y0)
	INJECT(32, Y1)
	CMPQ R12, R13
	JCS inject
	MOVQ R13, R8
	ADDQ $4, R9
	ADDQ $8, R11

test:
	DECQ R10
	JGE edge
	VZEROUPPER
	RET
