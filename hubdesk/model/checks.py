"""The error for bad input, and the checks that the model's classes share."""

import math
from numbers import Integral, Real


class InputError(ValueError):
    """Input that HubDesk cannot use. The message names the cause and is fit to show a user."""


def checked_number(value: object, what: str, low: float = 0.0, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{what} must be a number, not {value!r}.")
    number = float(value)
    if not math.isfinite(number):
        raise InputError(f"{what} must be a finite number, not {number}.")
    if not low <= number <= high:
        rule = "must not be negative" if high == math.inf else f"must be between {low:g} and {high:g}"
        raise InputError(f"{what} {rule}, but is {number:.12g}.")
    return number


def checked_positive(value: object, what: str) -> float:
    number = checked_number(value, what)
    if number == 0:
        raise InputError(f"{what} must be more than 0.")
    return number


def checked_count(value: object, what: str, low: int, high: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{what} must be a whole number, not {value!r}.")
    count = int(value)
    if count < low:
        raise InputError(f"{what} must be at least {low}, but is {count}.")
    if high is not None and count > high:
        raise InputError(f"{what} must be at most {high:,}, but is {count:,}.")
    return count


def set_field(instance: object, name: str, value: object) -> None:
    """Store the checked form of a field while a frozen dataclass is being built."""
    object.__setattr__(instance, name, value)
