//go:build !noasm

#include "go_asm.h"
#include "textflag.h"

// In a block, a row of a vector is two registers, and its total is kept in Y0 and Y1. The kernels for
// one vector, at the end, redefine these macros.
#define SHIFT 6
#define STRIDE 64
#define WEIGHT(from) VBROADCASTSS from, Y2
#define HEAD \
	MOVL (R9)(BX*4), AX; \
	SHLQ $6, AX

// LEVEL takes the level in AX, and the first and the last row in DX and R13. It leaves the first's
// entry in R8, the heads in R9, the weights in R10, their mask in R11, and the rows' offsets within
// a vector in DX and R13.
#define LEVEL \
	IMUL3Q  $row__size, DX, R8;     \
	ADDQ    level_rows(AX), R8;     \
	MOVQ    level_heads(AX), R9;    \
	MOVQ    level_weights(AX), R10; \
	MOVLQSX level_mask(AX), R11;    \
	SHLQ    $SHIFT, DX;             \
	SHLQ    $SHIFT, R13

#define LOAD(vector) \
	VMOVUPS (vector)(DX*1), Y0; \
	VMOVUPS 32(vector)(DX*1), Y1

#define STORE(vector) \
	VMOVUPS Y0, (vector)(DX*1); \
	VMOVUPS Y1, 32(vector)(DX*1)

#define TIMES(field) \
	VBROADCASTSS field(R8), Y2; \
	VMULPS       Y2, Y0, Y0;    \
	VMULPS       Y2, Y1, Y1

// ADD adds Y2 times the row of a vector at an offset.
#define ADD(vector, offset) \
	VMULPS (vector)(offset*1), Y2, Y3;   \
	VMULPS 32(vector)(offset*1), Y2, Y4; \
	VADDPS Y3, Y0, Y0;                   \
	VADDPS Y4, Y1, Y1

// ARCS starts a loop over the arcs between two fields. Each turn has the head's offset in AX, and the
// weight in Y2.
#define ARCS(from, to, loop, done) \
	MOVL         from(R8), BX;      \
	MOVL         to(R8), CX;        \
	CMPQ         BX, CX;            \
	JGE          done;              \
	MOVQ         BX, R12;           \
	ANDQ         R11, R12;          \
	SUBQ         BX, R12;           \
	LEAQ         (R10)(R12*4), R12; \
loop:                               \
	HEAD;                           \
	WEIGHT((R12)(BX*4))

#define NEXT(loop, done) \
	INCQ BX;     \
	CMPQ BX, CX; \
	JLT  loop;   \
done:

// FETCH asks for the row at the head of an arc that is soon to come: with a sign of -1, an earlier arc.
#define FETCH(vector, sign) \
	MOVL       (sign*4*const_lookAhead)(R9)(BX*4), AX; \
	SHLQ       $6, AX;                                 \
	PREFETCHT0 (vector)(AX*1)

#define NEXTROW(loop) \
	ADDQ $row__size, R8; \
	ADDQ $STRIDE, DX;    \
	JMP  loop

#define row_end (row__size+row_first)

// The sweeps write the vector in DI. They take b in SI, or x in SI and b in R14.

#define FORWARD \
	LEVEL;                                   \
row:                                         \
	CMPQ DX, R13;                            \
	JGE  end;                                \
	LOAD(SI);                                \
	ARCS(row_first, row_outer, arc, summed); \
	ADD(DI, AX);                             \
	NEXT(arc, summed);                       \
	TIMES(row_inverse);                      \
	STORE(DI);                               \
	NEXTROW(row);                            \
end:                                         \
	VZEROUPPER;                              \
	RET

#define REMAINDER \
	LEVEL;                                 \
row:                                       \
	CMPQ DX, R13;                          \
	JGE  end;                              \
	LOAD(SI);                              \
	TIMES(row_slack);                      \
	ARCS(row_outer, row_end, arc, summed); \
	ADD(SI, AX);                           \
	FETCH(SI, 1);                          \
	NEXT(arc, summed);                     \
	STORE(DI);                             \
	NEXTROW(row);                          \
