from .warm_up import compile_kernels

__all__ = ["compile_kernels"]
