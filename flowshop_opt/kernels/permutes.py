"""LLVM code for `flowshop_opt.kernels.lanes.permute`, which has no portable instruction."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils

_I8, _I32 = ir.IntType(8), ir.IntType(32)
_AVX512_SUFFIX = {16: "hi", 32: "si", 64: "di"}


def call(builder: Any, name: str, *arguments: Any) -> Any:
    """An LLVM intrinsic whose result has the type of its first argument."""
    shape = ir.FunctionType(arguments[0].type, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, shape, name), arguments)


def permute(builder: Any, features: list[str], values: Any, indices: Any) -> Any:
    count, bits = values.type.count, values.type.element.width
    if "+avx512bw" in features:
        return call(builder, f"llvm.x86.avx512.permvar.{_AVX512_SUFFIX[bits]}.512", values, indices)
    indices = builder.and_(indices, indices.type([count - 1] * count))
    if "+avx2" in features:
        return _by_byte_shuffles(builder, values, indices)
    result = values.type(ir.Undefined)
    for lane in map(_I32, range(count)):
        item = builder.extract_element(values, builder.extract_element(indices, lane))
        result = builder.insert_element(result, item, lane)
    return result


def _by_byte_shuffles(builder: Any, values: Any, indices: Any) -> Any:
    """AVX2 picks bytes from 16 only, so try each quarter of the vector and keep the right one."""
    count, size = values.type.count, values.type.element.width // 8

    def constant(item_bytes: list[int]) -> Any:
        return indices.type([int.from_bytes(bytes(item_bytes), "little")] * count)

    def pick(vector: Any, lanes: list[int]) -> Any:
        return builder.shuffle_vector(vector, vector, ir.VectorType(_I32, len(lanes))(lanes))

    byte_indices = builder.add(
        builder.mul(indices, constant([size] * size)), constant(list(range(size)))
    )
    source, wanted = (builder.bitcast(v, ir.VectorType(_I8, 64)) for v in (values, byte_indices))
    halves = []
    for start in (0, 32):
        half = pick(wanted, list(range(start, start + 32)))
        result = half.type([0] * 32)
        for first in range(0, 64, 16):
            quarter = pick(source, list(range(first, first + 16)) * 2)
            # A byte with its top bit set picks 0, and that is every byte of another quarter.
            within = builder.xor(half, half.type([first] * 32))
            picks = builder.add(within, half.type([0x70] * 32))
            result = builder.or_(result, call(builder, "llvm.x86.avx2.pshuf.b", quarter, picks))
        halves.append(result)
    joined = builder.shuffle_vector(*halves, ir.VectorType(_I32, 64)(list(range(64))))
    return builder.bitcast(joined, values.type)
