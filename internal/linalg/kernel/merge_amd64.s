//go:build !noasm

#include "textflag.h"

// R8 is the current Merge and R9 counts those left. AX and BX are the byte offsets of its vertices.
#define LOAD_MERGE \
	MOVL 0(R8), AX;          \
	MOVL 4(R8), BX;          \
	SHLQ $6, AX;             \
	SHLQ $6, BX;             \
	VBROADCASTSD 8(R8), Y8;  \
	VBROADCASTSD 16(R8), Y9

#define FOLD(at) \
	VMOVUPD at(DI)(BX*1), Y0;     \
	VADDPD at(DI)(AX*1), Y0, Y1;  \
	VMOVUPD Y1, at(DI)(AX*1);     \
	VMULPD Y8, Y1, Y1;            \
	VSUBPD Y1, Y0, Y0;            \
	VMULPD Y9, Y0, Y0;            \
	VMOVUPD Y0, at(DI)(BX*1)

TEXT ·foldAVX2(SB), NOSPLIT, $0-48
	MOVQ y_base+0(FP), DI
	MOVQ merges_base+24(FP), R8
	MOVQ merges_len+32(FP), R9

loop:
	DECQ R9
	JLT done
	CMPQ R9, $16
	JLT merge
	MOVL (16*24+4)(R8), DX
	SHLQ $6, DX
	PREFETCHT0 (DI)(DX*1)

merge:
	LOAD_MERGE
	FOLD(0)
	FOLD(32)
	ADDQ $24, R8
	JMP loop

done:
	VZEROUPPER
	RET

#define UNFOLD(at) \
	VMULPD at(SI)(BX*1), Y9, Y0; \
	VMULPD Y8, Y0, Y1;           \
	VMOVUPD at(DI)(AX*1), Y2;    \
	VSUBPD Y1, Y2, Y2;           \
	VMOVUPD Y2, at(DI)(AX*1);    \
	VADDPD Y0, Y2, Y2;           \
	VMOVUPD Y2, at(DI)(BX*1)

TEXT ·unfoldAVX2(SB), NOSPLIT, $0-72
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
	CMPQ R9, $16
	JLT merge
	MOVL (-16*24+4)(R8), DX
	SHLQ $6, DX
	PREFETCHT0 (SI)(DX*1)
	PREFETCHT0 (DI)(DX*1)

merge:
	LOAD_MERGE
	UNFOLD(0)
	UNFOLD(32)
	JMP loop

done:
	VZEROUPPER
	RET
