"""Numbers that remember how they were computed, as formulas of the model language."""

import math
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn

import numpy as np

_DEEPEST_FORMULA = 50  # well within the language's limit on nesting

_SAME_NAME = (
    "sin cos tan sinh cosh tanh exp exp2 expm1 log log2 log10 log1p sqrt cbrt fabs sign floor ceil "
    "trunc rint erf erfc gamma j0 j1 y0 y1"
)
# By the name of NumPy's or SciPy's ufunc.
_NUMBERS = {
    **{name: name + "({0})" for name in _SAME_NAME.split()},
    **{f"arc{name}": f"a{name}({{0}})" for name in "sin cos tan sinh cosh tanh".split()},
    **{name: name + "({0},{1})" for name in "hypot copysign fmod fmin fmax".split()},
    "add": "({0}+{1})",
    "subtract": "({0}-{1})",
    "multiply": "({0}*{1})",
    "divide": "({0}/{1})",
    "power": "({0}^{1})",
    "float_power": "({0}^{1})",
    "floor_divide": "floor({0}/{1})",
    "remainder": "mod({0},{1})",
    "negative": "(-{0})",
    "positive": "{0}",
    "conjugate": "{0}",
    "absolute": "abs({0})",
    "square": "({0}^2)",
    "reciprocal": "(1/{0})",
    "minimum": "min({0},{1})",
    "maximum": "max({0},{1})",
    "clip": "min(max({0},{1}),{2})",
    "arctan2": "atan2({0},{1})",
    "heaviside": "if({0}==0,{1},{0}>0)",
    "logaddexp": "(max({0},{1})+log1p(exp(-abs({0}-{1}))))",
    **dict.fromkeys(["deg2rad", "radians"], "({0}*(pi/180))"),
    **dict.fromkeys(["rad2deg", "degrees"], "({0}*(180/pi))"),
    "gammaln": "lgamma({0})",
    "expit": "(1/(1+exp(-{0})))",
    "exprel": "if({0}==0,1,expm1({0})/{0})",
    "ndtr": "(erfc(-{0}/sqrt(2))/2)",
    "xlogy": "if({0}==0,0,{0}*log({1}))",
    "where": "if({0},{1},{2})",
}
_CONDITIONS = {
    "less": "({0}<{1})",
    "less_equal": "({0}<={1})",
    "greater": "({0}>{1})",
    "greater_equal": "({0}>={1})",
    "equal": "({0}=={1})",
    "not_equal": "({0}!={1})",
    **{name: name + "({0})" for name in ("isnan", "isinf", "isfinite")},
    **dict.fromkeys(["logical_and", "bitwise_and"], "({0}&&{1})"),
    **dict.fromkeys(["logical_or", "bitwise_or"], "({0}||{1})"),
    **dict.fromkeys(["logical_xor", "bitwise_xor"], "((!{0})!=(!{1}))"),
    **dict.fromkeys(["logical_not", "invert"], "(!{0})"),
}
_SCALARS = (int, float, np.integer, np.floating, np.bool_)


class TraceError(TypeError):
    """f does something that formulas cannot record. The message says what to write instead."""


class _Refusals(threading.local):
    latest: TraceError | None = None  # kept, so that an f that catches it cannot freeze a branch


refusals = _Refusals()


def _refuse(message: str) -> NoReturn:
    refusals.latest = TraceError(message)
    raise refusals.latest


def refuse_float() -> NoReturn:
    _refuse(
        "a traced value cannot become a float. Leave out float(), and write NumPy's functions "
        "in place of the math module's (np.sin for math.sin), np.interp for a table, and "
        "np.zeros_like(y) or np.zeros_like(y, shape=(m, n)) for an array to fill."
    )


class Symbol:
    """`pattern` is a formula with a place for each operand, or the name of an input."""

    __slots__ = ("is_condition", "operands", "pattern")
    shape, ndim, size, imag = (), 0, 1, 0.0
    # isinstance and np.isscalar must send f down the branch that it takes for a number.
    __class__ = float  # type: ignore[assignment]

    def __init__(
        self, pattern: str, operands: tuple[Any, ...] = (), is_condition: bool = False
    ) -> None:
        self.pattern = pattern
        self.operands = operands
        self.is_condition = is_condition

    def __bool__(self) -> NoReturn:
        _refuse(
            "a traced value cannot decide an `if`, `while`, `and`, `or`, `not`, `min` or `max`, "
            "since only one branch would be recorded. Write np.where(condition, a, b), "
            "(a < b) & (b < c), np.minimum or np.maximum. If it is a library function that "
            "decides, as np.sort does, pass f without odelet.trace."
        )

    def __float__(self) -> NoReturn:
        refuse_float()

    def __hash__(self) -> NoReturn:
        _refuse("a traced value cannot be looked up in a dict, set or cache. Write np.select.")

    def __index__(self) -> NoReturn:
        raise TraceError(
            "a traced value cannot be an index or a count. Write np.where, np.select or np.interp "
            "to choose by it, and np.floor to round it."
        )

    def __round__(self) -> Any:
        return operate("rint", self)

    def __repr__(self) -> str:
        return "<traced value>" if self.operands else f"<traced {self.pattern}>"

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        from ._symbolic_arrays import apply_ufunc

        return apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, _: Any, args: Any, options: Any) -> Any:
        from ._symbolic_arrays import apply_function

        return apply_function(function, args, options)

    @property
    def real(self) -> "Symbol":
        return self

    def copy(self, *_: Any) -> "Symbol":
        return self

    def astype(self, dtype: Any) -> Any:
        kind = np.dtype(dtype).kind
        if kind == "b":
            return operate("not_equal", self, 0)
        return operate("trunc" if kind in "iu" and not self.is_condition else "positive", self)

    item = __copy__ = __deepcopy__ = copy


