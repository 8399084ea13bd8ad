//go:build !noasm

#include "textflag.h"
#include "runs_amd64.h"

// The kernels in float32, where a vertex is one Y register. Their gather is with the others.

#define LOG_SIZE 5

// NARROW fills Y8 with a float64 from memory. X15 is never written, so nothing waits for it.
#define NARROW(from) \
	VCVTSD2SS from, X15, X8; \
	VBROADCASTSS X8, Y8

TEXT ·forwardSingle(SB), NOSPLIT, $0-120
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
	NARROW((R12))
	ADDQ $12, R8
	ADDQ $8, R12
	VMOVUPS (DI)(AX*1), Y0
	VMULPS Y8, Y0, Y4
	VMOVUPS Y4, (DI)(AX*1)
	CMPQ BX, CX
	JGE run

edge:
	LOAD_HEAD
	NARROW((R11)(BX*8))
	VMULPS Y8, Y0, Y4
	VADDPS (DI)(DX*1), Y4, Y4
	VMOVUPS Y4, (DI)(DX*1)
	NEXT_EDGE(edge)
	JMP run

done:
	VZEROUPPER
	RET

TEXT ·backwardSingle(SB), NOSPLIT, $0-144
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
	NARROW((R12)(R9*8))
	VMULPS (SI)(AX*1), Y8, Y2
	CMPQ BX, CX
	JGE store

edge:
	LOAD_EARLIER
	NARROW((R11)(BX*8))
	VMULPS (DI)(DX*1), Y8, Y4
	VADDPS Y4, Y2, Y2
	NEXT_EDGE(edge)

store:
	VMOVUPS Y2, (DI)(AX*1)
	JMP run

done:
	VZEROUPPER
	RET

TEXT ·distancesSingle(SB), NOSPLIT, $0-96
	MOVQ out_base+0(FP), DI
	MOVQ x_base+24(FP), SI
	MOVQ runs_base+48(FP), R8
	MOVQ runs_len+56(FP), R9
	MOVQ heads_base+72(FP), R10

run:
	DECQ R9
	JLT done
	LOAD_RUN
	ADDQ $12, R8
	CMPQ BX, CX
	JGE run
	VMOVUPS (SI)(AX*1), Y0

edge:
	LOAD_HEAD
	VSUBPS (SI)(DX*1), Y0, Y4
	VMULPS Y4, Y4, Y4
	VEXTRACTF128 $1, Y4, X5
	VUNPCKLPS X5, X4, X6
	VUNPCKHPS X5, X4, X7
	VADDPS X7, X6, X6
	VUNPCKHPD X6, X6, X7
	VADDPS X7, X6, X6
	VCVTPS2PD X6, X4
	LEAQ (BX)(BX*1), DX
	VADDPD (DI)(DX*8), X4, X4
	VMOVUPD X4, (DI)(DX*8)
	NEXT_EDGE(edge)
	JMP run

done:
	VZEROUPPER
	RET

// R8 is the current Merge. AX and BX are the byte offsets of its vertices, Y8 its share and Y9 its scale.
#define LOAD_MERGE \
	MOVL 0(R8), AX;       \
	MOVL 4(R8), BX;       \
	SHLQ $LOG_SIZE, AX;   \
	SHLQ $LOG_SIZE, BX;   \
	NARROW(16(R8));       \
	VMOVAPS Y8, Y9;       \
	NARROW(8(R8))

TEXT ·foldSingle(SB), NOSPLIT, $0-48
	MOVQ y_base+0(FP), DI
	MOVQ merges_base+24(FP), R8
	MOVQ merges_len+32(FP), R9

loop:
	DECQ R9
	JLT done
	LOAD_MERGE
	VMOVUPS (DI)(BX*1), Y0
	VADDPS (DI)(AX*1), Y0, Y1
	VMOVUPS Y1, (DI)(AX*1)
	VMULPS Y8, Y1, Y1
	VSUBPS Y1, Y0, Y0
	VMULPS Y9, Y0, Y0
	VMOVUPS Y0, (DI)(BX*1)
	ADDQ $24, R8
	JMP loop

done:
	VZEROUPPER
	RET

TEXT ·unfoldSingle(SB), NOSPLIT, $0-72
	MOVQ x_base+0(FP), DI
	MOVQ z_base+24(FP), SI
	MOVQ merges_base+48(FP), R8
	MOVQ merges_len+56(FP), R9
	LEAQ (R9)(R9*2), AX
	LEAQ (R8)(AX*8), R8

loop:
	DECQ R9
	JLT done
	SUBQ $24, R8
	LOAD_MERGE
	VMULPS (SI)(BX*1), Y9, Y0
	VMULPS Y8, Y0, Y1
	VMOVUPS (DI)(AX*1), Y2
	VSUBPS Y1, Y2, Y2
	VMOVUPS Y2, (DI)(AX*1)
	VADDPS Y0, Y2, Y2
	VMOVUPS Y2, (DI)(BX*1)
	JMP loop

done:
	VZEROUPPER
	RET

TEXT ·dotSingle(SB), NOSPLIT, $0-56
	MOVQ sum+0(FP), DI
	MOVQ x_base+8(FP), SI
	MOVQ x_len+16(FP), CX
	MOVQ y_base+32(FP), DX
	VXORPS Y2, Y2, Y2

loop:
	DECQ CX
	JLT done
	VMOVUPS (SI), Y0
	VMULPS (DX), Y0, Y0
	VADDPS Y0, Y2, Y2
	ADDQ $32, SI
	ADDQ $32, DX
	JMP loop

done:
	VMOVUPS Y2, (DI)
	VZEROUPPER
	RET

TEXT ·combineSingle(SB), NOSPLIT, $0-88
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ a+24(FP), AX
	MOVQ x_base+32(FP), SI
	MOVQ b+56(FP), BX
	MOVQ y_base+64(FP), DX
	VMOVUPS (AX), Y0
	VMOVUPS (BX), Y2

loop:
	DECQ CX
	JLT done
	VMULPS (SI), Y0, Y4
	VMULPS (DX), Y2, Y6
	VADDPS Y6, Y4, Y4
	VMOVUPS Y4, (DI)
	ADDQ $32, SI
	ADDQ $32, DX
	ADDQ $32, DI
	JMP loop

done:
	VZEROUPPER
	RET
