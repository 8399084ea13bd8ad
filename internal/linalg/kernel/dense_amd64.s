//go:build !noasm

#include "textflag.h"

// The arguments of rectangle: AX and BX are y and x at the rows, and DI and SI at the CX columns.
// DX is the weights, R9 their stride in bytes and R10 three times that.
#define RECTANGLE_ARGUMENTS \
	MOVQ yRows+0(FP), AX; \
	MOVQ xRows+8(FP), BX; \
	MOVQ y_base+16(FP), DI; \
	MOVQ x_base+40(FP), SI; \
	MOVQ x_len+48(FP), CX; \
	MOVQ weights_base+64(FP), DX; \
	MOVQ stride+88(FP), R9; \
	SHLQ $3, R9; \
	LEAQ (R9)(R9*2), R10

// The arguments of products: DI is out, and R8 its stride in bytes. SI is the rows, R9 the bytes of one
// and R10 of three. DX is the panel, and BX the dimensions.
#define PRODUCT_ARGUMENTS(size) \
	MOVQ out_base+0(FP), DI; \
	MOVQ stride+24(FP), R8; \
	SHLQ $3, R8; \
	MOVQ rows_base+32(FP), SI; \
	MOVQ panel_base+56(FP), DX; \
	MOVQ dims+80(FP), BX; \
	LEAQ (BX*size), R9; \
	LEAQ (R9)(R9*2), R10

#define CLEAR4(a, b, c, d) VXORPD a, a, a; VXORPD b, b, b; VXORPD c, c, c; VXORPD d, d, d

#define ROW512(BROADCAST, FMA, at, a, b, c, d) \
	BROADCAST at, Z20; \
	FMA Z16, Z20, a; \
	FMA Z17, Z20, b; \
	FMA Z18, Z20, c; \
	FMA Z19, Z20, d

// STORE writes the sums in a register to so many bytes after (DI).
#define PRODUCTS512(size, BROADCAST, FMA, STORE) \
	VZEROALL; \
	JMP test; \
dimension: \
	VMOVUPD (DX), Z16; \
	VMOVUPD 64(DX), Z17; \
	VMOVUPD 128(DX), Z18; \
	VMOVUPD 192(DX), Z19; \
	ROW512(BROADCAST, FMA, (SI), Z0, Z1, Z2, Z3); \
	ROW512(BROADCAST, FMA, (SI)(R9*1), Z4, Z5, Z6, Z7); \
	ROW512(BROADCAST, FMA, (SI)(R9*2), Z8, Z9, Z10, Z11); \
	ROW512(BROADCAST, FMA, (SI)(R10*1), Z12, Z13, Z14, Z15); \
	ADDQ $size, SI; \
	ADDQ $256, DX; \
test: \
	DECQ BX; \
	JGE dimension; \
	STORE(Z0, 0); STORE(Z1, 64); STORE(Z2, 128); STORE(Z3, 192); ADDQ R8, DI; \
	STORE(Z4, 0); STORE(Z5, 64); STORE(Z6, 128); STORE(Z7, 192); ADDQ R8, DI; \
	STORE(Z8, 0); STORE(Z9, 64); STORE(Z10, 128); STORE(Z11, 192); ADDQ R8, DI; \
	STORE(Z12, 0); STORE(Z13, 64); STORE(Z14, 128); STORE(Z15, 192); \
	VZEROUPPER

#define STORE512(sums, at) VMOVUPD sums, at(DI)

// POWER turns each float32 in x into the upper half of 2^x as a float64, as singlePower does. The
// constants are at (R13).
#define POWER_TERM(at, x, sum, t) VMULPS x, sum, sum; VBROADCASTSS at(R13), t; VADDPS t, sum, sum

#define POWER(x, shifted, sum, t) \
	VBROADCASTSS (R13), t; \
	VADDPS t, x, shifted; \
	VSUBPS t, shifted, t; \
	VSUBPS t, x, x; \
	VBROADCASTSS 4(R13), sum; \
	POWER_TERM(8, x, sum, t); POWER_TERM(12, x, sum, t); POWER_TERM(16, x, sum, t); POWER_TERM(20, x, sum, t); \
	VPSRLD $3, sum, sum; \
	VPSLLD $20, shifted, shifted; \
	VPADDD shifted, sum, x

// The even places go to the first half of the row, and the odd ones to the second.
#define STORE_POWERS(x, at, base, shifted, sum, t) \
	POWER(x, shifted, sum, t); \
	VPSLLQ $32, x, t; \
	VMOVUPD t, at(base); \
	VPSRLQ $32, x, x; \
	VPSLLQ $32, x, x; \
	VMOVUPD x, (at+256)(base)

#define POWERS512(x, at) STORE_POWERS(x, at, DI, Z16, Z17, Z18)

TEXT ·productsAVX512(SB), NOSPLIT, $0-88
	PRODUCT_ARGUMENTS(8)
	PRODUCTS512(8, VBROADCASTSD, VFMADD231PD, STORE512)
	RET

