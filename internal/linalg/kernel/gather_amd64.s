//go:build !noasm

#include "textflag.h"

// Registers of the gathers:
//	DI the row's y, SI x, R13 the row's own x, R8 its start, R9 rows left, R10 ends, R11 weights,
//	BX the arc, CX the row's end, R12 the last arc that starts four, DX the byte offset of an end,
//	AX whether to fetch ahead.

// A vertex has 2^LOG_SIZE bytes.
#define LOG_SIZE 6

#define LOAD_ARGUMENTS \
	MOVQ y_base+0(FP), DI;        \
	MOVQ y_len+8(FP), R9;         \
	MOVQ own_base+24(FP), R13;    \
	MOVQ x_base+48(FP), SI;       \
	MOVQ start_base+72(FP), R8;   \
	MOVQ ends_base+96(FP), R10;   \
	MOVQ weights_base+120(FP), R11; \
	MOVBQZX fetch+144(FP), AX;    \
	MOVL (R8), BX

#define LOAD_ROW \
	MOVL 4(R8), CX; \
	LEAQ -4(CX), R12

#define NEXT_ROW \
	ADDQ $4, R8;  \
	ADDQ $(1<<LOG_SIZE), DI; \
	ADDQ $(1<<LOG_SIZE), R13

#define LOAD_END(arc) \
	MOVL (4*arc)(R10)(BX*4), DX; \
	SHLQ $LOG_SIZE, DX

// FETCH asks for the vertex of the arc that is lookahead further on, across the ends of rows.
#define FETCH(arc) \
	LOAD_END((32+arc)); \
	PREFETCHT0 (SI)(DX*1)

// The arcs stream in from memory, and the processor does not look far enough ahead by itself.
#define STREAM_ENDS PREFETCHT0 1024(R10)(BX*4)
#define STREAM_BOTH STREAM_ENDS; PREFETCHT0 2048(R11)(BX*8)

// ARCS adds up a row: its arcs by fours, and then any others.
#define ARCS(TERM, STREAM, four, fetched, rest, one) \
	CMPQ BX, R12; \
	JGT  rest;    \
four:             \
	STREAM;       \
	TESTQ AX, AX; \
	JZ   fetched; \
	FETCH(0); FETCH(1); FETCH(2); FETCH(3); \
fetched:          \
	TERM(0, FIRST_SUM);  \
	TERM(1, SECOND_SUM); \
	TERM(2, FIRST_SUM);  \
	TERM(3, SECOND_SUM); \
	ADDQ $4, BX;  \
	CMPQ BX, R12; \
	JLE  four;    \
rest:             \
	CMPQ BX, CX;  \
	JGE  store;   \
one:              \
	TERM(0, FIRST_SUM); \
	INCQ BX;      \
	CMPQ BX, CX;  \
	JLT  one;     \
	JMP  store

#define FIRST_SUM VADDPD Z4, Z2, Z2
#define SECOND_SUM VADDPD Z4, Z3, Z3

#define UNIT512(arc, ADD) \
	LOAD_END(arc);             \
	VSUBPD (SI)(DX*1), Z0, Z4; \
	ADD

#define WEIGHTED512(arc, ADD) \
	LOAD_END(arc);                          \
	VSUBPD (SI)(DX*1), Z0, Z4;              \
	VMULPD.BCST (8*arc)(R11)(BX*8), Z4, Z4; \
	ADD

TEXT ·gatherAVX512(SB), NOSPLIT, $0-145
	LOAD_ARGUMENTS

row:
	DECQ R9
	JLT done
	LOAD_ROW
	VMOVUPD (R13), Z0
	VMOVUPD (DI), Z2
	VPXORQ Z3, Z3, Z3
	TESTQ R11, R11
	JNZ weighted
	ARCS(UNIT512, STREAM_ENDS, unitFour, unitFetched, unitRest, unitOne)

weighted:
	ARCS(WEIGHTED512, STREAM_BOTH, four, fetched, rest, one)

store:
	VADDPD Z3, Z2, Z2
	VMOVUPD Z2, (DI)
	NEXT_ROW
	JMP row

done:
	VZEROUPPER
	RET

#undef FIRST_SUM
#undef SECOND_SUM
#define FIRST_SUM VADDPD Y6, Y2, Y2; VADDPD Y7, Y3, Y3
#define SECOND_SUM VADDPD Y6, Y4, Y4; VADDPD Y7, Y5, Y5

#define DIFFERENCE(arc) \
	LOAD_END(arc);             \
	VSUBPD (SI)(DX*1), Y0, Y6; \
	VSUBPD 32(SI)(DX*1), Y1, Y7

#define UNIT(arc, ADD) \
	DIFFERENCE(arc); \
	ADD

#define WEIGHTED(arc, ADD) \
	DIFFERENCE(arc);                     \
	VBROADCASTSD (8*arc)(R11)(BX*8), Y8; \
	VMULPD Y8, Y6, Y6;                   \
	VMULPD Y8, Y7, Y7;                   \
	ADD

TEXT ·gatherAVX2(SB), NOSPLIT, $0-145
	LOAD_ARGUMENTS

row:
	DECQ R9
	JLT done
	LOAD_ROW
	VMOVUPD (R13), Y0
	VMOVUPD 32(R13), Y1
	VMOVUPD (DI), Y2
	VMOVUPD 32(DI), Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	TESTQ R11, R11
	JNZ weighted
	ARCS(UNIT, STREAM_ENDS, unitFour, unitFetched, unitRest, unitOne)

weighted:
	ARCS(WEIGHTED, STREAM_BOTH, four, fetched, rest, one)

store:
	VADDPD Y4, Y2, Y2
	VADDPD Y5, Y3, Y3
	VMOVUPD Y2, (DI)
	VMOVUPD Y3, 32(DI)
	NEXT_ROW
	JMP row

done:
	VZEROUPPER
	RET

#undef LOG_SIZE
#undef FIRST_SUM
#undef SECOND_SUM
#define LOG_SIZE 5
#define FIRST_SUM VADDPS Y4, Y2, Y2
#define SECOND_SUM VADDPS Y4, Y3, Y3

#define UNIT_SINGLE(arc, ADD) \
	LOAD_END(arc);             \
	VSUBPS (SI)(DX*1), Y0, Y4; \
	ADD

#define WEIGHTED_SINGLE(arc, ADD) \
	LOAD_END(arc);                         \
	VSUBPS (SI)(DX*1), Y0, Y4;             \
	VCVTSD2SS (8*arc)(R11)(BX*8), X0, X8;  \
	VBROADCASTSS X8, Y8;                   \
	VMULPS Y8, Y4, Y4;                     \
	ADD

TEXT ·gatherSingle(SB), NOSPLIT, $0-145
	LOAD_ARGUMENTS

row:
	DECQ R9
	JLT done
	LOAD_ROW
	VMOVUPS (R13), Y0
	VMOVUPS (DI), Y2
	VXORPS Y3, Y3, Y3
	TESTQ R11, R11
	JNZ weighted
	ARCS(UNIT_SINGLE, STREAM_ENDS, unitFour, unitFetched, unitRest, unitOne)

weighted:
	ARCS(WEIGHTED_SINGLE, STREAM_BOTH, four, fetched, rest, one)

store:
	VADDPS Y3, Y2, Y2
	VMOVUPS Y2, (DI)
	NEXT_ROW
	JMP row

done:
	VZEROUPPER
	RET
