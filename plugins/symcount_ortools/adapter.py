"""Lets `symcount.count` take CP-SAT models and their exported files. Registered as entry points."""

import os
import tempfile
from typing import Any

from google.protobuf import message, text_format
from ortools.sat import cp_model_pb2

from symcount import InputError, LimitError
from symcount.model.draft import IntegerDraft
from symcount_ortools.translation import translate


def adapt(model: Any) -> IntegerDraft:
    if isinstance(model, cp_model_pb2.CpModelProto):
        return translate(model)
    if not hasattr(model, "export_to_file"):
        raise InputError(f"OR-Tools' {type(model).__name__} is not supported: pass a CpModel")
    # A CpModel keeps its data in C++, and a file is the one way out that all versions have.
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "model.pb")
        if not model.export_to_file(path):
            raise LimitError(f"OR-Tools could not write the model to {folder}: is the disk full?")
        with open(path, "rb") as file:
            return translate(cp_model_pb2.CpModelProto.FromString(file.read()), model.proto)


def read(data: bytes) -> IntegerDraft:
    """A file of `CpModel.export_to_file`, in binary or as text."""
    proto = cp_model_pb2.CpModelProto()
    try:
        text_format.Parse(data.decode("utf-8-sig"), proto)
    except (UnicodeDecodeError, text_format.ParseError) as as_text:
        try:
            proto = cp_model_pb2.CpModelProto.FromString(data)
        except message.DecodeError:
            cause = "it is damaged or cut off" if isinstance(as_text, UnicodeError) else as_text
            raise InputError(f"this is not a CP-SAT model: {cause}") from None
    size = proto.ByteSize()
    proto.DiscardUnknownFields()
    if proto.ByteSize() != size:
        raise InputError("this is not a CP-SAT model that the installed OR-Tools knows in full")
    if not proto.variables:
        raise InputError("this is not a CP-SAT model with variables")
    return translate(proto)
