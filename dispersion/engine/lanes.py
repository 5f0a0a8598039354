"""Eight single-precision numbers as one value of compiled code.

The compiler's own vector loops spend longer starting than working on so few. Places are flat, and are not checked.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from dispersion.engine.arrays import Floats, Singles

LANES = 8
_VECTOR = ir.VectorType(ir.FloatType(), LANES)


def aligned(values: Floats | Singles) -> Singles:
    """A copy in which no vector lies across two lines of the processor's cache."""
    room = np.empty(values.size + LANES, np.float32)
    copy = room[-room.ctypes.data // room.itemsize % LANES :][: values.size].reshape(values.shape)
    copy[...] = values
    return copy


class LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("lanes")


@register_model(LanesType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: LanesType) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = LanesType()


def _is_singles(array: Any) -> bool:
    return isinstance(array, types.Array) and array.dtype == types.float32 and array.layout == "C"


def _address(context: Any, builder: Any, kind: Any, array: Any, place: Any) -> Any:
    first = builder.gep(context.make_array(kind)(context, builder, array).data, [place])
    return builder.bitcast(first, _VECTOR.as_pointer())


def _load(_typing: Any, array: Any, place: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, *values), align=4)

    return (_LANES(array, types.intp), emit) if _is_singles(array) else None


def _store(_typing: Any, array: Any, place: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, array, *values[:2]), align=4)
        return context.get_dummy_value()

    return (types.void(array, types.intp, _LANES), emit) if _is_singles(array) else None


def _filled(_typing: Any, number: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), values[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _LANES(types.float32), emit


def _multiply_add(_typing: Any, first: Any, second: Any, added: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.fadd(builder.fmul(*values[:2], flags=["contract"]), values[2], flags=["contract"])

    return _LANES(_LANES, _LANES, _LANES), emit


def _greater(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", first, second), first, second)


def _maximum(_typing: Any, first: Any, second: Any) -> Any:
    return _LANES(_LANES, _LANES), lambda _context, builder, _signature, values: _greater(builder, *values)


def _highest(_typing: Any, lanes: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        found = values[0]
        for apart in (4, 2, 1):
            partners = ir.VectorType(ir.IntType(32), LANES)([lane ^ apart for lane in range(LANES)])
            found = _greater(builder, found, builder.shuffle_vector(found, found, partners))
        return builder.extract_element(found, ir.IntType(32)(0))

    return types.float32(_LANES), emit


maximum: Any = intrinsic(_maximum)  # maximum(first, second), lane by lane
highest: Any = intrinsic(_highest)  # highest(lanes), as one number
load: Any = intrinsic(_load)  # load(array, place)
store: Any = intrinsic(_store)  # store(array, place, lanes)
filled: Any = intrinsic(_filled)  # filled(number)
multiply_add: Any = intrinsic(_multiply_add)  # multiply_add(first, second, added)
