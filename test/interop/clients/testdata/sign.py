"""Signs requests with boto and python-keystoneclient, and sends none.

The arguments are an access key and its secret. The output is a JSON object: for each signer, the credentials that a
service would forward to the identity server.
"""

import base64
import hashlib
import json
import sys
from datetime import UTC, datetime
from urllib.parse import parse_qsl, urlsplit

from boto import auth, utils
from boto.connection import HTTPRequest
from boto.provider import Provider
from keystoneclient.contrib.ec2.utils import Ec2Signer

Credentials = dict[str, str | dict[str, str]]

ACCESS, SECRET = sys.argv[1:]
HOST, PATH = "127.0.0.1:8773", "/services/Cloud/"
# Mixed case tries the sort order, and the value the escaping.
PARAMS = {"Action": "DescribeTags", "filter.1": "a b+c/d~e*f=é", "Version": "2014-10-01"}
EMPTY_BODY_HASH = hashlib.sha256().hexdigest()
# With both keys given, boto looks for none elsewhere.
PROVIDER = Provider("aws", ACCESS, SECRET)


def forwarded(params: dict[str, str], signature: str = "") -> Credentials:
    return {"access": ACCESS, "verb": "GET", "host": HOST, "path": PATH, "params": params, "signature": signature}


def boto_request(params: dict[str, str]) -> HTTPRequest:
    return HTTPRequest("GET", "http", HOST, 80, PATH, PATH, dict(params), {}, "")


def boto_query(handler: type[auth.QuerySignatureHelper]) -> Credentials:
    request = boto_request(PARAMS)
    handler(HOST, None, PROVIDER).add_auth(request)
    params = dict(parse_qsl(urlsplit(request.path).query))
    signature = params.pop("Signature")
    return forwarded(params, signature)


def boto_version4() -> Credentials:
    request = boto_request(PARAMS)
    auth.HmacAuthV4Handler(HOST, None, PROVIDER, service_name="ec2", region_name="RegionOne").add_auth(request)
    signature = request.headers["Authorization"].rpartition("Signature=")[2]
    return forwarded(PARAMS, signature) | {"headers": request.headers | {"Host": HOST}, "body_hash": EMPTY_BODY_HASH}


def boto_s3() -> Credentials:
    request = boto_request({})
    auth.HmacAuthV1Handler(HOST, None, PROVIDER).add_auth(request)
    signed = utils.canonical_string("GET", PATH, request.headers, None, PROVIDER)
    return {
        "access": ACCESS,
        "token": base64.urlsafe_b64encode(signed.encode()).decode(),
        "signature": request.headers["Authorization"].rpartition(":")[2],
    }


def keystoneclient(version: str) -> Credentials:
    timestamp = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    credentials = forwarded(PARAMS | {"AWSAccessKeyId": ACCESS, "SignatureVersion": version, "Timestamp": timestamp})
    return credentials | {"signature": Ec2Signer(SECRET).generate(credentials)}


# boto's version 0 does not run on Python 3.
json.dump(
    {
        "boto 1": boto_query(auth.QuerySignatureV1AuthHandler),
        "boto 2": boto_query(auth.QuerySignatureV2AuthHandler),
        "boto 4": boto_version4(),
        "boto S3": boto_s3(),
        **{f"keystoneclient {version}": keystoneclient(version) for version in "012"},
    },
    sys.stdout,
)
