"""Describes typed values in OpenAPI 3.0, so that a reply and its schema have one source."""

import inspect
from typing import Any

from drf_spectacular.extensions import OpenApiSerializerExtension, OpenApiSerializerFieldExtension
from drf_spectacular.hooks import postprocess_schema_enums
from drf_spectacular.plumbing import ResolvedComponent
from msgspec import inspect as types
from rest_framework import serializers

from elicitation.typed import Json, Typed, dump

_SIMPLE: dict[type[types.Type], Json] = {
    types.BoolType: {"type": "boolean"},
    types.IntType: {"type": "integer"},
    types.FloatType: {"type": "number", "format": "double"},
    types.StrType: {"type": "string"},
    types.NoneType: {"enum": [None], "nullable": True},
    types.AnyType: {},
}


class TypedField(serializers.Field):
    """A reply's field, of any one of the given types."""

    def __init__(self, *shapes: Any, **options: Any) -> None:
        super().__init__(**options)
        self.shapes = shapes

    def __deepcopy__(self, memo: object) -> "TypedField":
        return TypedField(*self.shapes, required=self.required)  # a description cannot be copied

    def to_representation(self, value: object) -> Any:
        return dump(value)


class _FieldSchema(OpenApiSerializerFieldExtension):
    target_class = TypedField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> Json:
        describer = _Describer(auto_schema.registry)
        return describer.one_of([types.type_info(shape) for shape in self.target.shapes])


class _ReplySchema(OpenApiSerializerExtension):
    """Lets a view say `extend_schema(responses=SomeTypedValue)`."""

    target_class = Typed
    match_subclasses = True

    def get_name(self, auto_schema: Any, direction: Any) -> str:
        return _name_of(self.target)

    def map_serializer(self, auto_schema: Any, direction: Any) -> Json:
        return _Describer(auto_schema.registry).fields(types.type_info(self.target))


def name_enums(result: Json, **arguments: Any) -> Json:
    """drf-spectacular names a choice after its field, and the methods' fields share names. So theirs stay in place."""
    untyped = {name: each for name, each in result["components"]["schemas"].items() if "." not in name}
    return dict(postprocess_schema_enums(result | {"components": {"schemas": untyped}}, **arguments))


def _name_of(shape: Any) -> str:
    """Such as `cream.Position`, or `cream.inputs.Position`: the methods' vocabularies overlap."""
    path = shape.__module__.split(".")
    if path[1:2] != ["methods"]:
        return f"{path[-1]}.{shape.__name__}"
    return ".".join([path[2], *(["inputs"] if path[3] == "inputs" else []), shape.__name__])


class _Describer:
    def __init__(self, registry: Any) -> None:
        self._registry = registry

    def of(self, shape: types.Type) -> Json:
        match shape:
            case types.Metadata():
                return _beside(self.of(shape.type), **(shape.extra_json_schema or {}))
            case types.UnionType():
                return self.one_of(list(shape.types))
            case types.LiteralType():
                return {"type": "string" if isinstance(shape.values[0], str) else "integer", "enum": list(shape.values)}
            case types.ListType() | types.VarTupleType():
                return {"type": "array", "items": self.of(shape.item_type)}
            case types.TupleType():
                size = len(shape.item_types)
                items = self.one_of(list(shape.item_types))
                return {"type": "array", "items": items, "minItems": size, "maxItems": size}
            case types.DictType():
                return {"type": "object", "additionalProperties": self.of(shape.value_type)}
            case types.StructType() | types.DataclassType() | types.TypedDictType():
                return self._reference(shape)
        return dict(_SIMPLE[type(shape)])

    def one_of(self, shapes: list[types.Type]) -> Json:
        described: list[Json] = []
        for shape in shapes:
            if not isinstance(shape, types.NoneType) and (each := self.of(shape)) not in described:
                described.append(each)
        found = described[0] if len(described) == 1 else {"anyOf": described}
        if not any(isinstance(shape, types.NoneType) for shape in shapes):
            return found
        return _beside(found, nullable=True) | ({"enum": [*found["enum"], None]} if "enum" in found else {})

    def fields(self, shape: Any) -> Json:
        properties = {each.encode_name: self.of(each.type) for each in shape.fields}
        required = [each.encode_name for each in shape.fields if each.required]
        if tag := getattr(shape, "tag_field", None):
            properties[tag], required = {"type": "string", "enum": [shape.tag]}, [tag, *required]
        said = isinstance(shape, types.StructType) and vars(shape.cls).get("__doc__")
        described = {"required": required, "description": said and inspect.cleandoc(said)}
        return {"type": "object", "properties": properties} | {key: each for key, each in described.items() if each}

    def _reference(self, shape: Any) -> Json:
        component = ResolvedComponent(_name_of(shape.cls), ResolvedComponent.SCHEMA, object=shape.cls)
        if component not in self._registry:
            self._registry.register(component)  # first, as a type may hold itself
            component.schema = self.fields(shape)
        return dict(component.ref)


def _beside(schema: Json, **more: Any) -> Json:
    """OpenAPI 3.0 ignores whatever stands beside a reference."""
    return ({"allOf": [schema]} if "$ref" in schema else schema) | more
