"""The package's exceptions. The extension module raises them too."""


class Error(Exception):
    """A bad sort, a refused problem, or a request that has no reply."""


class Unsupported(Error):
    """Something that z3py has and Sworn lacks. The message names it."""


class Rejected(Error):
    """The checker did not accept a certificate."""


Z3Exception = Error