TEXT ·powersAVX512(SB), NOSPLIT, $0-88
	PRODUCT_ARGUMENTS(4)
	LEAQ ·powerTable(SB), R13
	PRODUCTS512(4, VBROADCASTSS, VFMADD231PS, POWERS512)
	RET

#define ROW256(BROADCAST, FMA, at, a, b) \
	BROADCAST at, Y10; \
	FMA Y8, Y10, a; \
	FMA Y9, Y10, b

// It takes the panel two registers at a time. STORE writes those at (AX), and moves to the next row.
#define PRODUCTS256(size, BROADCAST, FMA, STORE) \
	XORQ R11, R11; \
columns: \
	CLEAR4(Y0, Y1, Y2, Y3); \
	CLEAR4(Y4, Y5, Y6, Y7); \
	MOVQ SI, AX; \
	MOVQ BX, CX; \
	LEAQ (DX)(R11*1), R12; \
	JMP test; \
dimension: \
	VMOVUPD (R12), Y8; \
	VMOVUPD 32(R12), Y9; \
	ROW256(BROADCAST, FMA, (AX), Y0, Y1); \
	ROW256(BROADCAST, FMA, (AX)(R9*1), Y2, Y3); \
	ROW256(BROADCAST, FMA, (AX)(R9*2), Y4, Y5); \
	ROW256(BROADCAST, FMA, (AX)(R10*1), Y6, Y7); \
	ADDQ $size, AX; \
	ADDQ $256, R12; \
test: \
	DECQ CX; \
	JGE dimension; \
	MOVQ DI, AX; \
	STORE(Y0, Y1); STORE(Y2, Y3); STORE(Y4, Y5); STORE(Y6, Y7); \
	ADDQ $64, DI; \
	ADDQ $64, R11; \
	CMPQ R11, $256; \
	JLT columns; \
	VZEROUPPER

#define STORE256(a, b) VMOVUPD a, (AX); VMOVUPD b, 32(AX); ADDQ R8, AX

#define POWERS256(a, b) STORE_POWERS(a, 0, AX, Y8, Y9, Y10); STORE_POWERS(b, 32, AX, Y8, Y9, Y10); ADDQ R8, AX

TEXT ·productsAVX2(SB), NOSPLIT, $0-88
	PRODUCT_ARGUMENTS(8)
	PRODUCTS256(8, VBROADCASTSD, VFMADD231PD, STORE256)
	RET

TEXT ·powersAVX2(SB), NOSPLIT, $0-88
	PRODUCT_ARGUMENTS(4)
	LEAQ ·powerTable(SB), R13
	PRODUCTS256(4, VBROADCASTSS, VFMADD231PS, POWERS256)
	RET

// EXP turns x into e^x at (DI), and lowers least. It takes registers for zero, the first four constants,
// and scratch. The other constants are read from (SI).
#define TERM(at, x, sum, t) VBROADCASTSD at(SI), t; VFMADD213PD t, x, sum

#define EXP(least, zero, lowest, log2e, magic, minusLn2, x, shifted, sum, t) \
	VMINPD (DI), zero, x; \
	VMAXPD lowest, x, x; \
	VMOVAPD magic, shifted; \
	VFMADD231PD log2e, x, shifted; \
	VSUBPD magic, shifted, t; \
	VFMADD231PD minusLn2, t, x; \
	VBROADCASTSD 32(SI), sum; \
	TERM(40, x, sum, t); TERM(48, x, sum, t); TERM(56, x, sum, t); \
	TERM(64, x, sum, t); TERM(72, x, sum, t); TERM(80, x, sum, t); \
	TERM(88, x, sum, t); TERM(96, x, sum, t); TERM(104, x, sum, t); \
	VPSLLQ $52, shifted, shifted; \
	VPADDQ shifted, sum, sum; \
	VMOVUPD sum, (DI); \
	VMINPD sum, least, least

#define EXP_START(least, lowest, log2e, magic, minusLn2) \
	VXORPD X1, X1, X1; \
	VBROADCASTSD 104(SI), least; \
	VBROADCASTSD (SI), lowest; \
	VBROADCASTSD 8(SI), log2e; \
	VBROADCASTSD 16(SI), magic; \
	VBROADCASTSD 24(SI), minusLn2

#define LEAST_OF_Y0 \
	VEXTRACTF128 $1, Y0, X1; \
	VMINPD X1, X0, X0; \
	VUNPCKHPD X0, X0, X1; \
	VMINSD X1, X0, X0

// The steps of EXP, for four vectors at a time, so that none waits for the one before.
#define FOUR(step) step(0, Z16, Z17, Z18); step(64, Z19, Z20, Z21); step(128, Z22, Z23, Z24); step(192, Z25, Z26, Z27)

#define REDUCE(at, x, shifted, sum) \
	VMINPD at(DI), Z1, x; \
	VMAXPD Z2, x, x; \
	VMOVAPD Z4, shifted; \
	VFMADD231PD Z3, x, shifted; \
	VSUBPD Z4, shifted, sum; \
	VFMADD231PD Z5, sum, x

