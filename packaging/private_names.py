"""Renames what is private to one C source, so that all sources can stand in one file.

This is no parser of C. It counts on the layout that clang-format gives, in which a declaration at
file scope starts in the first column. What it misses, the compiler reports as defined twice.
"""

import re
from collections import Counter
from collections.abc import Iterator

NOT_CODE = r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\#include <[^>]*>"""
TOKEN = re.compile(NOT_CODE + r"|\w+|->|\#\#|\S", re.S)
BRACES = re.compile(r"\{[^{}]*\}")
PUBLIC = ("pm_", "PM_", "sqlite3")


def outline(code: str) -> str:
    """What is left of the file scope without directives, attributes and all within braces."""
    code = re.sub(r"^#(?:.*\\\n)*.*", "", code, flags=re.M)
    code = re.sub(r"__attribute__\(\((?:[^()]|\([^()]*\))*\)\)|\bPM_PRINTF\(\d\)", "", code)
    while BRACES.search(code):
        code = BRACES.sub("@", code)
    return code


def objects(code: str) -> Iterator[str]:
    """Static functions and variables."""
    specifier = r"^(?:TARGET )?(?:static|PM_ALWAYS_INLINE|PM_NOINLINE)\b"
    yield from re.findall(specifier + r"[^(\[=;]*?(\w+)\s*[(\[=;]", outline(code), re.M)
    yield from re.findall(r"^DEFINE_\w+\((\w+)", code, re.M)
    yield from re.findall(r"\b(\w+_)##", code)


def types_and_constants(code: str) -> Iterator[str]:
    for declaration in re.findall(r"^typedef ([^;]*);", outline(code), re.M):
        yield re.findall(r"(\w+)\s*(?:[(\[)]|$)", re.sub(r"\(\*", "", declaration))[0]
    for body in re.findall(r"\benum\b[\w ]*\{(.*?)\}", code, re.S):
        yield from re.findall(r"(?:^|,)\s*([A-Z]\w*)", re.sub(r"\([^()]*\)", "", body))
    # A macro that the source never uses is meant for a library's header.
    uses = Counter(re.findall(r"\w+", code))
    yield from (name for name in re.findall(r"^#define (\w+)", code, re.M) if uses[name] > 1)


def with_prefix(prefix: str, text: str) -> str:
    code = re.sub(NOT_CODE, " ", text, flags=re.S)
    everywhere = set(types_and_constants(code))
    outside_structs = set(objects(code))
    tags = set(re.findall(r"\b(?:struct|union|enum) (\w+) \{", code))
    # That macro pastes names together from its arguments, so these must keep their spelling.
    for name, tag in re.findall(r"^PM_DEFINE_ALGORITHM\((\w+), (\w+)", code, re.M):
        outside_structs.discard(f"{name}_step")
        tags.discard(tag)

    before = ["", ""]
    opens_struct = [False]  # for each open brace

    def rename(match: re.Match[str]) -> str:
        token = match[0]
        if token.startswith("/*"):
            return token
        if before[-1] in ("struct", "union", "enum"):
            is_private = token in tags
        else:
            is_private = before[-1] not in (".", "->") and (
                token in everywhere or (token in outside_structs and not opens_struct[-1]))
        if token == "{":
            opens_struct.append(before[-1] != ")" and bool({"struct", "union"} & {*before[-2:]}))
        elif token == "}":
            opens_struct.pop()
        before.append(token)
        if not is_private or token.startswith(PUBLIC):
            return token
        return (prefix.upper() if token.isupper() else prefix) + token

    return TOKEN.sub(rename, text)
