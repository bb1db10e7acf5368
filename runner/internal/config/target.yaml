# A target for keystone-conformance. Use it with: keystone-conformance run --target THIS_FILE
# A flag overrides the key of the same name. Files are relative to this one. Values shown are examples, unless
# marked as the default.
version: 1

## The names that head the report.
# vendor: Example Corp
# product: Example Identity
# product_version: 4.2

## The server: its root, with or without a path prefix, /v3 or /v2.0.
url: http://127.0.0.1:5000
## Where admin calls go, if that is another address.
# admin_url: http://127.0.0.1:35357
## Or, in place of url, an image to start for the run and remove afterwards.
# image:
#   name: example/identity:4.2
#   port: 5000            # default
#   env: [LOG_LEVEL=debug, ADMIN_PASSWORD] # a bare name passes on the variable of that name
#   path: /identity       # the prefix that the server is mounted under
#   ready_path: /         # default; polled until it answers with a status below 500
#   ready_timeout: 2m     # default

## Accounts. Choose one of three ways.
## 1. The suite creates its users and projects through the v3 admin API, and removes them. The account must be an admin.
# provision: true
## 2. The server already holds what `keystone-conformance fixtures` prints: `conformance`, or your edited copy.
# fixtures: conformance
## 3. Neither: the suite runs what one ordinary account safely can.

## The account for 1 and 3 comes from the OS_* variables, unless you name an entry of clouds.yaml
# os_cloud: staging
## or give it here. Each key that ends in _env names an environment variable that holds the secret.
# account:
#   username: admin
#   user_domain_name: Default
#   password_env: KEYSTONE_PASSWORD
#   project_name: admin
#   project_domain_name: Default
##  In place of all of those: application_credential_id and application_credential_secret_env.

## What the suite may do to an ordinary account.
# allow:
#   wrong_password: false # default; wrong passwords may lock the account
#   shared_revoke: false  # default; other clients of the account may hold the same token

## The documents to judge by: openstack-v3, openstack-v2, hp-v2, hp-v3. By default they are detected.
# profiles: [openstack-v3]
## Optional features are detected too. One declared true fails when it is absent; one declared false is not tried.
## `keystone-conformance list --format markdown` names them.
# features:
#   application-credentials: true
## A list of requirement ids that are expected to fail.
# known_failures: known-failures.txt

## How long the server's tokens last. By default, what the first login shows, and 12h for the HP profiles.
# token_lifetime: 1h
## Without a clock control, the expiry rules wait in real time if the token lifetime is no longer than this.
# wait_budget: 30s        # default

## Controls let time pass, and disable and enable users, projects and domains.
# control:
##  A server that implements the fake's /_control routes:
#   url: http://127.0.0.1:5000/_control # or a path under the server's root: /_control
#   token_env: CONTROL_TOKEN
##  Or programs, run without a shell. The first gets the seconds as its last argument. The second gets the kind (user,
##  project or domain), the id, and true or false.
#   clock_command: [./advance-clock.sh]
#   enable_command: [./set-enabled.sh]

## The connection.
# tls:
#   cacert: ca.pem
#   cert: client.pem
#   key: client-key.pem
#   insecure: false       # default
# timeout: 30s            # default; for each request and each control command
# rate_limit: 0           # default; requests a second, 0 for no limit
