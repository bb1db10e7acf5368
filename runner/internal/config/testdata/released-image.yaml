image:
  name: example/identity:4.2
  port: 8080
  env: [LOG_LEVEL=debug, ADMIN_PASSWORD]
  path: /identity
  ready_path: /ready
  ready_timeout: 5m
fixtures: conformance
os_cloud: staging
account: {password_env: PASSWORD, application_credential_secret: no}
control: {url: /_control, token: for-this-run}
