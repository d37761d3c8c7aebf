"""The in-memory contestants. Each is built from a pattern and counts its hits in Rows."""

import ctypes
import functools
import itertools
from ctypes import c_bool, c_char_p, c_int, c_int64, c_size_t, c_uint, c_uint64, c_void_p

from corpora import BUILD


@functools.cache
def library(build):
    return ctypes.CDLL(str(build / "bench" / "searchers.so"))


def declare(name, result, *arguments, build=BUILD):
    function = getattr(library(build), name)
    function.restype, function.argtypes = result, arguments
    return function


def array(kind, items):
    return (kind * len(items))(*items)


class Rows(ctypes.Structure):
    _fields_ = [("bytes", c_char_p), ("ends", ctypes.POINTER(c_uint64)), ("count", c_size_t)]

    def __init__(self, texts):
        encoded = [text.encode() for text in texts]
        ends = list(itertools.accumulate(map(len, encoded)))
        super().__init__(b"".join(encoded), array(c_uint64, ends), len(ends))
        self.size = ends[-1]


class Searcher:
    """Wraps the C functions NAME_count and NAME_close around a handle from NAME_open."""

    def __init__(self, name, handle, build=BUILD):
        if not handle:
            raise ValueError(f"{name} refused the pattern")
        self.handle = handle
        self.run = declare(f"{name}_count", c_int64, c_void_p, c_void_p, build=build)
        self.close = declare(f"{name}_close", None, c_void_p, build=build)

    def __call__(self, rows):
        return self.run(self.handle, ctypes.byref(rows))

    def __del__(self):
        if hasattr(self, "handle"):
            self.close(self.handle)


def ours(pattern, options="", build=BUILD, workers=0):
    letters = pattern.encode()
    start = declare("ours_open", c_void_p, c_char_p, c_size_t, c_char_p, build=build)
    searcher = Searcher("ours", start(letters, len(letters), options.encode()), build)
    if workers and not declare("ours_allow", c_bool, c_void_p, c_size_t)(searcher.handle, workers):
        raise MemoryError
    return searcher


def our_set(patterns, options="", build=BUILD):
    start = declare("our_set_open", c_void_p, c_void_p, c_char_p, build=build)
    return Searcher("our_set", start(ctypes.byref(Rows(patterns)), options.encode()), build)


def hyperscan(patterns, literal=True):
    encoded = [pattern.encode() for pattern in patterns]
    sizes = array(c_size_t, [len(pattern) for pattern in encoded]) if literal else None
    ids = array(c_uint, range(len(encoded)))
    start = declare("hyperscan_open", c_void_p, c_void_p, c_void_p, c_void_p, c_uint)
    return Searcher("hyperscan", start(array(c_char_p, encoded), sizes, ids, len(encoded)))


def pcre2(pattern):
    return Searcher("regex", declare("regex_open", c_void_p, c_char_p)(pattern.encode()))


def memmem(pattern):
    letters = pattern.encode()
    count = declare("memmem_count", c_int64, c_char_p, c_size_t, c_void_p)
    return lambda rows: count(letters, len(letters), ctypes.byref(rows))


def edlib_distance(pattern, text, most):
    distance = declare("edlib_distance", c_int, c_char_p, c_char_p, c_size_t, c_int)
    return distance(pattern.encode(), text.encode(), len(text), most)


def edlib(pattern, most):
    """edlib gives only a text's best hits, so this counts the rows that have any."""
    count = declare("edlib_rows_hit", c_int64, c_char_p, c_int, c_void_p)
    return lambda rows: count(pattern.encode(), most, ctypes.byref(rows))
