"""The small changes that mutation.py makes. The wording of messages is left alone."""

import ast
import copy
import re
import sys
from collections import Counter
from pathlib import Path
from types import CodeType
from typing import NamedTuple

OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Pow: [ast.Mult],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.LShift: [ast.RShift],
    ast.RShift: [ast.LShift],
    ast.BitOr: [ast.BitAnd],
    ast.BitAnd: [ast.BitOr],
    ast.BitXor: [ast.BitAnd],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}
NAMES = {
    "min": "max",
    "max": "min",
    "any": "all",
    "all": "any",
    "floor": "ceil",
    "ceil": "floor",
    "gcd": "lcm",
    "sorted": "list",
    "reversed": "list",
    "sum": "max",
    "abs": "int",
    "natural": "integer",
    "number": "signed",
    "positive": "number",
}
_CODE = ast.FunctionDef | ast.ClassDef


def _with(node, **changes):
    changed = copy.copy(node)
    vars(changed).update(changes)
    return changed


def _replacements(node):
    match node:
        case ast.Constant(value=bool()):
            yield ast.Constant(not node.value)
        case ast.Constant(value=int()):
            yield ast.Constant(node.value + 1)
            if node.value == 1:
                yield ast.Constant(0)
        case ast.BinOp() | ast.AugAssign() | ast.BoolOp():
            yield from (_with(node, op=op()) for op in OPERATORS.get(type(node.op), ()))
            yield from getattr(node, "values", ())  # one operand of `and` or `or` alone
        case ast.Compare():
            for k, old in enumerate(node.ops):
                for op in OPERATORS[type(old)]:
                    yield _with(node, ops=[*node.ops[:k], op(), *node.ops[k + 1 :]])
        case ast.UnaryOp():
            yield node.operand
        case ast.IfExp():
            yield from (node.body, node.orelse)
        case ast.Call(func=ast.Name(id=name)) if name in NAMES:
            yield _with(node, func=ast.parse(_spelt(NAMES[name]), mode="eval").body)
        case ast.comprehension(ifs=[_, *_]):
            yield _with(node, ifs=[])
    if isinstance(node, ast.Raise | ast.Continue | ast.Break | ast.AugAssign | ast.Delete) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    ):
        yield ast.Pass()


def _spelt(name):
    """The changed module may not import the name."""
    if name in ("floor", "ceil", "lcm"):
        return f"__import__('math').{name}"
    if name in ("integer", "signed", "number"):
        return f"__import__('sys').modules['setcover_verify.model.reading'].{name}"
    return name


def _places(node, scope, statement):
    """(parent, field, position, child, enclosing definitions, statement) for each mutable node."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns", "decorator_list", "bases"):
            continue
        if isinstance(node, ast.keyword) and node.arg == "strict":
            continue  # only guards against the kernel's own mistakes
        for position, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                inner = child if isinstance(child, ast.stmt) else statement
                yield node, field, position, child, scope, inner
                yield from _places(
                    child, [*scope, child] if isinstance(child, _CODE) else scope, inner
                )


def _codes(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


class Mutant(NamedTuple):
    name: str
    path: Path
    lines: range
    scope: str
    tree: ast.Module
    place: tuple
    replacement: ast.AST

    def install(self, functions):
        """Change the loaded kernel, for good."""
        parent, field, position, old, scope, statement = self.place
        new = ast.copy_location(self.replacement, old)
        if position is None:
            setattr(parent, field, new)
        else:
            getattr(parent, field)[position] = new
        ast.fix_missing_locations(self.tree)
        modules = [m for name, m in sys.modules.items() if name.startswith("setcover_verify")]
        home = next(m for m in modules if m.__file__ == str(self.path))

        def value(node):
            return eval(ast.unparse(node), vars(home))

        outer = next((node for node in scope if isinstance(node, ast.FunctionDef)), None)
        if outer:
            name = ".".join(node.name for node in scope[: scope.index(outer) + 1])
            codes = _codes(compile(self.tree, str(self.path), "exec"))
            code = next(code for code in codes if code.co_qualname == name)
            [function] = (
                f
                for f in functions
                if (f.__code__.co_filename, f.__code__.co_qualname) == (str(self.path), name)
            )
            unused = tuple(v for v in function.__code__.co_freevars if v not in code.co_freevars)
            function.__code__ = code.replace(co_freevars=code.co_freevars + unused)
            function.__defaults__ = tuple(map(value, outer.args.defaults))
            keywords = zip(outer.args.kwonlyargs, outer.args.kw_defaults, strict=True)
            function.__kwdefaults__ = {key.arg: value(node) for key, node in keywords if node}
            return
        target = getattr(statement, "target", None) or statement.targets[0]
        if scope:
            _set_attribute(getattr(home, scope[0].name), target.id, value(statement.value))
        else:
            was, now = getattr(home, target.id), value(statement.value)
            for module in modules:
                if getattr(module, target.id, None) is was:
                    setattr(module, target.id, now)


def _set_attribute(owner, name, value):
    """A class attribute, or the default of a field of a named tuple or a dataclass."""
    for method in (vars(owner).get("__new__"), vars(owner).get("__init__")):
        method = getattr(method, "__func__", method)
        if defaults := getattr(method, "__defaults__", None):
            names = method.__code__.co_varnames[: method.__code__.co_argcount][-len(defaults) :]
            if name in names:
                pairs = zip(names, defaults, strict=True)
                method.__defaults__ = tuple(value if key == name else old for key, old in pairs)
                return
    setattr(owner, name, value)


def _shown(node):
    text = ast.unparse(node).splitlines()[0].strip()
    text = text.replace("__import__('math').", "").replace(_spelt("signed")[:-6], "")
    return text if len(text) <= 70 else f"{text[:48]}…{text[-21:]}"


def mutants(path, root):
    tree, seen = ast.parse(path.read_text(encoding="utf-8")), Counter()
    for place in list(_places(tree, [], None)):
        parent, _, _, node, scope, statement = place
        in_function = any(isinstance(outer, ast.FunctionDef) for outer in scope)
        if not in_function and re.search(r"^Number =|= field\(", ast.unparse(statement)):
            continue  # a type alias, or a dataclass's options: both are used up by the import
        where = ".".join(outer.name for outer in scope) or "module"
        # A changed default is not on a line that runs, so it takes the function's lines.
        end = statement.end_lineno
        if isinstance(statement, ast.If | ast.For | ast.While | ast.With):
            end = max(statement.lineno, statement.body[0].lineno - 1)
        lines = range(statement.lineno, end + 1) if in_function else range(0)
        for new in _replacements(node):
            context = f" in {_shown(parent)}" if isinstance(node, ast.Constant) else ""
            name = f"{path.relative_to(root)} {where}: {_shown(node)} → {_shown(new)}{context}"
            seen[name] += 1
            name += f" #{seen[name]}" if seen[name] > 1 else ""
            yield Mutant(name, path, lines, f"{path.name} {where}", tree, place, new)
