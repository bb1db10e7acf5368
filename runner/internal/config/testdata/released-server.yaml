version: 1
vendor: Example Corp
product: Example Identity
product_version: 4.10
url: https://id.example.test/identity/v3
admin_url: https://id.example.test:35357
provision: true
account:
  username: admin
  user_domain_name: Staff
  password: 007
  project_name: ops
  project_domain_name: Sales
  application_credential_id: c1
  application_credential_secret_env: CREDENTIAL_SECRET
allow: {wrong_password: true, shared_revoke: true}
profiles: [openstack-v3, openstack-v2]
features: {application-credentials: true, nocatalog: false}
known_failures: known-failures.txt
token_lifetime: 90m
wait_budget: 1m
control:
  token_env: CONTROL_TOKEN
  clock_command: [./clock.sh]
  enable_command: [kubectl, exec]
tls: {cacert: ca.pem, cert: client.pem, key: /etc/client-key.pem, insecure: true}
timeout: 10s
rate_limit: 0.5
