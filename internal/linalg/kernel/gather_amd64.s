//go:build !noasm

#include "textflag.h"

// Registers of the gathers:
//	DI the row's y, SI x, R13 the row's own x, R8 its start, R9 rows left, R10 ends, R11 weights,
//	BX the arc, CX the row's end, R12 its last arc, DX and AX byte offsets of two ends.

#define LOAD_ARGUMENTS \
	MOVQ y_base+0(FP), DI;        \
	MOVQ y_len+8(FP), R9;         \
	MOVQ own_base+24(FP), R13;    \
	MOVQ x_base+48(FP), SI;       \
	MOVQ start_base+72(FP), R8;   \
	MOVQ ends_base+96(FP), R10;   \
	MOVQ weights_base+120(FP), R11; \
	MOVL (R8), BX

#define LOAD_ROW \
	MOVL 4(R8), CX; \
	LEAQ -1(CX), R12

#define NEXT_ROW \
	ADDQ $4, R8;  \
	ADDQ $64, DI; \
	ADDQ $64, R13

// LOAD_END also asks for the vertex of the arc that is Lookahead further on, across the ends of rows.
#define LOAD_END(at, into) \
	MOVL (128+at)(R10)(BX*4), into; \
	SHLQ $6, into;                  \
	PREFETCHT0 (SI)(into*1);        \
	MOVL at(R10)(BX*4), into;       \
	SHLQ $6, into

#define DIFFERENCE512(at, into) \
	LOAD_END(at, DX); \
	VSUBPD (SI)(DX*1), Z0, into

TEXT ·gatherAVX512(SB), NOSPLIT, $0-144
	LOAD_ARGUMENTS

row:
	DECQ R9
	JLT done
	LOAD_ROW
	PREFETCHT0 1024(R10)(BX*4)
	VMOVUPD (R13), Z0
	VMOVUPD (DI), Z2
	VPXORQ Z3, Z3, Z3
	TESTQ R11, R11
	JNZ weighted
	CMPQ BX, R12
	JGE lastUnit

unit:
	DIFFERENCE512(0, Z4)
	DIFFERENCE512(4, Z5)
	VADDPD Z4, Z2, Z2
	VADDPD Z5, Z3, Z3
	ADDQ $2, BX
	CMPQ BX, R12
	JLT unit

lastUnit:
	JGT store
	DIFFERENCE512(0, Z4)
	VADDPD Z4, Z2, Z2
	JMP store

weighted:
	PREFETCHT0 2048(R11)(BX*8)
	CMPQ BX, R12
	JGE lastWeighted

pair:
	DIFFERENCE512(0, Z4)
	DIFFERENCE512(4, Z5)
	VMULPD.BCST (R11)(BX*8), Z4, Z4
	VMULPD.BCST 8(R11)(BX*8), Z5, Z5
	VADDPD Z4, Z2, Z2
	VADDPD Z5, Z3, Z3
	ADDQ $2, BX
	CMPQ BX, R12
	JLT pair

lastWeighted:
	JGT store
	DIFFERENCE512(0, Z4)
	VMULPD.BCST (R11)(BX*8), Z4, Z4
	VADDPD Z4, Z2, Z2

store:
	MOVQ CX, BX
	VADDPD Z3, Z2, Z2
	VMOVUPD Z2, (DI)
	NEXT_ROW
	JMP row

done:
	VZEROUPPER
	RET

#define DIFFERENCE(at) \
	LOAD_END(at, DX);          \
	VSUBPD (SI)(DX*1), Y0, Y6; \
	VSUBPD 32(SI)(DX*1), Y1, Y7

#define WEIGH(at) \
	VBROADCASTSD at(R11)(BX*8), Y8; \
	VMULPD Y8, Y6, Y6;              \
	VMULPD Y8, Y7, Y7

#define ADD(low, high) \
	VADDPD Y6, low, low; \
	VADDPD Y7, high, high

TEXT ·gatherAVX2(SB), NOSPLIT, $0-144
	LOAD_ARGUMENTS

row:
	DECQ R9
	JLT done
	LOAD_ROW
	PREFETCHT0 1024(R10)(BX*4)
	VMOVUPD (R13), Y0
	VMOVUPD 32(R13), Y1
	VMOVUPD (DI), Y2
	VMOVUPD 32(DI), Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	TESTQ R11, R11
	JNZ weighted
	CMPQ BX, R12
	JGE lastUnit

unit:
	DIFFERENCE(0)
	ADD(Y2, Y3)
	DIFFERENCE(4)
	ADD(Y4, Y5)
	ADDQ $2, BX
	CMPQ BX, R12
	JLT unit

lastUnit:
	JGT store
	DIFFERENCE(0)
	ADD(Y2, Y3)
	JMP store

weighted:
	PREFETCHT0 2048(R11)(BX*8)
	CMPQ BX, R12
	JGE lastWeighted

pair:
	DIFFERENCE(0)
	WEIGH(0)
	ADD(Y2, Y3)
	DIFFERENCE(4)
	WEIGH(8)
	ADD(Y4, Y5)
	ADDQ $2, BX
	CMPQ BX, R12
	JLT pair

lastWeighted:
	JGT store
	DIFFERENCE(0)
	WEIGH(0)
	ADD(Y2, Y3)

store:
	MOVQ CX, BX
	VADDPD Y4, Y2, Y2
	VADDPD Y5, Y3, Y3
	VMOVUPD Y2, (DI)
	VMOVUPD Y3, 32(DI)
	NEXT_ROW
	JMP row

done:
	VZEROUPPER
	RET
