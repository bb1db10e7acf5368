"""Log in with keystoneauth's plugins, and print what each login gave as JSON.

Usage: login.py FAKE_URL
"""

import base64
import json
import sys
import time

import requests
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from keystoneauth1 import exceptions, loading, session
from keystoneauth1.identity import v3

URL = sys.argv[1]
SCOPE = {"auth_url": f"{URL}/v3", "project_name": "shop", "project_domain_id": "default"}
FEDERATION = {"identity_provider": "sso", "protocol": "openid"}
CLIENT = {"client_id": "cli", "client_secret": "cli-secret", "discovery_endpoint": f"{URL}/_openid/.well-known/openid-configuration"}
SEED = "MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43U"


def plugin(name: str, **options: str) -> v3.BaseAuth:
    return loading.get_plugin_loader(name).load_from_options(**SCOPE, **options)


def describe(auth: v3.BaseAuth) -> str:
    """Log in, and use the token once."""
    client = session.Session(auth=auth)
    try:
        access = auth.get_access(client)
    except exceptions.HttpError as refusal:
        return f"refused with {refusal.http_status}"
    projects = [project["name"] for project in client.get(f"{URL}/v3/auth/projects").json()["projects"]]
    kind = "federated" if access.is_federated else "local"
    return f"{kind} {access.username} is {','.join(access.role_names)} in {access.project_name} of {','.join(projects)}"


def access_token() -> str:
    form = {"grant_type": "password", "username": "ann", "password": "secret"}
    return requests.post(f"{URL}/_openid/token", data=form, auth=("cli", "cli-secret")).json()["access_token"]


def finish_receipt(seconds_ago: int) -> str:
    """Give the password alone, and then a passcode with the receipt."""
    user = {"username": "mira", "user_domain_id": "default"}
    try:
        return describe(plugin("v3password", password="secret", **user))
    except exceptions.MissingAuthMethods as more:
        receipt = more.receipt
    passcode = TOTP(base64.b32decode(SEED), 6, SHA1(), 30).generate(int(time.time()) - seconds_ago).decode()
    auth = plugin("v3totp", passcode=passcode, **user)
    auth.add_method(v3.ReceiptMethod(receipt=receipt))
    return "with a receipt, " + describe(auth)


ANN = {**FEDERATION, **CLIENT, "username": "ann"}
json.dump(
    {
        "v3oidcpassword": describe(plugin("v3oidcpassword", **ANN, password="secret")),
        "v3oidcpassword by id token": describe(plugin("v3oidcpassword", **ANN, password="secret", access_token_type="id_token")),
        "v3oidcpassword, wrong": describe(plugin("v3oidcpassword", **ANN, password="wrong")),
        "v3oidcclientcredentials": describe(plugin("v3oidcclientcredentials", **FEDERATION, **CLIENT)),
        "v3oidcaccesstoken": describe(plugin("v3oidcaccesstoken", **FEDERATION, access_token=access_token())),
        "v3oidcaccesstoken, wrong": describe(plugin("v3oidcaccesstoken", **FEDERATION, access_token="wrong")),
        "v3totp": finish_receipt(0),
        "v3totp, stale": finish_receipt(300),
    },
    sys.stdout,
)
