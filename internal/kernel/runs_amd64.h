// Registers shared by the kernels that walk runs:
//	R8 the current Run, R9 runs left, R10 heads, R11 the edges' coefficients,
//	AX byte offset of the tail, BX the edge, CX the run's end, DX byte offset of the head.

#define LOAD_RUN \
	MOVL 0(R8), AX; \
	SHLQ $6, AX;    \
	MOVL 4(R8), BX; \
	MOVL 8(R8), CX

#define LOAD_HEAD \
	MOVL (R10)(BX*4), DX; \
	SHLQ $6, DX

#define NEXT_EDGE(loop) \
	INCQ BX;     \
	CMPQ BX, CX; \
	JLT  loop
