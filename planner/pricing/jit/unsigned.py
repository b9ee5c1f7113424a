"""A Numba pipeline in which no array index is negative.

Numba checks every signed index for Python's counting from the end. In loops as tight as ours
those checks are a third of the instructions. This pipeline casts each computed index to unsigned,
which has no such check. A lone constant, as in `queue[-1]`, still counts from the end.
"""

from typing import Any

from numba import types
from numba.core import ir
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.untyped_passes import ReconstructSSA
from numba.extending import intrinsic


def _as_unsigned(typing_context: Any, index: Any) -> Any:
    def unsigned(kind: Any) -> Any:
        if isinstance(kind, types.BaseTuple):
            return types.BaseTuple.from_types([unsigned(part) for part in kind])
        return types.uintp if isinstance(kind, types.Integer) else kind

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.cast(builder, arguments[0], signature.args[0], signature.return_type)

    return unsigned(index)(index), generate


_UNSIGNED = intrinsic(_as_unsigned)


@register_pass(mutates_CFG=False, analysis_only=False)
class _CastIndexes(FunctionPass):  # type: ignore[misc]
    _name = "cast_indexes"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            block.body = [new for old in block.body for new in self._rewrite(block.scope, old)]
        return True

    def _rewrite(self, scope: Any, statement: Any) -> list[Any]:
        access = statement.value if isinstance(statement, ir.Assign) else statement
        if not (isinstance(access, ir.SetItem) or getattr(access, "op", "") == "getitem"):
            return [statement]
        where = statement.loc
        cast, index = scope.make_temp(where), scope.make_temp(where)
        before = [
            ir.Assign(ir.Global("unsigned", _UNSIGNED, where), cast, where),
            ir.Assign(ir.Expr.call(cast, [access.index], (), where), index, where),
        ]
        access.index = index
        return [*before, statement]


class UnsignedIndexes(CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.add_pass_after(_CastIndexes, ReconstructSSA)
        pipeline.finalize()
        return [pipeline]
