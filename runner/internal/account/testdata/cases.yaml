# TestCases holds the reader to each `want` and `refusal`. test/interop/credentials gives the same cases to the openstack
# command, which must do as the suite does unless `differs` says why not. A `want` leaves out the URL AUTH_URL/v3.

# Variables

- name: an openrc file
  env: &openrc {OS_AUTH_URL: AUTH_URL/v3, OS_IDENTITY_API_VERSION: "3", OS_USERNAME: kim, OS_PASSWORD: hunter2,
                OS_USER_DOMAIN_NAME: Staff, OS_PROJECT_NAME: shop, OS_PROJECT_DOMAIN_NAME: Sales}
  want: &kim user=kim@Staff password=hunter2 project=shop@Sales
- name: ids beat names
  env: {<<: *openrc, OS_USER_ID: u1, OS_PROJECT_ID: p1}
  want: user=#u1 password=hunter2 project=#p1
- name: a tenant id beats a project name
  env: {<<: *openrc, OS_TENANT_ID: t1}
  want: user=kim@Staff password=hunter2 project=#t1
- name: a project name beats a tenant name
  env: {<<: *openrc, OS_TENANT_NAME: old}
  want: *kim
- name: empty variables are unset
  env: {<<: *openrc, OS_USER_ID: "", OS_PROJECT_NAME: "", OS_TENANT_NAME: old, OS_TOKEN: "", OS_CLOUD: "", OS_AUTH_TYPE: ""}
  want: user=kim@Staff password=hunter2 project=old@Sales
- name: a project is not in its user's domain by default
  env: {<<: *openrc, OS_PROJECT_DOMAIN_NAME: ""}
  want: user=kim@Staff password=hunter2 project=shop@#default
- name: the default domain
  env: {<<: *openrc, OS_USER_DOMAIN_NAME: "", OS_DEFAULT_DOMAIN: d1}
  want: user=kim@#d1 password=hunter2 project=shop@Sales
- name: a default domain's id beats a domain's name
  env: {<<: *openrc, OS_DEFAULT_DOMAIN_ID: d1}
  want: user=kim@#d1 password=hunter2 project=shop@#d1
- name: version 3 overrides a default domain's name
  env: {<<: *openrc, OS_USER_DOMAIN_NAME: "", OS_DEFAULT_DOMAIN_NAME: Other}
  want: user=kim@#default password=hunter2 project=shop@Sales
- name: a domain beside a project is no scope
  env: {<<: *openrc, OS_USER_DOMAIN_NAME: "", OS_DOMAIN_NAME: Both}
  want: user=kim@Both password=hunter2 project=shop@Sales
- name: a domain scope is not the user's domain
  env: {<<: *openrc, OS_USER_DOMAIN_NAME: "", OS_PROJECT_NAME: "", OS_DOMAIN_NAME: Sales}
  want: user=kim@#default password=hunter2 domain=Sales
- name: the system scope
  env: {<<: *openrc, OS_PROJECT_NAME: "", OS_SYSTEM_SCOPE: all}
  want: user=kim@Staff password=hunter2 system
- name: a project beats the system
  env: {<<: *openrc, OS_SYSTEM_SCOPE: all}
  want: *kim
  ignored: OS_SYSTEM_SCOPE
- name: only all is a system scope
  env: {<<: *openrc, OS_PROJECT_NAME: "", OS_SYSTEM_SCOPE: "true"}
  want: user=kim@Staff password=hunter2
  ignored: OS_SYSTEM_SCOPE
- name: version 2 drops the domains
  env: {<<: *openrc, OS_AUTH_URL: AUTH_URL/v2.0, OS_IDENTITY_API_VERSION: "2.0", OS_DEFAULT_DOMAIN: d1}
  want: url=AUTH_URL/v2.0 user=kim@#default password=hunter2 project=shop@#default
  ignored: OS_USER_DOMAIN_NAME
- name: in v2.0 the user's name beats the id
  env: {OS_AUTH_URL: AUTH_URL/v2.0, OS_AUTH_TYPE: v2password, OS_USERNAME: kim, OS_USER_ID: u1, OS_PASSWORD: hunter2, OS_TENANT_ID: t1}
  want: url=AUTH_URL/v2.0 user=kim@#default password=hunter2 project=#t1
