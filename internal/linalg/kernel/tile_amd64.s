//go:build !noasm

#include "textflag.h"

// The tile at DX stays in eight registers. AVX2 takes the left half of its columns, and then the right.
// SI points into x and DI into y, and CX counts the rows that are left.
#define EACH_Y(op) op(0, Y0); op(1, Y1); op(2, Y2); op(3, Y3); op(4, Y4); op(5, Y5); op(6, Y6); op(7, Y7)
#define EACH_Z(op) op(0, Z0); op(1, Z1); op(2, Z2); op(3, Z3); op(4, Z4); op(5, Z5); op(6, Z6); op(7, Z7)

#define LOAD(i, r) VMOVUPD (i*64)(DX), r
#define STORE(i, r) VMOVUPD r, (i*64)(DX)
#define GRAM_Y(i, r) VBROADCASTSD (i*8)(SI), Y9; VFMADD231PD Y9, Y8, r
#define GRAM_Z(i, r) VFMADD231PD.BCST (i*8)(SI), Z8, r
#define MIX_Y(i, r) VBROADCASTSD (i*8)(SI), Y9; VFMADD231PD Y9, r, Y8
#define MIX_Z(i, r) VFMADD231PD.BCST (i*8)(SI), r, Z8
#define NEXT_ROW ADDQ $64, SI; ADDQ $64, DI

TEXT ·gramAVX2(SB), NOSPLIT, $0-56
	MOVQ sum+0(FP), DX
	XORQ BX, BX

half:
	MOVQ x_base+8(FP), SI
	MOVQ x_len+16(FP), CX
	MOVQ y_base+32(FP), DI
	EACH_Y(LOAD)

loop:
	DECQ CX
	JLT done
	VMOVUPD (DI)(BX*1), Y8
	EACH_Y(GRAM_Y)
	NEXT_ROW
	JMP loop

done:
	EACH_Y(STORE)
	ADDQ $32, DX
	XORQ $32, BX
	JNE half
	VZEROUPPER
	RET

TEXT ·mixAVX2(SB), NOSPLIT, $0-56
	MOVQ c+48(FP), DX
	XORQ BX, BX

half:
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	EACH_Y(LOAD)

loop:
	DECQ CX
	JLT done
	VMOVUPD (DI)(BX*1), Y8
	EACH_Y(MIX_Y)
	VMOVUPD Y8, (DI)(BX*1)
	NEXT_ROW
	JMP loop

done:
	ADDQ $32, DX
	XORQ $32, BX
	JNE half
	VZEROUPPER
	RET

TEXT ·gramAVX512(SB), NOSPLIT, $0-56
	MOVQ sum+0(FP), DX
	MOVQ x_base+8(FP), SI
	MOVQ x_len+16(FP), CX
	MOVQ y_base+32(FP), DI
	EACH_Z(LOAD)

loop:
	DECQ CX
	JLT done
	PREFETCHT0 2048(SI)
	VMOVUPD (DI), Z8
	EACH_Z(GRAM_Z)
	NEXT_ROW
	JMP loop

done:
	EACH_Z(STORE)
	VZEROUPPER
	RET

TEXT ·mixAVX512(SB), NOSPLIT, $0-56
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ c+48(FP), DX
	EACH_Z(LOAD)

loop:
	DECQ CX
	JLT done
	PREFETCHT0 2048(SI)
	VMOVUPD (DI), Z8
	EACH_Z(MIX_Z)
	VMOVUPD Z8, (DI)
	NEXT_ROW
	JMP loop

done:
	VZEROUPPER
	RET
