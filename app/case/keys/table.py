"""What all TOML tables share: no unknown keys, and errors that name the file and the key."""

import difflib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar, cast

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from striation.case.reading.tables.reading import Reading, TableFile
from striation.errors import InputError


def suggestion(word: str, known: Iterable[str]) -> str:
    spellings = {name.lower(): name for name in known}
    for near in difflib.get_close_matches(word.lower(), spellings, n=1):
        return f'did you mean "{spellings[near]}"?'
    return "use one of: " + ", ".join(spellings.values())


class Keys(BaseModel):
    """One TOML table."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _no_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            for key in data:
                if key not in cls.model_fields:
                    raise ValueError(f'unknown key "{key}"; {suggestion(str(key), cls.model_fields)}')
        return data

    def given(self, *keys: str) -> list[str]:
        """Return those of `keys` that the user wrote."""
        return [key for key in keys if key in self.model_fields_set and getattr(self, key) is not None]

    def one_form(self, *forms: tuple[str, ...]) -> None:
        """Require all keys of exactly one form."""
        started = [form for form in forms if self.given(*form)]
        if len(started) != 1:
            raise ValueError("give exactly one of: " + "; or ".join(", ".join(form) for form in forms))
        if missing := [key for key in started[0] if not self.given(key)]:
            raise ValueError(f"{self.given(*started[0])[0]} needs {', '.join(missing)} too; add the rest")


class FileKeys(Keys):
    """A table that names a file of numbers, or may do so."""

    file: str | None = None
    columns: Annotated[list[Annotated[str, Field(coerce_numbers_to_str=True)]], Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _columns_need_a_file(self) -> Self:
        if self.columns and self.file is None:
            raise ValueError("columns names those of a file; remove it")
        return self


BRANCH = "form: "  # starts the name of a union's member, which is no key
KeysT = TypeVar("KeysT", bound=Keys)
Read = TypeVar("Read")


@dataclass(frozen=True)
class Origin:
    """Where a TOML table was written: the file and key path for error messages, and the folder for relative paths."""

    label: str
    folder: Path
    prefix: str = ""
    files: list[Path] = field(default_factory=list)
    """Every file that the case has named so far."""
    readings: list[Reading] = field(default_factory=list)
    """How each numeric table among those files was read."""
    memory: dict[tuple[str, str], Any] = field(default_factory=dict)
    """A cache of what was read, so that the case can be rebuilt on a machine that lacks its files."""

    def once(self, key: str, read: Callable[[], Read]) -> Read:
        """Call `read` the first time that this key is asked for, and return the cached value afterwards."""
        if (self.prefix, key) not in self.memory:
            self.memory[self.prefix, key] = read()
        return cast(Read, self.memory[self.prefix, key])

    def table(self, keys: FileKeys) -> TableFile:
        return TableFile(self.path(keys.file or ""), keys.columns, self.readings)

    def path(self, name: str | Path) -> Path:
        """Resolve a file name against the case's folder, and record the file as an input."""
        self.files.append(self.folder / name)
        return self.files[-1]

    def within(self, path: Path) -> Self:
        """Return the origin of the top-level table in another file."""
        return replace(self, label=str(path), folder=path.parent, prefix="")

    def inside(self, key: str) -> Self:
        """Return the origin of the sub-table under `key`."""
        return replace(self, prefix=f"{self.prefix}{key}.")

    def error(self, key: str, problem: object) -> InputError:
        place = f"{self.prefix}{key}".rstrip(".")
        return InputError(f"{self.label}: {place}: {problem}" if place else f"{self.label}: {problem}")

    def validate(self, keys: type[KeysT], data: Mapping[str, Any]) -> KeysT:
        try:
            return keys.model_validate(data)
        except ValidationError as failure:
            problems = [self.error(_key_path(error, data), _problem(error)) for error in failure.errors()[:10]]
            raise InputError("\n".join(map(str, problems))) from None


def _key_path(error: ErrorDetails, data: Any) -> str:
    """Format the location of a validation error as a key path like regime[2].ratio, counting from one."""
    path, chosen = "", None
    for part in error["loc"]:
        if isinstance(data, Mapping) and part == data.get("type") and data is not chosen:
            chosen = data
            continue  # pydantic names the variant that `type` chose
        if str(part).startswith(BRANCH):
            continue
        if part == 0 and not isinstance(data, list | tuple):
            continue  # a single value that stood for a list
        path += f"[{part + 1}]" if isinstance(part, int) else f".{part}"
        try:
            data = data[part]
        except (LookupError, TypeError):
            data = None
    return path.lstrip(".")


def _problem(error: ErrorDetails) -> str:
    """Reword a pydantic error as what is wrong and how to correct it."""
    context, found = error.get("ctx", {}), error["input"]
    match error["type"]:
        case "value_error":
            return str(context["error"])
        case "missing":
            return "is missing; add it"
        case "union_tag_not_found":
            return 'has no "type"; add it'
        case "union_tag_invalid":
            known = context["expected_tags"].replace("'", "").split(", ")
            return f'unknown type "{context["tag"]}"; {suggestion(context["tag"], known)}'
        case "model_type" | "model_attributes_type" | "dict_type":
            return "must be a table: a [heading] or { key = value }"
        case "list_type" if isinstance(found, Mapping):
            return "must be a list; write its heading in double brackets, like [[regime]]"
        case "too_short":
            return f"is too short; give at least {context['min_length']}"
        case "too_long":
            return f"has {context['actual_length']} entries, over the limit of {context['max_length']}; give fewer"
    return f"is {found!r:.60}, but {error['msg'].removeprefix('Input ')}"