- name: a URL without a version means v3, where the id wins
  env: {OS_AUTH_URL: AUTH_URL, OS_USERNAME: kim, OS_USER_ID: u1, OS_PASSWORD: hunter2}
  want: url=AUTH_URL user=#u1 password=hunter2
- name: the cloud of all variables
  env: {<<: *openrc, OS_CLOUD: envvars, OS_AUTH_URL: TLS_URL/v3, OS_INSECURE: "True"}
  want: url=TLS_URL/v3 user=kim@Staff password=hunter2 project=shop@Sales insecure
- name: OS_USERID
  env: {OS_AUTH_URL: AUTH_URL/v3, OS_USERID: u1, OS_PASSWORD: hunter2}
  want: user=#u1 password=hunter2
  differs: it does not read gophercloud's spelling
- name: OS_USERID yields to a name
  env: {<<: *openrc, OS_USERID: u1}
  want: *kim
- {name: no account, env: {OS_AUTH_URL: AUTH_URL/v3}, refusal: no account}
- {name: an empty token, env: {OS_AUTH_URL: AUTH_URL/v3, OS_AUTH_TYPE: v3token, OS_TOKEN: ""}, refusal: OS_TOKEN is empty}
- {name: no password, env: {<<: *openrc, OS_PASSWORD: ""}, refusal: user kim has no password}
- {name: no user, env: {<<: *openrc, OS_USERNAME: ""}, refusal: there is no user}

# The method

- name: a stale application credential
  env: {<<: *openrc, OS_APPLICATION_CREDENTIAL_ID: c1, OS_APPLICATION_CREDENTIAL_SECRET: stale}
  want: *kim
  ignored: OS_APPLICATION_CREDENTIAL_SECRET
- name: an application credential by id
  env: &credential {OS_AUTH_URL: AUTH_URL/v3, OS_AUTH_TYPE: v3applicationcredential, OS_APPLICATION_CREDENTIAL_ID: c1,
                    OS_APPLICATION_CREDENTIAL_SECRET: hunter2, OS_PASSWORD: stale}
  want: credential=#c1 secret=hunter2
  ignored: OS_PASSWORD
- name: an application credential by name
  env: {<<: *credential, OS_APPLICATION_CREDENTIAL_ID: "", OS_APPLICATION_CREDENTIAL_NAME: ci, OS_USERNAME: kim, OS_USER_DOMAIN_ID: d1}
  want: user=kim@#d1 credential=ci secret=hunter2
- name: an application credential without its type
  env: {<<: *credential, OS_AUTH_TYPE: "", OS_PASSWORD: ""}
  want: credential=#c1 secret=hunter2
  differs: it asks for a password
- name: an application credential with a scope
  env: {<<: *credential, OS_PROJECT_ID: p1}
  refusal: OS_PROJECT_ID asks for a scope
  differs: it leaves the refusal to Keystone
- name: a token
  env: &token {OS_AUTH_URL: AUTH_URL/v3, OS_AUTH_TYPE: token, OS_TOKEN: hunter2, OS_DOMAIN_ID: d1, OS_USERNAME: kim, OS_PASSWORD: stale}
  want: token=hunter2 domain=#d1
  ignored: OS_PASSWORD
- name: a token under its old key
  lab: "{auth_type: v3token, auth: {auth_url: AUTH_URL/v3, auth-token: hunter2}}"
  want: token=hunter2
- {name: a token does not choose the method, env: {<<: *token, OS_AUTH_TYPE: ""}, refusal: OS_TOKEN has no use with the auth_type password}
- {name: a token with an endpoint, env: {OS_TOKEN: hunter2, OS_ENDPOINT: AUTH_URL/v3}, refusal: admin_token}
- {name: a passcode does not choose the method, env: {<<: *openrc, OS_PASSCODE: "246810"}, refusal: OS_PASSCODE has no use}
- name: a passcode alone
  env: {<<: *openrc, OS_AUTH_TYPE: v3totp, OS_PASSCODE: "046810"}
  want: user=kim@Staff passcode=046810 project=shop@Sales
