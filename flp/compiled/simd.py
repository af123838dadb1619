"""A vector type for kernels: eight floats that add, subtract and multiply as one value.

The rows of a search are short, often 32 to 100 entries. On those, the overlap checks and remainder
loops that LLVM adds when it vectorises a plain loop cost more than the arithmetic, and a loop that
stops at its first hit is not vectorised at all. Kernels that use this type take arrays padded to
whole vectors. Nothing here is tied to one processor: LLVM maps the vectors onto what it has.
"""

import math
import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike

LANES = 8
CACHE_LINE = 64
_LANE = ir.IntType(32)


def padded_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> np.ndarray:
    """Zeros that start on a cache line, with the last axis rounded up to whole vectors."""
    shape = (*shape[:-1], -(-shape[-1] // LANES) * LANES)
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + CACHE_LINE, np.uint8)
    offset = -raw.ctypes.data % CACHE_LINE
    return raw[offset : offset + size].view(dtype).reshape(shape)


class Vector(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Vector({dtype})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(manager.lookup(vector.dtype).get_value_type(), LANES))


def _define_operator(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def typer(_context: Any) -> Any:
        return lambda left, right: left if isinstance(left, Vector) and left == right else None

    @lower_builtin(operation, Vector, Vector)
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments, flags=("contract",))  # allows fused multiply-add


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")


@intrinsic
def load(_typing: Any, array: Any, start: Any) -> Any:
    """Entries `start` to `start` + 7 of a C-ordered array, counted as if it were flat."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_vector_at(context, builder, array, *arguments), align=4)

    return Vector(array.dtype)(array, types.intp), generate


@intrinsic
def store(_typing: Any, array: Any, start: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _vector_at(context, builder, array, *arguments[:2]), align=4)

    return types.void(array, types.intp, Vector(array.dtype)), generate


@intrinsic
def load_spaced(_typing: Any, array: Any, start: Any, stride: Any) -> Any:
    """Eight entries that lie `stride` apart, such as a piece of a column."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        first, step = arguments[1:]
        offsets = [builder.add(first, builder.mul(step, step.type(lane))) for lane in range(LANES)]
        return _from_lanes(builder, [builder.load(builder.gep(data, [offset])) for offset in offsets])

    return Vector(array.dtype)(array, types.intp, types.intp), generate


@intrinsic
def spread(_typing: Any, value: Any, like: Any) -> Any:
    """A number in every lane, in the type of the array `like`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _from_lanes(builder, [context.cast(builder, arguments[0], value, like.dtype)] * LANES)

    return Vector(like.dtype)(value, like), generate


@intrinsic
def magnitude(_typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call(builder, f"llvm.fabs.v{LANES}f{vector.dtype.bitwidth}", *arguments)

    return vector(vector), generate


@intrinsic
def root(_typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call(builder, f"llvm.sqrt.v{LANES}f{vector.dtype.bitwidth}", *arguments)

    return vector(vector), generate


@intrinsic
def larger(_typing: Any, left: Any, right: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments), *arguments)

    return left(left, right), generate


@intrinsic
def smaller(_typing: Any, left: Any, right: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *arguments), *arguments)

    return left(left, right), generate


@intrinsic
def total(_typing: Any, vector: Any) -> Any:
    """The sum of the lanes, by halves."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        [value] = arguments
        for half in (4, 2, 1):
            order = ir.VectorType(_LANE, LANES)([lane ^ half for lane in range(LANES)])
            value = builder.fadd(value, builder.shuffle_vector(value, value, order))
        return builder.extract_element(value, _LANE(0))

    return vector.dtype(vector), generate


@intrinsic
def look_up(_typing: Any, table: Any, positions: Any) -> Any:
    """table[position mod 8] for each lane: one permute instruction, where the processor has it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        whole = builder.fptosi(arguments[1], ir.VectorType(_LANE, LANES))
        if table.dtype == types.float32 and "+avx2" in context.codegen().magic_tuple()[2]:
            return _call(builder, "llvm.x86.avx2.permps", arguments[0], whole)  # LLVM often misses this one
        whole = builder.and_(whole, whole.type([LANES - 1] * LANES))
        indices = [builder.extract_element(whole, _LANE(lane)) for lane in range(LANES)]
        return _from_lanes(builder, [builder.extract_element(arguments[0], index) for index in indices])

    return table(table, positions), generate


@intrinsic
def where_less(_typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *arguments[:2]), *arguments[2:])

    return then(left, right, then, otherwise), generate


@intrinsic
def lanes_less(_typing: Any, left: Any, right: Any) -> Any:
    """A whole number with bit i set where left[i] < right[i]."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", *arguments), ir.IntType(LANES))
        return builder.zext(bits, ir.IntType(64))

    return types.int64(left, right), generate


@intrinsic
def first_lane(_typing: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.int64(types.int64), generate


def _call(builder: Any, name: str, *arguments: Any) -> Any:
    kind = ir.FunctionType(arguments[0].type, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _vector_at(context: Any, builder: Any, array: Any, value: Any, start: Any) -> Any:
    entry = builder.gep(context.make_array(array)(context, builder, value).data, [start])
    return builder.bitcast(entry, context.get_value_type(Vector(array.dtype)).as_pointer())


def _from_lanes(builder: Any, values: list[Any]) -> Any:
    vector = ir.VectorType(values[0].type, LANES)(ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, _LANE(lane))
    return vector
