"""gRPC's own health and reflection services. Their few messages are spelt out, since few systems ship their schemas."""

from google.protobuf import empty_pb2, unknown_fields

SERVING = 1
# The numbers of the fields, in health.proto and reflection.proto.
FILE_CONTAINING_SYMBOL, LIST_SERVICES = 4, 7
FILE_DESCRIPTOR_RESPONSE, LIST_SERVICES_RESPONSE = 4, 6


def with_text(number, text):
    """A message with one short string."""
    return bytes([number << 3 | 2, len(text)]) + text.encode()


def values_of(message, number=1):
    fields = unknown_fields.UnknownFieldSet(empty_pb2.Empty.FromString(message))
    return [field.data for field in fields if field.field_number == number]


def is_serving(channel, service):
    return values_of(channel.unary_unary("/grpc.health.v1.Health/Check")(with_text(1, service))) == [SERVING]


def reflect(channel, question, text, answer):
    call = channel.stream_stream("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
    (response,) = call(iter([with_text(question, text)]))
    return values_of(values_of(response, answer)[0])


def service_names(channel):
    return [values_of(service)[0].decode() for service in reflect(channel, LIST_SERVICES, "", LIST_SERVICES_RESPONSE)]


def file_that_declares(channel, symbol):
    return reflect(channel, FILE_CONTAINING_SYMBOL, symbol, FILE_DESCRIPTOR_RESPONSE)[0]
