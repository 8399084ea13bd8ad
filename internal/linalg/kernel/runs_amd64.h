// Registers shared by the kernels that walk runs:
//	R8 the current Run, R9 runs left, R10 heads, R11 the edges' coefficients,
//	AX byte offset of the tail, BX the edge, CX the run's end, DX byte offset of the head.
// A vertex has 2^LOG_SIZE bytes, which the including file defines.

#define LOAD_RUN \
	MOVL 0(R8), AX; \
	SHLQ $LOG_SIZE, AX; \
	MOVL 4(R8), BX; \
	MOVL 8(R8), CX

// The heads stream in from memory, and the processor does not look far enough ahead by itself.
#define LOAD_HEAD \
	PREFETCHT0 1024(R10)(BX*4); \
	MOVL (R10)(BX*4), DX; \
	SHLQ $LOG_SIZE, DX

#define LOAD_COEFFICIENT(into) \
	PREFETCHT0 2048(R11)(BX*8); \
	VBROADCASTSD (R11)(BX*8), into

#define NEXT_EDGE(loop) \
	INCQ BX;     \
	CMPQ BX, CX; \
	JLT  loop

// LOAD_EARLIER is LOAD_HEAD for runs that are taken from last to first.
#define LOAD_EARLIER \
	PREFETCHT0 -1024(R10)(BX*4); \
	PREFETCHT0 -2048(R11)(BX*8); \
	MOVL (R10)(BX*4), DX;        \
	SHLQ $LOG_SIZE, DX

// FETCH_EARLIER asks for the tail of a run that is taken later, in the blocks at SI and DI. The first run stands in for those before it.
#define FETCH_EARLIER \
	MOVQ R9, DX;           \
	CMPQ R9, $16;          \
	JLT 2(PC);             \
	MOVQ $16, DX;          \
	IMUL3Q $-12, DX, DX;   \
	MOVL (R8)(DX*1), DX;   \
	SHLQ $LOG_SIZE, DX;    \
	PREFETCHT0 (SI)(DX*1); \
	PREFETCHT0 (DI)(DX*1)
