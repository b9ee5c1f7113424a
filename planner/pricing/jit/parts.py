"""A Numba pipeline for kernels that are only parts of an entry.

Numba optimises each function together with all that it calls, and makes machine code of it. So a
kernel that lies six calls deep is optimised six times, though only the entries' code ever runs.
This pipeline leaves all of that to the entries.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import LoweringPass, register_pass
from numba.core.typed_passes import NativeLowering

from planner.pricing.jit.unsigned import UnsignedIndexes


class _Unoptimised(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


@register_pass(mutates_CFG=False, analysis_only=True)
class _OfferToCallers(LoweringPass):  # type: ignore[misc]
    _name = "offer_to_callers"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        # Numba knows a compiled function by a built-in that calls it. Any unique one will do.
        handle = object().__sizeof__
        state.targetctx.insert_user_function(handle, state.cr.fndesc, [state.library])
        state.cr = state.cr._replace(cfunc=handle)
        return False


class PartOfAnEntry(UnsignedIndexes):
    def define_pipelines(self) -> list[Any]:
        state, (pipeline,) = self.state, super().define_pipelines()
        state.flags.no_compile = True
        state.library = _Unoptimised(state.targetctx.codegen(), "kernel")
        pipeline.add_pass_after(_OfferToCallers, NativeLowering)
        pipeline.finalize()
        return [pipeline]