- name: a password and a passcode
  lab: |
    auth_type: v3multifactor
    auth_methods: [v3password, v3totp]
    auth: {auth_url: AUTH_URL/v3, username: kim, user_domain_name: Staff, password: hunter2, project_id: p1}
  env: {OS_PASSCODE: "246810", OS_USER_ID: stale, OS_PASSWORD: stale}
  want: user=kim@Staff password=hunter2 passcode=246810 project=#p1
  ignored: OS_USER_ID
- name: factors in variables
  env: {<<: *openrc, OS_AUTH_TYPE: v3multifactor, OS_AUTH_METHODS: "v3password,v3totp", OS_PASSCODE: "246810"}
  want: user=kim@Staff password=hunter2 passcode=246810 project=shop@Sales
  differs: it takes each letter of the variable for a method
- {name: another factor, env: {<<: *openrc, OS_AUTH_TYPE: v3multifactor, OS_AUTH_METHODS: v3oauth1}, refusal: '"v3oauth1"'}
- {name: no factors, env: {<<: *openrc, OS_AUTH_TYPE: v3multifactor}, refusal: OS_AUTH_METHODS=}
- name: a federated password
  env: {<<: *openrc, OS_AUTH_TYPE: v3samlpassword}
  refusal: '"v3samlpassword", which the suite does not offer; use one of'
- {name: a misspelt type, env: {<<: *openrc, OS_AUTH_TYPE: v3Password}, refusal: 'did you mean "v3password"'}
- name: the variable's type beats the file's
  lab: "{auth_type: v3token, auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2}}"
  env: {OS_AUTH_TYPE: v3password}
  want: &u1 user=#u1 password=hunter2
- name: another method under an old key
  lab: "{auth_plugin: v3oidcpassword, auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2}}"
  refusal: v3oidcpassword
  differs: it overlooks the key and sends Keystone the password
- name: the same method under an old key
  lab: "{auth-type: v3password, auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2}}"
  want: *u1
- {name: a trust, env: {<<: *openrc, OS_PROJECT_NAME: "", OS_TRUST_ID: t1}, refusal: OS_TRUST_ID, differs: it offers trusts}
- {name: a second Keystone, env: {<<: *openrc, OS_SERVICE_PROVIDER: far}, refusal: OS_SERVICE_PROVIDER, differs: it offers federation}

# The keys of an entry

- name: keys beside auth beat those under it
  lab: "{username: kim, password: hunter2, auth: {auth_url: AUTH_URL/v3, username: lee, password: old, user_domain_id: d1}}"
  want: user=kim@#d1 password=hunter2
- name: no auth at all
  lab: "{auth_url: AUTH_URL/v3, user-name: kim, user-domain-id: d1, password: hunter2, tenant-id: t1}"
  want: user=kim@#d1 password=hunter2 project=#t1
- name: variables beat the file's user, but not its project or domains
  lab: "auth: {auth_url: AUTH_URL/other/v3, username: lee, password: old, user_domain_name: Own, project_name: own}"
  env: *openrc
  want: user=kim@Own password=hunter2 project=own@Sales
  ignored: OS_PROJECT_NAME
- name: a variable beats the file's tenant
  lab: "auth: {tenant_name: own}"
  env: *openrc
  want: *kim
- name: an empty project in the file hides the variable
  lab: "auth: {project_name: ''}"
  env: *openrc
  want: user=kim@Staff password=hunter2
