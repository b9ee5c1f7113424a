"""Numba pipelines for an entry, and for the kernels that are only its parts.

Numba optimises each function together with all that it calls, and makes machine code of it. So a
kernel that lies six calls deep is optimised six times, though only the entries' code ever runs.
These pipelines leave all of that to the entries.
"""

from typing import Any

from llvmlite import binding as llvm
from llvmlite import ir
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import LoweringPass, register_pass
from numba.core.typed_passes import NativeLowering

from planner.pricing.jit.unsigned import UnsignedIndexes


class _Unoptimised(JITCodeLibrary):  # type: ignore[misc]
    apart = False

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.is_declaration or function.linkage == "internal":
                continue
            if self.apart:
                function.attributes.add("noinline")
            # Nothing writes to a tuple that is passed `by_pointer`. Told so, LLVM need not read
            # its fields again after each write to an array.
            for argument in function.args:
                if argument.name in ("arg.tables", "arg.state"):
                    argument.add_attribute("noalias")
        super().add_ir_module(module)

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
    apart = False

    def define_pipelines(self) -> list[Any]:
        state, (pipeline,) = self.state, super().define_pipelines()
        state.flags.no_compile = True
        state.library = _Unoptimised(state.targetctx.codegen(), "kernel")
        state.library.apart = self.apart
        pipeline.add_pass_after(_OfferToCallers, NativeLowering)
        pipeline.finalize()
        return [pipeline]


class PartKeptApart(PartOfAnEntry):
    apart = True


class _Closed(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        # Nothing outside calls this entry's copy of a kernel, so LLVM may reshape it freely.
        for function in self._final_module.functions:
            if not function.is_declaration and function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        super()._optimize_final_module()

    def _get_module_for_linking(self) -> Any:
        # Nothing links to an entry, and the cache needs only the names that it defines. With all
        # its code here too, every start would be slower.
        whole, names = self._final_module, self._codegen._create_empty_module(self.name)
        for symbol in (*whole.functions, *whole.global_variables):
            if not symbol.is_declaration and symbol.name:
                ir.GlobalVariable(names, ir.IntType(8), symbol.name).initializer = ir.IntType(8)(0)
        return llvm.parse_assembly(str(names))


class WholeEntry(UnsignedIndexes):
    def define_pipelines(self) -> list[Any]:
        self.state.library = _Closed(self.state.targetctx.codegen(), "entry")
        self.state.library.enable_object_caching()
        return super().define_pipelines()
