"""Data flows one way through the folders, and the built-in plugins use only what a stranger's can."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORE_LAYERS = [
    {"model"},
    {"search", "reading"},
    {"hooks"},
    {"registry", "plugin"},
    {"results"},
    {"run"},
    {"api", "augmentation", "counting", "testing", "plotting"},
    {"batch"},
    {"cli"},
]
ENGINE_LAYERS = [
    {"race", "certificates"},
    {"structure"},
    {"subproblem", "backends", "fpt"},
    {"presolve", "minimum"},
    {"heuristics"},
    {"diagram"},
    {"backbone", "components", "bounds"},
    {"portfolio"},
]
PLUGINS = [*ROOT.glob("plugins/diverse_*"), *ROOT.glob("formats/diverse_*")]


def imports(file):
    """Also those inside functions, and those for type checkers only."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{file} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("package", "layers"),
    [(ROOT / "diversecli", CORE_LAYERS), (ROOT / "plugins/diverse_engines", ENGINE_LAYERS)],
)
def test_a_module_imports_only_from_lower_layers(package, layers):
    height = {name: number for number, layer in enumerate(layers) for name in layer}
    upward = []
    for file in package.rglob("*.py"):
        own = Path(file.relative_to(package).parts[0]).stem
        for name in imports(file) if not own.startswith("__") else ():
            top, _, rest = name.partition(".")
            other = rest.partition(".")[0]
            if top == package.name and other != own and height[other] >= height[own]:
                upward.append(f"{file.relative_to(ROOT)} imports {name}")
    assert upward == []


@pytest.mark.parametrize("package", [ROOT / "diversecli", *PLUGINS], ids=lambda package: package.name)
def test_modules_import_each_other_in_no_circle(package):
    files = {
        ".".join(file.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): file
        for file in package.rglob("*.py")
    }
    needs = {
        module: {name if name in files else name.rpartition(".")[0] for name in imports(file)} & files.keys()
        for module, file in files.items()
    }
    assert any(needs.values())
    assert set(TopologicalSorter(needs).static_order()) == files.keys()  # it raises for a circle


def test_the_core_imports_no_plugin():
    names = {name for file in (ROOT / "diversecli").rglob("*.py") for name in imports(file)}
    assert len(names) > 100
    assert [name for name in names if name.startswith("diverse_")] == []


@pytest.mark.parametrize("package", PLUGINS, ids=lambda package: package.name)
def test_a_built_in_plugin_imports_only_public_names(package):
    from diversecli import plugin

    public = {f"diversecli.plugin.{name}" for name in plugin.__all__}
    ours = {name for file in package.rglob("*.py") for name in imports(file) if name.startswith("diverse")}
    assert ours & public
    assert {name for name in ours - public if not name.startswith(f"{package.name}.")} == set()
