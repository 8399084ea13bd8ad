//go:build !noasm

#include "textflag.h"
#include "runs_amd64.h"

#define LOG_SIZE 6

// A Vec is one Z register.

TEXT ·laplaceAVX512(SB), NOSPLIT, $0-120
	MOVQ y_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ runs_base+48(FP), R8
	MOVQ runs_len+56(FP), R9
	MOVQ heads_base+72(FP), R10
	MOVQ weights_base+96(FP), R11

run:
	DECQ R9
	JLT done
	LOAD_RUN
	ADDQ $12, R8
	CMPQ BX, CX
	JGE run
	VMOVUPD (SI)(AX*1), Z0
	VPXORQ Z2, Z2, Z2
	TESTQ R11, R11
	JNZ weighted

unit:
	LOAD_HEAD
	VSUBPD (SI)(DX*1), Z0, Z4
	VADDPD Z4, Z2, Z2
	VMOVUPD (DI)(DX*1), Z6
	VSUBPD Z4, Z6, Z6
	VMOVUPD Z6, (DI)(DX*1)
	NEXT_EDGE(unit)
	JMP store

weighted:
	LOAD_HEAD
	LOAD_COEFFICIENT(Z8)
	VSUBPD (SI)(DX*1), Z0, Z4
	VMULPD Z8, Z4, Z4
	VADDPD Z4, Z2, Z2
	VMOVUPD (DI)(DX*1), Z6
	VSUBPD Z4, Z6, Z6
	VMOVUPD Z6, (DI)(DX*1)
	NEXT_EDGE(weighted)

store:
	VADDPD (DI)(AX*1), Z2, Z2
	VMOVUPD Z2, (DI)(AX*1)
	JMP run

done:
	VZEROUPPER
	RET

TEXT ·forwardAVX512(SB), NOSPLIT, $0-120
	MOVQ x_base+0(FP), DI
	MOVQ runs_base+24(FP), R8
	MOVQ runs_len+32(FP), R9
	MOVQ heads_base+48(FP), R10
	MOVQ shares_base+72(FP), R11
	MOVQ scales_base+96(FP), R12

run:
	DECQ R9
	JLT done
	LOAD_RUN
	VBROADCASTSD (R12), Z8
	ADDQ $12, R8
	ADDQ $8, R12
	VMOVUPD (DI)(AX*1), Z0
	VMULPD Z8, Z0, Z4
	VMOVUPD Z4, (DI)(AX*1)
	CMPQ BX, CX
	JGE run

edge:
	LOAD_HEAD
	LOAD_COEFFICIENT(Z8)
	VMULPD Z8, Z0, Z4
	VADDPD (DI)(DX*1), Z4, Z4
	VMOVUPD Z4, (DI)(DX*1)
	NEXT_EDGE(edge)
	JMP run

done:
	VZEROUPPER
	RET

TEXT ·backwardAVX512(SB), NOSPLIT, $0-144
	MOVQ x_base+0(FP), DI
	MOVQ z_base+24(FP), SI
	MOVQ runs_base+48(FP), R8
	MOVQ runs_len+56(FP), R9
	MOVQ heads_base+72(FP), R10
	MOVQ shares_base+96(FP), R11
	MOVQ scales_base+120(FP), R12
	LEAQ (R9)(R9*2), AX
	LEAQ (R8)(AX*4), R8

run:
	DECQ R9
	JLT done
	SUBQ $12, R8
	FETCH_EARLIER
	LOAD_RUN
	VBROADCASTSD (R12)(R9*8), Z8
	VMULPD (SI)(AX*1), Z8, Z2
	CMPQ BX, CX
	JGE store

edge:
	LOAD_EARLIER
	VBROADCASTSD (R11)(BX*8), Z8
	VMULPD (DI)(DX*1), Z8, Z4
	VADDPD Z4, Z2, Z2
	NEXT_EDGE(edge)

store:
	VMOVUPD Z2, (DI)(AX*1)
	JMP run

done:
	VZEROUPPER
	RET
