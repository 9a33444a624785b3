# Arrays are contiguous, and of float64 unless they say otherwise. A status is an odelet_status.
# Calls that the library refuses raise ValueError or MemoryError.
from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
# function, args, what makes a flat array of its result, and an array with the shape of its y
_Callback: TypeAlias = tuple[Callable[..., Any], tuple[Any, ...], Callable[[Any], Any], _Array]

version: str

class Solver:
    @staticmethod
    def of_function(n: int, f: _Callback, is_batch: bool, /) -> Solver: ...
    @staticmethod
    def of_pointer(
        n: int, address: int, returns_status: bool, data: _Array, owner: object, /
    ) -> Solver: ...
    @staticmethod
    def of_model(model: object, /) -> Solver: ...
    def add_event(
        self, g: _Callback, direction: int, stops_at: Callable[[float, _Array], bool], /
    ) -> None: ...
    def set_jacobian(self, dfdy: _Callback, entries: int, /) -> None: ...
    def set_control(
        self,
        rtol: float,
        atol: float | _Array,
        first_step: float,
        max_step: float,
        work_limit: int,
        checks_error: bool,
        /,
    ) -> None: ...
    def set_stops(self, x: _Array, /) -> None: ...
    def set_non_negative(self, bools: _Array, /) -> None: ...
    def set_band(self, lower: int, upper: int, /) -> None: ...
    def set_sparsity(self, row_start_uintp: _Array, columns_uintp: _Array, /) -> None: ...
    def set_sensitivities(self, parameters: _Array, starts_uintp: _Array, /) -> None: ...
    def set_constants(self, names: tuple[bytes, ...], values: _Array, /) -> None: ...
    def initial_values(self, y: _Array, /) -> tuple[float, int]:
        """Returns x0 and the number of curves."""
    def derived(self, name: str, x: _Array, y: _Array, values: _Array, /) -> None: ...
    def solve(self, x0: float, y: _Array, x1: float, /) -> tuple[int, object]:
        """Returns the status and the solution."""
    def tabulate(
        self,
        x0: float,
        y: _Array,
        x1: float,
        points: _Array,
        values: _Array,
        sensitivities: _Array | None,
        /,
    ) -> tuple[int, int]:
        """Returns the status and the number of points reached."""
    def start(self, x0: float, y: _Array, x1: float, /) -> None: ...
    def step(self, y: _Array, /) -> int: ...
    def eval_step(self, x: _Array, y: _Array, /) -> None: ...
    def report(self) -> tuple[float, str, int, int, int, Exception | None]:
        """x, the message, evaluations, Jacobians, factorisations, and f's last arithmetic error."""
    def errors(self, estimates: _Array, /) -> float:
        """Returns how far y can be trusted."""
    def sweep(
        self,
        names: tuple[bytes, ...],
        constants: _Array,
        takes_curves: bool,
        has_starts: bool,
        x0: float,
        y: _Array,
        x1: float,
        points: _Array,
        values: _Array,
        sensitivities: _Array | None,
        x_end: _Array,
        status_intc: _Array,
        cancel_bool: _Array,
        threads: int,
        /,
    ) -> int: ...

def are_in_order(points: _Array, x0: float, x1: float, /) -> bool: ...
def read_model(may_open_files: bool, /, *texts: tuple[int, bytes, bytes]) -> tuple[object, str]:
    """From one or two of (odelet_text_kind, name, text). Returns the model and its warnings."""

def model_names(model: object, kind: int, /) -> tuple[str, ...]: ...
def solution_values(solution: object, x: _Array, values: _Array, slopes: bool, /) -> bool:
    """Returns whether it covers every x. The rows of the others are left as they were."""

def solution_bounds(solution: object, /) -> bytearray: ...
def solution_points(solution: object, atol: float, /) -> bytearray: ...
def save_solution(solution: object, /) -> bytes: ...
def load_solution(saved: bytes, /) -> tuple[object, int]: ...
def call_integrand(capsule: object, args: tuple[Any, ...], x: float, /) -> float: ...
def integrate(
    function_or_capsule: object,
    args: tuple[Any, ...],
    a: float,
    b: float,
    rtol: float,
    atol: float,
    max_step: float,
    stops: _Array,
    searches: bool,
    /,
) -> tuple[int, float, float, int, int, str, Exception | None]:
    """The status, value, error, evaluations, elements, message, and last arithmetic error."""
