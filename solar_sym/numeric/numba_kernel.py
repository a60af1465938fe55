"""A program as one fused loop of machine code, compiled by numba and kept on disk."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from . import disk_cache
from .graph import Program
from .numpy_kernel import Loop
from .polynomials import Polynomials
from .vector_code import LANES, write_loop


def _body(program: Program, arrays: tuple[bool, ...]) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pairs = zip(signature.args[0], cgutils.unpack_tuple(builder, args[0]), strict=True)
        items = [context.make_array(k)(context, builder, x) if isinstance(k, types.Array) else x for k, x in pairs]
        operands = [getattr(item, "data", item) for item in items]
        write_loop(builder, Polynomials.applied(program), arrays, operands, items[-1].nitems)
        return context.get_dummy_value()

    return intrinsic(lambda context, operands: (types.void(operands), generate))


def _compiled(program: Program, arrays: tuple[bool, ...]) -> Any:
    kinds = [types.Array(types.float64, 1, "C", readonly=True) if array else types.float64 for array in arrays]
    kinds += [types.float64[::1]] * len(program.outputs)
    folder = disk_cache.folder_for(program, arrays)
    name, operands = f"kernel_{folder.name}", "".join(f"x{position}, " for position in range(len(kinds)))
    # numba keeps code beside a source file. The file is only there for that: what runs is this text.
    text, path = f"def {name}({operands}):\n    body(({operands}))\n", folder / "kernel.py"
    space = {"__name__": __name__, "body": _body(program, arrays)}
    exec(compile(text, str(path), "exec"), space)
    disk_cache.write_once(path, text)
    # Whatever goes wrong with the cache, compiling without it will do. A fault that is not the cache's comes again.
    with suppress(Exception):
        kernel = numba.njit(nogil=True, cache=True)(space[name])
        disk_cache.discard_damaged(folder, kernel.stats.cache_path)
        kernel.compile(tuple(kinds))
        kernel.disable_compile()
        disk_cache.seal(folder, kernel.stats.cache_path)
        return kernel
    return numba.njit([tuple(kinds)], nogil=True)(space[name])


@lru_cache(maxsize=256)
def numba_loop(program: Program, arrays: tuple[bool, ...]) -> Loop:
    """`arrays` says which inputs are arrays."""
    kernel = _compiled(program, arrays)

    def loop(*operands: Any) -> None:
        length = len(operands[-1])
        if length >= LANES:
            kernel(*operands)
        elif length:
            padded = [np.resize(x, LANES) if np.ndim(x) else x for x in operands]
            kernel(*padded)
            for output, result in zip(operands[len(arrays) :], padded[len(arrays) :], strict=True):
                output[:] = result[:length]

    return loop