- name: the file's default_domain never counts
  lab: "{identity_api_version: 3, default_domain: d1, auth: {auth_url: AUTH_URL/v3, username: kim, password: hunter2}}"
  want: user=kim@#default password=hunter2
  ignored: default_domain (line 3
- name: expressly unscoped
  lab: "{auth_type: v3password, auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2, unscoped: true, reauthenticate: false}}"
  want: user=#u1 password=hunter2 unscoped
- name: a misspelt key
  lab: "auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2, projet_name: shop}"
  refusal: did you mean "project_name"
- name: a key in the wrong place
  lab: "auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2, auth_type: v3password}"
  refusal: belongs beside auth
- name: two methods under auth
  lab: "auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2, application_credential_id: c1}"
  refusal: application_credential_id (line 3

# Profiles and regions

- name: an entry beats its profile, which has the regions
  lab: "{cloud: host, auth: {username: kim, password: hunter2, project_name: shop, project_domain_name: Sales}}"
  files:
    work/clouds-public.yml: |
      public-clouds:
        host:
          regions: [east, west]
          auth: {auth_url: "AUTH_URL/{region_name}/v3", user_domain_name: Staff, project_domain_name: Host}
  env: {OS_REGION_NAME: west}
  want: url=AUTH_URL/west/v3 user=kim@Staff password=hunter2 project=shop@Sales
- name: an unknown profile beside a URL
  lab: "{profile: no-such-host, auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2}}"
  want: *u1
  ignored: no-such-host
- {name: an unknown profile, lab: "{profile: no-such-host, auth: {user_id: u1, password: hunter2}}", refusal: not bundled}
- name: the first region
  lab: &regions |
    auth: {auth_url: "AUTH_URL/{region_name}/{auth[user_id]}/v3", user_id: u1, password: hunter2}
    regions: [{name: east, values: {project_id: p1}}, west]
  want: url=AUTH_URL/east/u1/v3 user=#u1 password=hunter2 project=#p1
- {name: an unknown region, lab: *regions, env: {OS_REGION_NAME: East}, refusal: "choose from east, west"}
- name: regions with commas
  lab: '{region_name: "east,west", auth: {auth_url: "AUTH_URL/{region_name}/v3", user_id: u1, password: hunter2}}'
  want: url=AUTH_URL/east/v3 user=#u1 password=hunter2
- {name: a region without a name, lab: "{regions: [{values: {}}]}", refusal: an item of regions}
- name: an unknown placeholder
  lab: 'auth: {auth_url: "AUTH_URL/{zone}/v3", user_id: u1, password: hunter2}'
  refusal: "{zone}"

# Which files

- name: the working folder comes first, and no other file counts
  lab: &other "auth: {auth_url: AUTH_URL/v3, user_id: other, password: other, project_id: other}"
  files: {work/clouds.yml: &whole "clouds: {lab: {auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2}}}"}
  want: *u1
- {name: yaml comes before json, cloud: lab, files: {work/clouds.yaml: *whole, work/clouds.json: "{}"}, want: *u1}
- {name: XDG_CONFIG_HOME, lab: *other, env: {XDG_CONFIG_HOME: HOME_DIR/xdg}, files: {xdg/openstack/clouds.yaml: *whole}, want: *u1}
- {name: beyond XDG_CONFIG_HOME, cloud: lab, env: {XDG_CONFIG_HOME: HOME_DIR/xdg}, files: {.config/openstack/clouds.yaml: *whole}, want: *u1}
- {name: XDG_CONFIG_DIRS, cloud: lab, env: {XDG_CONFIG_DIRS: HOME_DIR/site}, files: {site/openstack/clouds.yaml: *whole}, want: *u1}
- {name: a snap, cloud: lab, env: {SNAP_REAL_HOME: HOME_DIR/real}, files: {real/.config/openstack/clouds.yaml: *whole}, want: *u1}
- {name: a named file, lab: *other, env: {OS_CLIENT_CONFIG_FILE: HOME_DIR/mine}, files: {mine: *whole}, want: *u1}
- name: a named file that is missing
  env: {OS_CLOUD: lab, OS_CLIENT_CONFIG_FILE: HOME_DIR/missing}
  files: {work/clouds.yaml: *whole}
  want: *u1
  ignored: OS_CLIENT_CONFIG_FILE
- {name: the flag beats OS_CLOUD, cloud: lab, env: {OS_CLOUD: far}, files: {work/clouds.yaml: *whole}, want: *u1}
- {name: the secure file alone, cloud: lab, files: {work/secure.yaml: *whole}, want: *u1}
- name: the secure file wins, from any folder
  lab: "auth: {auth_url: AUTH_URL/v3, user_id: u1, password: old}"
  files: {work/secure.json: '{"clouds": {"lab": {"auth": {"password": "0123"}}}}'}
  want: user=#u1 password=0123
- {name: a cloud is never chosen unasked, files: {work/clouds.yaml: *whole}, refusal: no account}
- {name: a misspelt cloud, cloud: lap, files: {work/clouds.yaml: *whole}, refusal: did you mean "lab"}
- {name: no file, cloud: lab, refusal: OS_CLIENT_CONFIG_FILE}

# TLS

- name: a CA file
  lab: "{cacert: CA_FILE, auth: {auth_url: TLS_URL/v3, user_id: u1, password: hunter2}}"
  want: &checked url=TLS_URL/v3 user=#u1 password=hunter2 cacert=CA_FILE
- name: verify names a CA file
  lab: "{verify: CA_FILE, auth: {auth_url: TLS_URL/v3, user_id: u1, password: hunter2}}"
  want: *checked
- name: OS_CACERT beats the file
  lab: "{cacert: missing.pem, auth: {auth_url: TLS_URL/v3, user_id: u1, password: hunter2}}"
  env: {OS_CACERT: CA_FILE}
  want: *checked
- name: the CA file of Python's requests
  env: {OS_AUTH_URL: TLS_URL/v3, OS_USER_ID: u1, OS_PASSWORD: hunter2, REQUESTS_CA_BUNDLE: CA_FILE}
  want: *checked
- name: verify is off, and the CA file is not opened
  lab: "{verify: off, cacert: ~/missing.pem, auth: {auth_url: TLS_URL/v3, user_id: u1, password: hunter2}}"
  want: url=TLS_URL/v3 user=#u1 password=hunter2 cacert=HOME_DIR/missing.pem insecure
- name: plain HTTP opens no CA file, and a key needs its certificate
  lab: "{cacert: missing.pem, key: missing.key, auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2}}"
  want: user=#u1 password=hunter2 cacert=missing.pem
  ignored: key (line 3
- name: false in JSON
  cloud: lab
  files: {work/clouds.json: '{"clouds": {"lab": {"verify": false, "auth": {"auth_url": "TLS_URL/v3", "user_id": "u1", "password": "hunter2"}}}}'}
  want: url=TLS_URL/v3 user=#u1 password=hunter2 insecure
- name: only true is insecure as text, and OS_INSECURE leaves a cloud alone
  lab: "{insecure: 'yes', auth: {auth_url: TLS_URL/v3, user_id: u1, password: hunter2}}"
  env: {OS_INSECURE: "true"}
  want: url=TLS_URL/v3 user=#u1 password=hunter2
- name: OS_INSECURE
  env: {OS_AUTH_URL: TLS_URL/v3, OS_USER_ID: u1, OS_PASSWORD: hunter2, OS_INSECURE: "1"}
  want: url=TLS_URL/v3 user=#u1 password=hunter2 insecure
  differs: it does not read this variable

# YAML 1.1

- name: integers
  lab: "auth: {auth_url: AUTH_URL/v3, username: 1_000, user_domain_id: 0x1F, password: 0123, project_name: 1:30, project_domain_id: 089}"
  want: user=1000@#31 password=83 project=90@#089
- name: other numbers
  lab: "auth: {auth_url: AUTH_URL/v3, username: 1.50, user_domain_id: 12e34, password: 1.0e+20, project_id: 123456789012345678901234567890}"
  want: user=1.5@#12e34 password=1e+20 project=#123456789012345678901234567890
- name: words, dates and tags
  lab: "auth: {auth_url: AUTH_URL/v3, user_id: !!str 007, password: '{no}', project_name: on, project_domain_name: 2030-01-02}"
  want: user=#007 password={no} project=True@2030-01-02
- name: the last of two keys, and the first of two merges
  lab: |
    a: &a {user_id: u1}
    b: &b {user_id: u2, password: old}
    auth: {password: older, auth_url: AUTH_URL/v3, password: hunter2, <<: [*a, *b]}
  want: *u1
- name: a key without a value
  lab: "auth: {auth_url: AUTH_URL/v3, user_id: u1, password: hunter2, project_id: }"
  want: *u1
  differs: it asks for the project "None"
- {name: a password that is a boolean, lab: "auth: {auth_url: AUTH_URL/v3, user_id: u1, password: yes}", refusal: in quotes, differs: it sends true}
- {name: a password that is a tag, lab: "auth: {password: !hunter2 }", refusal: in quotes}
- {name: a password that is an alias, lab: "auth: {password: *hunter2 }", refusal: in quotes}
- {name: a password with a comma, lab: "auth: {user_id: u1, password: a,hunter2}", refusal: holds a comma}
- {name: auth is text, lab: "auth: hunter2", refusal: must be a mapping}