def operate(name: str, *operands: Any) -> Any:
    """The ufunc of that name, on scalars of which at least one is a symbol."""
    for operand in operands:
        if not isinstance(operand, (Symbol, *_SCALARS)):
            raise TraceError(
                f"only real numbers can be traced, not {type(operand).__name__}. "
                "Split a complex number into its parts, or pass f without odelet.trace."
            )
    if name in ("add", "multiply"):
        for zero, other in (operands, operands[::-1]):
            if not isinstance(zero, Symbol) and zero == 0:  # keeps the Jacobian sparse
                return 0.0 if name == "multiply" else other.astype(float)
    if name in _CONDITIONS:
        return Symbol(_CONDITIONS[name], operands, is_condition=True)
    if name not in _NUMBERS:
        raise TraceError(
            f"`{name}` cannot be traced. Write it with other functions, or pass f without "
            "odelet.trace."
        )
    if name == "positive" and not operands[0].is_condition:
        return operands[0]
    return Symbol(_NUMBERS[name], operands)


def check_sum(a: Any, b: Any) -> None:
    if all(isinstance(term, Symbol) and term.is_condition for term in (a, b)):
        raise TraceError(
            "a sum of two conditions is `or` in NumPy, but a count in Python. Write a | b, "
            "or 1.0 * a + b."
        )


def _method(name: str, is_reflected: bool = False) -> Callable[..., Any]:
    def method(self: Symbol, *others: Any) -> Any:
        operands = (*others, self) if is_reflected else (self, *others)
        if others and isinstance(others[0], np.ndarray | list | tuple):
            return getattr(np, name)(*operands)
        if name == "add":
            check_sum(*operands)
        return operate(name, *operands)

    return method


def _add_methods() -> None:
    """Operators, and the methods by which NumPy applies a ufunc to a plain array of objects."""
    for name in _NUMBERS:
        setattr(Symbol, name, _method(name))
    binary = "add=add sub=subtract mul=multiply truediv=divide floordiv=floor_divide mod=remainder "
    binary += "pow=power and=bitwise_and or=bitwise_or xor=bitwise_xor"
    plain = "neg=negative pos=positive abs=absolute invert=invert floor=floor ceil=ceil lt=less "
    plain += "trunc=trunc le=less_equal gt=greater ge=greater_equal eq=equal ne=not_equal"
    for pair in f"{binary} {plain}".split():
        special, name = pair.split("=")
        setattr(Symbol, f"__{special}__", _method(name))
        if pair in binary.split():
            setattr(Symbol, f"__r{special}__", _method(name, is_reflected=True))


_add_methods()


def _literal(number: Any) -> str:
    if not isinstance(number, _SCALARS):
        raise TraceError(f"f returned {type(number).__name__}, where a real number is needed")
    text = "0/0" if math.isnan(number) else repr(float(number))
    return f"({text})" if text[0] == "-" or "/" in text else text


def _in_order(results: Sequence[Any], uses: Counter[int]) -> Iterator[Symbol]:
    """Each symbol once, after its operands. A long sum is too deep for recursion."""
    stack = [(result, False) for result in reversed(results)]
    while stack:
        value, is_ready = stack.pop()
        if is_ready:
            yield value
        elif isinstance(value, Symbol):
            uses[id(value)] += 1
            if uses[id(value)] == 1:
                stack.append((value, True))
                for k, operand in enumerate(value.operands):
                    stack += [(operand, False)] * value.pattern.count(f"{{{k}}}")


def formulas(results: Sequence[Any]) -> tuple[list[str], list[str]]:
    """The definitions of what is shared, and a formula for each result."""
    uses: Counter[int] = Counter()
    written: dict[int, tuple[str, int]] = {}
    definitions: list[str] = []

    def text_and_depth(value: Any) -> tuple[str, int]:
        if not isinstance(value, Symbol):
            return _literal(value), 0
        return written.pop(id(value)) if uses[id(value)] == 1 else written[id(value)]

    for symbol in list(_in_order(results, uses)):
        operands = [text_and_depth(operand) for operand in symbol.operands]
        text = symbol.pattern.format(*(text for text, _ in operands))
        depth = 1 + max((depth for _, depth in operands), default=0)
        if operands and (uses[id(symbol)] > 1 or depth > _DEEPEST_FORMULA):
            name = f"v_{len(definitions)}"
            # As a constant it could not be NaN, not even in a branch that is not taken.
            definitions.append(f"{name}(t) = {text}")
            text, depth = name, 0
        written[id(symbol)] = text, depth
    return definitions, [text_and_depth(result)[0] for result in results]
