# SPDX-License-Identifier: GPL-2.0-only
"""Applies the parameters of a dtoverlay line, as Raspberry Pi's firmware documents it.

Only the kinds of parameter and fragment that this project's overlays use are known.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from . import build

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
DECLARATION = re.compile(r"([^:?!={]+)(?::(\d+)|([?!]))?(?:=(.*)|\{(.*)\})?")

BODIES = {True: "__overlay__", False: "__dormant__"}
FALSE = ("0", "n", "no", "off", "false")


@dataclass
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)

    def find(self, path: str) -> Node:
        node = self
        for name in filter(None, path.split("/")):
            node = {child.name: child for child in node.children}[name]
        return node

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    def put_cell(self, name: str, offset: int, cell: bytes) -> None:
        old = self.properties.get(name, b"").ljust(offset, b"\0")
        self.properties[name] = old[:offset] + cell + old[offset + 4:]

    def source(self) -> str:
        properties = (f"{name} = [{value.hex()}];" for name, value in self.properties.items())
        children = (child.source() for child in self.children)
        return f"{self.name or '/'} {{ {' '.join([*properties, *children])} }};"


def parse(blob: bytes) -> Node:
    position, strings = struct.unpack_from(">II", blob, 8)
    stack = [Node("")]
    while (token := struct.unpack_from(">I", blob, position)[0]) != END:
        position += 4
        if token == BEGIN_NODE:
            name = blob[position:blob.index(0, position)]
            stack[-1].children.append(Node(name.decode()))
            stack.append(stack[-1].children[-1])
            position += len(name) + 1
        elif token == PROPERTY:
            length, offset = struct.unpack_from(">II", blob, position)
            name = blob[strings + offset:blob.index(0, strings + offset)]
            stack[-1].properties[name.decode()] = blob[position + 8:position + 8 + length]
            position += 8 + length
        elif token == END_NODE:
            stack.pop()
        position += -position % 4
    return stack[0].children[0]


def resolve_labels(overlay: Node, base: Node) -> None:
    for label, places in overlay.find("__fixups__").properties.items():
        target = base.find(base.find("__symbols__").properties[label].decode().rstrip("\0"))
        for place in places.decode().rstrip("\0").split("\0"):
            path, name, offset = place.split(":")
            overlay.find(path).put_cell(name, int(offset), target.properties["phandle"])


def assign(node: Node, declaration: str, value: str) -> None:
    match = DECLARATION.fullmatch(declaration)
    assert match, declaration
    name, offset, boolean, literal, table = match.groups()
    if table:
        value = dict(pair.split("=") for pair in table.split(","))[value]
    elif literal:
        value = literal

    if offset:
        node.put_cell(name, int(offset), struct.pack(">I", int(value, 0)))
        if name == "reg":
            node.name = f"{node.name.partition('@')[0]}@{int(value, 0):x}"
    elif not boolean:
        node.properties[name] = value.encode() + b"\0"
    elif (value not in FALSE) == (boolean == "?"):
        node.properties[name] = b""
    else:
        node.properties.pop(name, None)


def switch_fragments(overlay: Node, declaration: str, value: str) -> None:
    for sign, number in re.findall(r"([-+=!])(\d+)", declaration):
        active = {"+": True, "-": False, "=": value not in FALSE, "!": value in FALSE}[sign]
        overlay.find(f"fragment@{number}").children[0].name = BODIES[active]


def merge_own_fragments(overlay: Node, targets: dict[str, Node]) -> None:
    """Drop the dormant fragments, and apply those whose target is in the overlay itself."""
    for fragment in list(overlay.children):
        body, target = fragment.children[0], targets.get(fragment.name)
        if target and body.name == BODIES[True]:
            target.properties.update(body.properties)
        if target or body.name == BODIES[False]:
            overlay.children.remove(fragment)


def apply_parameters(overlay_blob: bytes, base_blob: bytes, parameters: str) -> bytes:
    """The overlay with "name=value,name,..." applied and its labels resolved against the base."""
    overlay = parse(overlay_blob)
    nodes = {node.properties.pop("phandle"): node for node in overlay.walk()
             if "phandle" in node.properties}
    # Before the base's phandles come in, which may have the same numbers.
    own_targets = {fragment.name: nodes[target] for fragment in overlay.children
                   if (target := fragment.properties.get("target", b"")) in nodes}
    resolve_labels(overlay, parse(base_blob))

    for parameter in filter(None, parameters.split(",")):
        name, _, value = parameter.partition("=")
        targets = overlay.find("__overrides__").properties[name]
        while targets:
            node = nodes.get(targets[:4])
            declaration, _, targets = targets[4:].partition(b"\0")
            if not node:
                switch_fragments(overlay, declaration.decode(), value or "on")
            elif declaration.endswith(b"="):
                assign(node, declaration.decode(), str(struct.unpack_from(">I", targets)[0]))
                targets = targets[4:]
            else:
                assign(node, declaration.decode(), value or "on")

    overlay.children = [child for child in overlay.children if not child.name.startswith("__")]
    merge_own_fragments(overlay, own_targets)
    return build.run("dtc", "-q", "-I", "dts", "-O", "dtb",
                     stdin=f"/dts-v1/; {overlay.source()}".encode())
