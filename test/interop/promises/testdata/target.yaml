version: 1
vendor: Example Corp
product: Example Identity
product_version: 4.10
url: http://127.0.0.1:5000
fixtures: fixtures/conformance.yaml
profiles: [openstack-v3]
known_failures: known-failures.txt
control:
  url: /_control
