"""A real HTTP server on loopback, whose traffic can be held against an OpenAPI description."""

import json
import re
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, parse_qsl, urlsplit


@dataclass
class Request:
    method: str
    path: str
    query: dict
    headers: object
    raw: bytes

    @property
    def body(self):
        return json.loads(self.raw) if self.raw else None


@dataclass
class Reply:
    body: object = None
    status: int = 200
    headers: dict = field(default_factory=dict)


class Service:
    """`trap` may answer in place of `answer`: with a Reply, or with "drop" to close the connection."""

    description = None

    def __init__(self):
        self.requests, self.faults, self.url = [], [], None
        self.trap = lambda request: None

    def answer(self, request):
        return Reply("ok")

    def described_path(self, request):
        return request.path

    def once(self, when, reply, skip=0):
        """Answers one request that has `when` in its path with `reply`."""
        replies = iter([None] * skip + [reply])
        self.trap = lambda request: next(replies, None) if when in request.path else None

    def asked(self, part):
        return [request for request in self.requests if part in request.path]


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def serve(self):
        service, url = self.server.service, urlsplit(self.path)
        raw = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        lists = {name: values for name, values in parse_qs(url.query).items() if name.endswith("[]")}
        request = Request(self.command, url.path, dict(parse_qsl(url.query)) | lists, self.headers, raw)
        service.requests.append(request)
        try:
            if (reply := service.trap(request)) is None:
                reply = service.answer(request)
                if service.description and (path := service.described_path(request)):
                    service.description.check(path, request, reply)
        except Exception as fault:
            service.faults.append(fault)
            reply = Reply(status=418)
        if reply == "drop":
            self.close_connection = True
            return
        content = reply.body if isinstance(reply.body, bytes) else json.dumps(reply.body).encode()
        self.send_response(reply.status)
        for name, value in {"Content-Type": "application/json", **reply.headers}.items():
            self.send_header(name, value)
        self.send_header("Content-Length", len(content))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = serve

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(service, tls=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.service, server.handle_error = service, lambda *arguments: None
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        service.url = f"http{'s' * bool(tls)}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield service
        finally:
            server.shutdown()
    if service.faults:
        raise service.faults[0]


class Description:
    def __init__(self, spec):
        from openapi_schema_validator import OAS30Validator, oas30_format_checker

        self.spec, self.checked = spec, 0
        self._validator = OAS30Validator(spec, format_checker=oas30_format_checker)
        self._paths = [
            (re.compile(re.sub(r"\{.*?\}", "[^/]+", path)), spec["paths"][path])
            for path in sorted(spec["paths"], key=lambda path: path.count("{"))
        ]

    def check(self, path, request, reply):
        methods = next((own for pattern, own in self._paths if pattern.fullmatch(path)), {})
        assert request.method.lower() in methods, f"{request.method} {path} is not described"
        operation = methods[request.method.lower()]
        parameters = {each["name"]: each for each in map(self._followed, operation.get("parameters", []))}
        for name, text in request.query.items():
            assert name in parameters, f"{path} takes no {name}"
            schema = parameters[name]["schema"]
            self._validate(int(text) if schema.get("type") == "integer" else text, schema)
        if request.body is not None:
            self._validate(request.body, operation["requestBody"]["content"]["application/json"]["schema"])
        assert str(reply.status) in operation["responses"], f"{path} never answers {reply.status}"
        if reply.status == 200:
            content = self._followed(operation["responses"]["200"])["content"]
            self._validate(reply.body, content["application/json"]["schema"])
        self.checked += 1

    def _validate(self, value, schema):
        self._validator.evolve(schema=schema).validate(value)

    def _followed(self, node):
        if "$ref" in node:
            *_, kind, name = node["$ref"].split("/")
            return self.spec["components"][kind][name]
        return node

    def filled(self, value, schema):
        """The value with an example of every required property that it lacks."""
        schema = self._followed(schema)
        if isinstance(value, list):
            return [self.filled(each, schema.get("items", {})) for each in value]
        if not isinstance(value, dict):
            return value
        properties = schema.get("properties", {})
        whole = {name: self._example(properties[name]) for name in schema.get("required", ())} | value
        return {name: self.filled(each, properties.get(name, {})) for name, each in whole.items()}

    def _example(self, schema):
        schema = self._followed(schema)
        if "allOf" in schema:
            return self.filled({}, schema["allOf"][0])
        if schema.get("nullable"):
            return None
        by_type = {"string": "https://example.org", "integer": 1, "number": 1, "boolean": False, "array": []}
        usual = (
            "2024-01-01T00:00:00Z"
            if schema.get("format") == "date-time"
            else by_type.get(schema.get("type"), {})
        )
        return schema.get("enum", [usual])[0]

    def reply_schema(self, path):
        operation = next(own for pattern, own in self._paths if pattern.fullmatch(path))["get"]
        return self._followed(operation["responses"]["200"])["content"]["application/json"]["schema"]


class AzureDescription(Description):
    """Microsoft's, in Swagger 2.0. It is put right where its own examples contradict it."""

    def __init__(self, spec):
        definitions = spec["definitions"]
        definitions["WorkItem"]["properties"]["fields"]["additionalProperties"] = {}
        definitions["WorkItemClassificationNode"]["properties"]["attributes"]["additionalProperties"] = {}
        definitions["StreamedBatch"]["properties"]["values"]["items"] = {"$ref": "#/definitions/WorkItem"}
        # The team in a query's path and the path below a root node are optional.
        paths = {re.sub(r"/\{(team|path)\}", "", path): own for path, own in spec["paths"].items()}
        super().__init__(spec | {"paths": paths})

    def check(self, path, request, reply):
        operation = next(own for pattern, own in self._paths if pattern.fullmatch(path))[
            request.method.lower()
        ]
        parameters = {each["name"]: each for each in map(self._followed, operation["parameters"])}
        assert "api-version" in request.query
        for name, text in request.query.items():
            assert parameters[name]["in"] == "query"
            kind = parameters[name]["type"]
            self._validate(text if kind == "string" else json.loads(text), {"type": kind})
        if request.body is not None:
            schema = parameters["body"]["schema"]
            assert request.body.keys() <= self._followed(schema)["properties"].keys()
            self._validate(request.body, schema)
        if reply.status == 200:
            schema = operation["responses"]["200"]["schema"]
            # A list comes as the value of an object, and has null for an item that is omitted.
            is_list = schema.get("type") == "array"
            self._validate(list(filter(None, reply.body["value"])) if is_list else reply.body, schema)
        self.checked += 1

    def _followed(self, node):
        if "$ref" in node:
            *_, kind, name = node["$ref"].split("/")
            return self.spec[kind][name]
        return node


@cache
def description_in(path):
    text = path.read_text(encoding="utf-8-sig")
    if "azure" in path.name:
        return AzureDescription(json.loads(text))
    # Jira's description says date-time, but Jira writes no colon in the offset.
    return Description(
        json.loads(
            re.sub(r'"format":\s*"date-time"', '"format":"jira"', text) if "jira" in path.name else text
        )
    )