end:                                       \
	VZEROUPPER;                            \
	RET

#define BACKWARD \
	LEVEL;                                    \
row:                                          \
	SUBQ         $row__size, R8;              \
	SUBQ         $STRIDE, DX;                 \
	CMPQ         DX, R13;                     \
	JLT          end;                         \
	LOAD(R14);                                \
	WEIGHT(row_slack(R8));                    \
	ADD(SI, DX);                              \
	ARCS(row_first, row_later, old, between); \
	ADD(SI, AX);                              \
	FETCH(SI, -1);                            \
	NEXT(old, between);                       \
	ARCS(row_later, row_end, new, summed);    \
	ADD(DI, AX);                              \
	FETCH(SI, -1);                            \
	NEXT(new, summed);                        \
	TIMES(row_inverse);                       \
	STORE(DI);                                \
	JMP          row;                         \
end:                                          \
	VZEROUPPER;                               \
	RET

TEXT ·divideAVX2(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ x_base+24(FP), DI
	MOVQ b_base+48(FP), SI
	LEVEL

row:
	CMPQ DX, R13
	JGE  end
	LOAD(SI)
	TIMES(row_inverse)
	STORE(DI)
	NEXTROW(row)

end:
	VZEROUPPER
	RET

TEXT ·forwardAVX2(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ x_base+24(FP), DI
	MOVQ b_base+48(FP), SI
	FORWARD

TEXT ·remainderAVX2(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ r_base+24(FP), DI
	MOVQ x_base+48(FP), SI
	REMAINDER

TEXT ·backwardAVX2(SB), NOSPLIT, $0-96
	MOVQ l+0(FP), AX
	MOVQ hi+16(FP), DX
	MOVQ lo+8(FP), R13
	MOVQ z_base+24(FP), DI
	MOVQ x_base+48(FP), SI
	MOVQ b_base+72(FP), R14
	BACKWARD

// PRODUCT adds the row of x, in Y5 and Y6, times another to two sums.
#define PRODUCT(low, high, first, second) \
	VMULPS low, Y5, Y3;      \
	VMULPS high, Y6, Y4;     \
	VADDPS Y3, first, first; \
	VADDPS Y4, second, second

TEXT ·laplaceAVX2(SB), NOSPLIT, $0-128
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ y_base+24(FP), DI
	MOVQ x_base+48(FP), SI
	LEVEL
	VZEROALL

row:
	CMPQ    DX, R13
	JGE     end
	VMOVUPS (SI)(DX*1), Y5
	VMOVUPS 32(SI)(DX*1), Y6
	VXORPS  Y0, Y0, Y0
	VXORPS  Y1, Y1, Y1
	ARCS(row_first, row_end, arc, summed)
	VSUBPS  (SI)(AX*1), Y5, Y3
	VSUBPS  32(SI)(AX*1), Y6, Y4
	VMULPS  Y2, Y3, Y3
	VMULPS  Y2, Y4, Y4
	VADDPS  Y3, Y0, Y0
	VADDPS  Y4, Y1, Y1
	FETCH(SI, 1)
	NEXT(arc, summed)
	STORE(DI)
	MOVQ    a_base+72(FP), AX
	MOVQ    b_base+96(FP), BX
	PRODUCT((AX)(DX*1), 32(AX)(DX*1), Y7, Y8)
	PRODUCT(Y0, Y1, Y9, Y10)
	PRODUCT((BX)(DX*1), 32(BX)(DX*1), Y11, Y12)
	NEXTROW(row)

end:
	MOVQ    products+120(FP), AX
	VMOVUPS Y7, (AX)
	VMOVUPS Y8, 32(AX)
	VMOVUPS Y9, 64(AX)
	VMOVUPS Y10, 96(AX)
	VMOVUPS Y11, 128(AX)
	VMOVUPS Y12, 160(AX)
	VZEROUPPER
	RET

TEXT ·restrictAVX2(SB), NOSPLIT, $0-96
	MOVQ coarse_base+0(FP), DI
	MOVQ coarse_len+8(FP), R13
	MOVQ fine_base+24(FP), SI
	MOVQ start_base+48(FP), R8
	MOVQ members_base+72(FP), R9
	SHLQ $2, R13
	XORQ DX, DX

row:
	CMPQ   DX, R13
	JGE    end
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	MOVL   (R8), BX
	MOVL   4(R8), CX

member:
	MOVL   (R9)(BX*4), AX
	SHLQ   $6, AX
	VADDPS (SI)(AX*1), Y0, Y0
	VADDPS 32(SI)(AX*1), Y1, Y1
	NEXT(member, summed)
	STORE(DI)
	ADDQ   $4, R8
	ADDQ   $64, DX
	JMP    row

end:
	VZEROUPPER
	RET

TEXT ·prolongAVX2(SB), NOSPLIT, $0-72
	MOVQ fine_base+0(FP), DI
	MOVQ coarse_base+24(FP), SI
	MOVQ of_base+48(FP), R9
	MOVQ of_len+56(FP), CX
	XORQ BX, BX
	XORQ DX, DX
	CMPQ BX, CX
	JGE  end

row:
	MOVL   (R9)(BX*4), AX
	SHLQ   $6, AX
	LOAD(DI)
	VADDPS (SI)(AX*1), Y0, Y0
	VADDPS 32(SI)(AX*1), Y1, Y1
	STORE(DI)
	ADDQ   $64, DX
	NEXT(row, end)
	VZEROUPPER
	RET

TEXT ·stepAVX2(SB), NOSPLIT, $0-92
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), R13
	MOVQ         p_base+24(FP), R8
	MOVQ         z_base+48(FP), SI
	MOVQ         alpha+72(FP), AX
	MOVQ         beta+80(FP), BX
	VBROADCASTSS sign+88(FP), Y2
	VMULPS       (AX), Y2, Y5
	VMULPS       32(AX), Y2, Y6
	VMOVUPS      (BX), Y7
	VMOVUPS      32(BX), Y8
	SHLQ         $2, R13
	XORQ         DX, DX

row:
	CMPQ   DX, R13
	JGE    end
	VMULPS (R8)(DX*1), Y7, Y0
	VMULPS 32(R8)(DX*1), Y8, Y1
	VADDPS (SI)(DX*1), Y0, Y0
	VADDPS 32(SI)(DX*1), Y1, Y1
	STORE(R8)
	VMULPS Y5, Y0, Y0
	VMULPS Y6, Y1, Y1
	VADDPS (DI)(DX*1), Y0, Y0
	VADDPS 32(DI)(DX*1), Y1, Y1
	STORE(DI)
	ADDQ   $64, DX
	JMP    row

end:
	VZEROUPPER
	RET

TEXT ·exciteAVX2(SB), NOSPLIT, $0-56
	MOVQ      y+0(FP), DI
	MOVQ      amounts_base+8(FP), SI
	MOVQ      amounts_len+16(FP), CX
	MOVQ      bits_base+32(FP), R9
	MOVQ      $0x0706050403020100, AX // the bit of each lane
	VMOVQ     AX, X5
	VPMOVZXBD X5, Y5
	MOVQ      $0x0f0e0d0c0b0a0908, AX
	VMOVQ     AX, X6
	VPMOVZXBD X6, Y6
	VXORPS    Y0, Y0, Y0
	VXORPS    Y1, Y1, Y1
	XORQ      BX, BX
	XORQ      DX, DX
	CMPQ      BX, CX
	JGE       end

arc:
	VBROADCASTSS (SI)(BX*4), Y2
	VPBROADCASTW (R9)(BX*2), Y4
	VPSRLVD      Y5, Y4, Y3
	VPSRLVD      Y6, Y4, Y4
	VPSLLD       $31, Y3, Y3
	VPSLLD       $31, Y4, Y4
	VXORPS       Y2, Y3, Y3
	VXORPS       Y2, Y4, Y4
	VADDPS       Y3, Y0, Y0
	VADDPS       Y4, Y1, Y1
	NEXT(arc, end)
	STORE(DI)
	VZEROUPPER
	RET

TEXT ·distancesAVX2(SB), NOSPLIT, $0-80
	MOVQ    out_base+0(FP), DI
	MOVQ    from+24(FP), AX
	MOVQ    x_base+32(FP), SI
	MOVQ    heads_base+56(FP), R9
	MOVQ    heads_len+64(FP), CX
	VMOVUPS (AX), Y5
	VMOVUPS 32(AX), Y6
	XORQ    BX, BX
	CMPQ    BX, CX
	JGE     end

arc:
	MOVL         (R9)(BX*4), AX
	SHLQ         $6, AX
	VSUBPS       (SI)(AX*1), Y5, Y0
	VSUBPS       32(SI)(AX*1), Y6, Y1
	VMULPS       Y0, Y0, Y0
	VMULPS       Y1, Y1, Y1
	VADDPS       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VCVTSS2SD    X0, X0, X0
	VADDSD       (DI)(BX*8), X0, X0
	VMOVSD       X0, (DI)(BX*8)
	NEXT(arc, end)
	VZEROUPPER
	RET

#undef SHIFT
#undef STRIDE
#undef WEIGHT
#undef HEAD
#undef LOAD
#undef STORE
#undef TIMES
#undef ADD
#undef FETCH

#define SHIFT 2
#define STRIDE 4
#define FETCH(vector, sign)
#define WEIGHT(from) VMOVSS from, X2
#define LOAD(vector) VMOVSS (vector)(DX*1), X0
#define STORE(vector) VMOVSS X0, (vector)(DX*1)
#define TIMES(field) VMULSS field(R8), X0, X0

#define HEAD \
	MOVL (R9)(BX*4), AX; \
	SHLQ $2, AX

#define ADD(vector, offset) \
	VMULSS (vector)(offset*1), X2, X2; \
	VADDSS X2, X0, X0

TEXT ·forwardOneAVX(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ x_base+24(FP), DI
	MOVQ b_base+48(FP), SI
	FORWARD

TEXT ·remainderOneAVX(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ r_base+24(FP), DI
	MOVQ x_base+48(FP), SI
	REMAINDER

TEXT ·backwardOneAVX(SB), NOSPLIT, $0-96
	MOVQ l+0(FP), AX
	MOVQ hi+16(FP), DX
	MOVQ lo+8(FP), R13
	MOVQ z_base+24(FP), DI
	MOVQ x_base+48(FP), SI
	MOVQ b_base+72(FP), R14
	BACKWARD

// PRODUCTONE adds the product of X5 and a value, in float64, to a sum.
#define PRODUCTONE(value, sum) \
	VMULSS    value, X5, X3; \
	VCVTSS2SD X3, X3, X3;    \
	VADDSD    X3, sum, sum

#define FINISH(sum, offset) \
	VCVTSD2SS sum, sum, sum; \
	VMOVSS    sum, offset(AX)

TEXT ·laplaceOneAVX(SB), NOSPLIT, $0-128
	MOVQ l+0(FP), AX
	MOVQ lo+8(FP), DX
	MOVQ hi+16(FP), R13
	MOVQ y_base+24(FP), DI
	MOVQ x_base+48(FP), SI
	MOVQ a_base+72(FP), R14
	LEVEL
	VZEROALL

row:
	CMPQ   DX, R13
	JGE    end
	VMOVSS (SI)(DX*1), X5
	VXORPS X0, X0, X0
	ARCS(row_first, row_end, arc, summed)
	VSUBSS (SI)(AX*1), X5, X3
	VMULSS X2, X3, X3
	VADDSS X3, X0, X0
	NEXT(arc, summed)
	STORE(DI)
	MOVQ   b_base+96(FP), BX
	PRODUCTONE((R14)(DX*1), X7)
	PRODUCTONE(X0, X8)
	PRODUCTONE((BX)(DX*1), X9)
	NEXTROW(row)

end:
	MOVQ products+120(FP), AX
	FINISH(X7, 0)
	FINISH(X8, 64)
	FINISH(X9, 128)
	RET
