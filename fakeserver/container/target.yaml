# Certifies the fake's own image: make image conformance TARGET=fakeserver/container/target.yaml
version: 1
image:
  name: fake-keystone:latest
  env:
    - FAKE_KEYSTONE_FIXTURES=conformance
    - FAKE_KEYSTONE_CONTROL_TOKEN=for-this-run-only
fixtures: conformance
control:
  url: /_control
  token: for-this-run-only