#define FIRST_TERM(at, x, shifted, sum) VMOVAPD Z9, sum
#define NEXT_TERM(at, x, shifted, sum) VFMADD213PD Z9, x, sum
#define TERMS(at) VBROADCASTSD at(SI), Z9; FOUR(NEXT_TERM)

#define SCALE(at, x, shifted, sum) \
	VPSLLQ $52, shifted, shifted; \
	VPADDQ shifted, sum, sum; \
	VMOVUPD sum, at(DI); \
	VMINPD sum, Z0, Z0

TEXT ·expAVX512(SB), NOSPLIT, $0-40
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	MOVQ constants+24(FP), SI
	EXP_START(Z0, Z2, Z3, Z4, Z5)
	JMP fours

four:
	FOUR(REDUCE)
	VBROADCASTSD 32(SI), Z9
	FOUR(FIRST_TERM)
	TERMS(40)
	TERMS(48)
	TERMS(56)
	TERMS(64)
	TERMS(72)
	TERMS(80)
	TERMS(88)
	TERMS(96)
	TERMS(104)
	FOUR(SCALE)
	ADDQ $256, DI
	SUBQ $32, CX

fours:
	CMPQ CX, $32
	JGE four
	JMP test

next:
	EXP(Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9)
	ADDQ $64, DI

test:
	SUBQ $8, CX
	JGE next
	VEXTRACTF64X4 $1, Z0, Y1
	VMINPD Y1, Y0, Y0
	LEAST_OF_Y0
	VZEROUPPER
	MOVSD X0, ret+32(FP)
	RET

TEXT ·expAVX2(SB), NOSPLIT, $0-40
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	MOVQ constants+24(FP), SI
	EXP_START(Y0, Y2, Y3, Y4, Y5)
	JMP test

next:
	EXP(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	ADDQ $32, DI

test:
	SUBQ $4, CX
	JGE next
	LEAST_OF_Y0
	VZEROUPPER
	MOVSD X0, ret+32(FP)
	RET

#define EDGE(at, own, sum, other, total, w, d) \
	VBROADCASTSD at, w; \
	VSUBPD other, own, d; \
	VFMADD231PD w, d, sum; \
	VFNMADD231PD w, d, total

TEXT ·rectangleAVX512(SB), NOSPLIT, $0-96
	RECTANGLE_ARGUMENTS
	VMOVUPD 0(BX), Z0
	VMOVUPD 0(AX), Z4
	VMOVUPD 64(BX), Z1
	VMOVUPD 64(AX), Z5
	VMOVUPD 128(BX), Z2
	VMOVUPD 128(AX), Z6
	VMOVUPD 192(BX), Z3
	VMOVUPD 192(AX), Z7
	JMP test

column:
	VMOVUPD 0(SI), Z8
	VMOVUPD 0(DI), Z9
	EDGE((DX), Z0, Z4, Z8, Z9, Z10, Z11)
	EDGE((DX)(R9*1), Z1, Z5, Z8, Z9, Z10, Z11)
	EDGE((DX)(R9*2), Z2, Z6, Z8, Z9, Z10, Z11)
	EDGE((DX)(R10*1), Z3, Z7, Z8, Z9, Z10, Z11)
	VMOVUPD Z9, 0(DI)
	ADDQ $64, SI
	ADDQ $64, DI
	ADDQ $8, DX

test:
	DECQ CX
	JGE column
	VMOVUPD Z4, 0(AX)
	VMOVUPD Z5, 64(AX)
	VMOVUPD Z6, 128(AX)
	VMOVUPD Z7, 192(AX)
	VZEROUPPER
	RET

// It takes each half of the vectors in turn.
TEXT ·rectangleAVX2(SB), NOSPLIT, $0-96
	MOVQ $0, R11

half:
	RECTANGLE_ARGUMENTS
	ADDQ R11, AX
	ADDQ R11, BX
	ADDQ R11, SI
	ADDQ R11, DI
	VMOVUPD 0(BX), Y0
	VMOVUPD 0(AX), Y4
	VMOVUPD 64(BX), Y1
	VMOVUPD 64(AX), Y5
	VMOVUPD 128(BX), Y2
	VMOVUPD 128(AX), Y6
	VMOVUPD 192(BX), Y3
	VMOVUPD 192(AX), Y7
	JMP test

column:
	VMOVUPD 0(SI), Y8
	VMOVUPD 0(DI), Y9
	EDGE((DX), Y0, Y4, Y8, Y9, Y10, Y11)
	EDGE((DX)(R9*1), Y1, Y5, Y8, Y9, Y10, Y11)
	EDGE((DX)(R9*2), Y2, Y6, Y8, Y9, Y10, Y11)
	EDGE((DX)(R10*1), Y3, Y7, Y8, Y9, Y10, Y11)
	VMOVUPD Y9, 0(DI)
	ADDQ $64, SI
	ADDQ $64, DI
	ADDQ $8, DX

test:
	DECQ CX
	JGE column
	VMOVUPD Y4, 0(AX)
	VMOVUPD Y5, 64(AX)
	VMOVUPD Y6, 128(AX)
	VMOVUPD Y7, 192(AX)
	XORQ $32, R11
	JNZ half
	VZEROUPPER
	RET
