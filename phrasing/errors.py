"""The exceptions that Virgule raises."""


class VirguleError(Exception):
    """Base of every error that Virgule raises on purpose."""


class InputError(VirguleError, ValueError):
    """The caller sent something that cannot be used. The message names the cause.

    `param` is the option at fault, if there is one, and `code` is a stable name for the fault.
    """

    def __init__(self, message: str, param: str | None = None, code: str = "invalid_input") -> None:
        super().__init__(message)
        self.param = param
        self.code = code


class LimitError(InputError):
    """The input is past a size limit."""

    def __init__(self, message: str, param: str | None = None, code: str = "too_large") -> None:
        super().__init__(message, param, code)


class SetupError(VirguleError):
    """A setting, a model file or an optional package is missing or wrong."""


class EngineError(VirguleError):
    """A speech engine failed on input that it should have spoken."""
