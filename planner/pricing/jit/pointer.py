"""Passing a named tuple between kernels as one pointer.

Numba passes a tuple member by member, seven words for each array. For our tables that takes
longer than pricing a berth does. An entry wraps its tuples with `by_pointer`, and kernels read
the fields as before.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, models, register_model

Value = TypeVar("Value")


class _Pointer(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Pointer({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target


@register_model(_Pointer)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Pointer) -> None:
        pointer = manager.lookup(kind.target).get_value_type().as_pointer()
        super().__init__(manager, kind, pointer)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Pointer

    def generic_resolve(self, kind: _Pointer, name: str) -> Any:
        return dict(zip(kind.target.fields, kind.target.types, strict=True)).get(name)


def _read_field(context: Any, builder: Any, kind: _Pointer, pointer: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))


def _address(typing_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Pointer(value)(value), generate


lower_getattr_generic(_Pointer)(_read_field)

# The value, valid until the calling kernel returns.
by_pointer: Callable[[Value], Value] = intrinsic(_address)
