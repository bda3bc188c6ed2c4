"""The modules beside a user's file. They are that file's alone, so two learners can each have a `helper.py`."""

import ast
import site
import sys
import sysconfig
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import resolve_name
from pathlib import Path
from types import CodeType, ModuleType

from smb_core.support.errors import InputError

# Users' code takes turns, so that a learner that seeds a global generator is repeatable, and so that only one folder
# is importable at a time. Python runs one thread at a time anyway.
OWN_CODE_LOCK = threading.Condition()

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)

PACKAGE = Path(__file__).parent.parent
_LIBRARIES = [str(PACKAGE), sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]


def is_library(file: Path) -> bool:
    """Whether it belongs to Python, to an installed package or to us."""
    return any(file.is_relative_to(entry) for entry in _LIBRARIES)


class _Loader(SourceFileLoader):
    """Runs the very bytes that went into the digest. Cached bytecode would hide a second edit within one second."""

    source: bytes

    def get_code(self, name: str) -> CodeType:
        return compile(self.source, self.path, "exec", dont_inherit=True)


class Folder:
    """While it is `entered`, imports find its modules. At any other time, the process has no trace of them."""

    _loader: int | None = None  # the thread that is loading a user's file

    def __init__(self, path: Path) -> None:
        self.path = path
        self._files: dict[str, Path | None] = {}  # by module; a package with no __init__.py has none
        self._sources: dict[Path, bytes] = {}
        self._modules: dict[str, ModuleType] = {}
        self._search = [str(path)]  # with whatever the user's code adds to sys.path
        self._callers = list(sys.path)  # what is there without it
        names = [file.stem for file in path.glob("*.py")] + [file.parent.name for file in path.glob("*/__init__.py")]
        self._names = {name for name in names if name != "__main__" and self._spec_of(name, None)}

    @contextmanager
    def entered(self) -> Iterator[None]:
        with OWN_CODE_LOCK:
            OWN_CODE_LOCK.wait_for(lambda: Folder._loader is None)
            with self._importable():
                yield

    @contextmanager
    def loading(self) -> Iterator[None]:
        """Like `entered`, but the turn is left free, since the file may run an experiment of its own as it loads."""
        with OWN_CODE_LOCK:
            if Folder._loader == threading.get_ident():
                raise InputError("A learner's file cannot load another. Put that under if __name__ == '__main__'.")
            OWN_CODE_LOCK.wait_for(lambda: Folder._loader is None)
            Folder._loader = threading.get_ident()
        try:
            with self._importable():
                yield
        finally:
            with OWN_CODE_LOCK:
                Folder._loader = None
                OWN_CODE_LOCK.notify_all()

    @contextmanager
    def _importable(self) -> Iterator[None]:
        if self in sys.meta_path:
            yield
            return
        hidden = self._hide_namesakes()
        self._callers = search = list(sys.path)
        sys.modules.update(self._modules)
        sys.path += [entry for entry in self._search if entry not in search]
        sys.meta_path = [self, *sys.meta_path]  # a new list, since another thread may be going through the old one
        try:
            yield
        finally:
            sys.meta_path = [finder for finder in sys.meta_path if finder is not self]
            self._search = [entry for entry in sys.path if entry not in search]
            sys.path[:] = search
            self._modules = {name: sys.modules.pop(name) for name in self._files if name in sys.modules}
            sys.modules.update(hidden)

    def _hide_namesakes(self) -> dict[str, ModuleType]:
        """The calling program may have a `helper` too."""
        taken = {name for name in (*self._names, *self._modules) if name in sys.modules}
        if not taken:
            return {}
        return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in taken}

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        """Python's import system asks this first."""
        spec = self._spec_of(name, path)
        if spec is None:
            return None
        file = self._keep(name, spec)
        if file and isinstance(spec.loader, SourceFileLoader):
            spec.loader = loader = _Loader(name, str(file))
            loader.source = self._sources[file]
        return spec

    def _spec_of(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        if "." in name:
            return PathFinder.find_spec(name, path) if name.partition(".")[0] in self._files else None
        if name in sys.stdlib_module_names or name == PACKAGE.name:
            return None
        # It comes before the calling program's folders, and after installed packages: river.py can import river.
        callers = [entry for entry in self._callers if not is_library(Path(entry))]
        ahead = [entry for entry in sys.path if entry not in callers]
        spec = PathFinder.find_spec(name, [*ahead, str(self.path), *callers])
        if spec is None:
            return None
        found = Path(next(iter(spec.submodule_search_locations or [str(spec.origin)])))
        added = [Path(entry).absolute() for entry in ahead if entry not in self._callers]
        return spec if found.parent in (self.path, *added) and not is_library(found) else None

    def _keep(self, name: str, spec: ModuleSpec) -> Path | None:
        self._files[name] = file = Path(spec.origin) if spec.origin else None
        if file and file not in self._sources:
            self._sources[file] = file.read_bytes()
        return file

    def sources(self, main: bytes) -> dict[Path, bytes]:
        """Of the modules that the main file has imported, and of those that its functions may import later.

        It must be called while `loading`.
        """
        read: set[Path] = set()
        self._follow(main, "", has_run=True)
        while unread := {name: file for name, file in self._files.items() if file and file not in read}:
            for name, file in unread.items():
                read.add(file)
                package = name if file.stem == "__init__" else name.rpartition(".")[0]
                self._follow(self._sources[file], package, has_run=name in sys.modules)
        files = [file for _, file in sorted(self._files.items()) if file]
        return {file: self._sources[file] for file in files if file.is_relative_to(self.path)}

    def _follow(self, source: bytes, package: str, has_run: bool) -> None:
        for name in _imports_to_come(source, package, has_run, sorted(self._names)):
            self._locate(name)

    def _locate(self, name: str) -> None:
        """Find a module and the packages above it, without running them."""
        top, *below = name.split(".")
        name, spec = top, self._spec_of(top, None)
        while spec is not None:
            self._keep(name, spec)
            if not below or spec.submodule_search_locations is None:
                return
            part = below.pop(0)
            name, spec = f"{name}.{part}", PathFinder.find_spec(part, list(spec.submodule_search_locations))


def _imports_to_come(source: bytes, package: str, has_run: bool, nearby: Sequence[str]) -> list[str]:
    """Full names. Once a module has run, only its functions can import more. A computed name may be any `nearby`."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # which the import itself will report, if it ever happens
        return []
    parts: list[ast.AST] = [node for node in ast.walk(tree) if isinstance(node, _FUNCTIONS)] if has_run else [tree]
    names = []
    for node in (node for part in parts for node in ast.walk(part)):
        for name in _imported_by(node, nearby):
            with suppress(ImportError):
                names.append(resolve_name(name, package))
    return names


def _imported_by(node: ast.AST, nearby: Sequence[str]) -> Sequence[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        start = "." * node.level + (f"{node.module}." if node.module else "")
        return [start + alias.name for alias in node.names]
    if isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
        if node.args and isinstance(node.args[0], ast.Constant):
            return [str(node.args[0].value)]
        return nearby
    return []
