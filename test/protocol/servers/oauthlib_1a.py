"""oauthlib's OAuth 1.0a endpoints with its own rules, but for TLS. Prints its port."""
import json
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

from oauthlib.oauth1 import RequestValidator, ResourceEndpoint, WebApplicationServer

given = json.loads(sys.argv[1])
nonces, request_tokens, access_tokens = set(), {}, {}


class Validator(RequestValidator):
    enforce_ssl = False
    dummy_client = dummy_request_token = dummy_access_token = "dummy"

    def validate_client_key(self, key, request):
        return key == given["clientId"]

    def get_client_secret(self, key, request):
        return given["clientSecret"]

    def validate_timestamp_and_nonce(self, key, timestamp, nonce, request, **tokens):
        is_new = nonce not in nonces
        nonces.add(nonce)
        return is_new

    def validate_redirect_uri(self, key, uri, request):
        return uri == given["callback"]

    def get_redirect_uri(self, token, request):
        return given["callback"]

    def get_default_realms(self, *_):
        return []

    def validate_realms(self, *_, **__):
        return True

    get_realms = get_default_realms
    validate_requested_realms = validate_realms

    def save_request_token(self, token, request):
        request_tokens[token["oauth_token"]] = token

    def verify_request_token(self, token, request):
        return token in request_tokens

    def validate_request_token(self, key, token, request):
        return token in request_tokens

    def get_request_token_secret(self, key, token, request):
        return request_tokens.get(token, {}).get("oauth_token_secret", "dummy")

    def invalidate_request_token(self, key, token, request):
        del request_tokens[token]

    def save_verifier(self, token, verifier, request):
        request_tokens[token].update(verifier)

    def validate_verifier(self, key, token, verifier, request):
        return request_tokens.get(token, {}).get("oauth_verifier") == verifier

    def save_access_token(self, token, request):
        access_tokens[token["oauth_token"]] = token

    def validate_access_token(self, key, token, request):
        return token in access_tokens

    def get_access_token_secret(self, key, token, request):
        return access_tokens.get(token, {}).get("oauth_token_secret", "dummy")


def profile(*request):
    is_valid, _ = ResourceEndpoint(Validator()).validate_protected_resource_request(*request)
    return ({}, json.dumps({"id": 7, "name": "Ada Example"}), 200) if is_valid else ({}, None, 401)


endpoints = WebApplicationServer(Validator())
routes = {
    "/request": endpoints.create_request_token_response,
    "/authorize": endpoints.create_authorization_response,
    "/access": endpoints.create_access_token_response,
    "/me": profile,
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        uri = f"http://{self.headers['Host']}{self.path}"
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        route = routes[self.path.split("?")[0]]
        headers, text, status = route(uri, self.command, body, dict(self.headers))
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write((text or "").encode())

    do_POST = do_GET


server = HTTPServer(("127.0.0.1", 0), Handler)
print(server.server_port, flush=True)
server.serve_forever()
