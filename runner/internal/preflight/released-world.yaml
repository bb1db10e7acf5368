# The world that the conformance specs expect. They find each entry by its name, so keep the names. Ids, passwords
# and secrets may be changed to what your server assigns. A check whose entry is missing is skipped.
#
# Only the HP profiles read `global` grants, a role's `service`, `swift_account_hash`, the Object Storage service
# and the keys that have no `project`.
version: 1

domains:
  - {id: default, name: Default}
  - {id: "7002", name: conformance-other}
  - {id: "7003", name: conformance-closed, enabled: false}
  - {id: "7004", name: conformance-switched} # disabled and enabled again during a run

projects:
  - {id: "8001", name: conformance-alpha, description: The main project, swift_account_hash: c0ffee5a1fa}
  - {id: "8002", name: conformance-beta}
  - {id: "8003", name: conformance-foreign} # conformance-member has no role here
  - {id: "8004", name: conformance-disabled, enabled: false}
  - {id: "8005", name: conformance-switched}
  - {id: "8006", name: conformance-twin}
  - {id: "8007", name: conformance-twin, domain: conformance-other}
  - {id: "8008", name: conformance-closed, domain: conformance-closed}
  - {id: "8009", name: conformance-zoë-項目}
  - {id: "8010", name: conformance-admin}

services:
  - id: "100"
    name: Identity
    type: identity
    endpoints:
      - id: "1001"
        region: RegionOne
        global: true
        public_url: "%base_url%/v3"
        internal_url: "%base_url%/v3"
        admin_url: "%base_url%/v3"
  - id: "110"
    name: Object Storage
    type: object-store
    endpoints:
      - id: "1101"
        region: conformance-north
        projects: [conformance-alpha, conformance-beta]
        public_url: "https://north.objects.example.test/v1/%tenant_id%"
        internal_url: "https://north.objects.internal.example.test/v1/%tenant_id%"
        admin_url: "https://north.objects.admin.example.test/v1/%tenant_id%"
        version: {id: "1.0", info: "https://north.objects.example.test/v1/", list: "https://north.objects.example.test/"}
      - id: "1102"
        region: conformance-south
        projects: [conformance-alpha]
        public_url: "https://south.objects.example.test/v1/%tenant_id%"
  - id: "120"
    name: conformance-compute
    type: conformance-compute
    endpoints:
      - id: "1201"
        region: conformance-north
        projects: [conformance-alpha]
        public_url: "https://north.compute.example.test/v2/%tenant_id%"
        internal_url: "https://north.compute.internal.example.test/v2/%tenant_id%"
        admin_url: "https://north.compute.admin.example.test/v2/%tenant_id%"
      - id: "1202" # not associated with conformance-alpha
        region: conformance-south
        projects: [conformance-foreign]
        public_url: "https://south.compute.example.test/v2/%tenant_id%"
      - id: "1203"
        region: conformance-west
        projects: [conformance-alpha]
        enabled: false
        public_url: "https://west.compute.example.test/v2/%tenant_id%"
  - id: "130" # nobody has a role of this service
    name: conformance-dns
    type: conformance-dns
    endpoints:
      - id: "1301"
        region: conformance-north
        global: true
        public_url: "https://north.dns.example.test/v1"
        internal_url: "https://north.dns.internal.example.test/v1"
        admin_url: "https://north.dns.admin.example.test/v1"
      - {id: "1302", region: conformance-west, global: true, enabled: false, public_url: "https://west.dns.example.test/v1"}
  - id: "140" # Swift's type under another name
    name: conformance-archive
    type: object-store
    endpoints:
      - {id: "1401", region: conformance-north, projects: [conformance-alpha], public_url: "https://archive.example.test/v1/%tenant_id%"}
  - id: "150" # Swift's name with another type
    name: Object Storage
    type: conformance-cdn
    endpoints:
      - {id: "1501", region: conformance-north, projects: [conformance-alpha], public_url: "https://cdn.example.test/v1/%tenant_id%"}

roles:
  # These two are the server's own, which its policy knows.
  - {id: "4001", name: admin, service: "100"}
  - {id: "4002", name: service, service: "100"}
  - {id: "4003", name: conformance-member, service: "100"}
  - {id: "4004", name: conformance-storage, service: "110"}
  - {id: "4005", name: conformance-compute, service: "120"}
  - {id: "4006", name: conformance-domain, service: "100"}
  - {id: "4007", name: conformance-global, service: "100"}
  - {id: "4008", name: conformance-auditor, service: "100"}
  - {id: "4009", name: conformance-lead, service: "100", implies: [conformance-deputy]}
  - {id: "4010", name: conformance-deputy, service: "100", implies: [conformance-member]}

users:
  - id: "9001"
    name: conformance-member
    password: Member-pass-1
    roles:
      - {role: conformance-global, global: true}
      - {role: conformance-auditor, global: true}
      - {role: conformance-member, project: conformance-alpha}
      - {role: conformance-storage, project: conformance-alpha}
      - {role: conformance-compute, project: conformance-alpha}
      - {role: conformance-member, project: conformance-beta}
      - {role: conformance-member, project: conformance-disabled}
      - {role: conformance-member, project: conformance-closed}
      - {role: conformance-domain, domain: default}
      - {role: conformance-domain, domain: conformance-closed}
    access_keys:
      - {access: CONFORMANCELIVE, secret: live/key+secret1, project: conformance-alpha}
      - {access: "8999:CONFORMANCEMIGRATED", secret: migrated-key-secret}
      - {access: CONFORMANCEINACTIVE, secret: inactive-key-secret, active: false}
      - {access: CONFORMANCEEXPIRED, secret: expired-key-secret, expires: 2020-01-01T00:00:00Z}
    application_credentials:
      - {id: "3001", name: conformance-plain, secret: plain-app-secret, project: conformance-alpha}
      - {id: "3002", name: conformance-narrow, secret: narrow-app-secret, project: conformance-alpha, roles: [conformance-storage]}
      - id: "3003"
        name: conformance-ruled
        secret: ruled-app-secret
        project: conformance-alpha
        access_rules: [{service: conformance-compute, method: GET, path: /v2/servers}]
  - id: "9002"
    name: conformance-admin
    password: Admin-pass-2
    roles:
      - {role: admin, project: conformance-admin}
      - {role: admin, system: true}
      - {role: admin, global: true}
  - id: "9003"
    name: conformance-service
    password: Service-pass-3
    roles: [{role: service, project: conformance-admin}]
  - id: "9004"
    name: conformance-stranger
    password: Stranger-pass-4
    roles: [{role: conformance-member, project: conformance-foreign}]
  - id: "9005"
    name: conformance-settled
    password: Settled-pass-5
    default_project: conformance-beta
    roles:
      - {role: conformance-member, project: conformance-beta}
      - {role: conformance-lead, project: conformance-alpha}
  - id: "9006" # has no role on its default project
    name: conformance-homeless
    password: Homeless-pass-6
    default_project: conformance-foreign
  - id: "9007"
    name: conformance-disabled
    password: Disabled-pass-7
    enabled: false
    roles: [{role: conformance-member, project: conformance-alpha}]
    access_keys: [{access: CONFORMANCEDISABLED, secret: disabled-key-secret, project: conformance-alpha}]
  - id: "9008"
    name: conformance-closed
    domain: conformance-closed
    password: Closed-pass-8
    roles: [{role: conformance-member, project: conformance-alpha}]
    access_keys: [{access: CONFORMANCECLOSED, secret: closed-key-secret}]
  - id: "9009" # disabled and enabled again during a run, as is its project
    name: conformance-switched
    password: Switched-pass-9
    roles:
      - {role: conformance-member, project: conformance-switched}
      - {role: conformance-member, project: conformance-alpha}
  - id: "9010"
    name: conformance-lodger
    domain: conformance-switched
    password: Lodger-pass-10
    roles: [{role: conformance-member, project: conformance-alpha}]
  - id: "9011"
    name: conformance-twin
    password: Twin-pass-11
    roles:
      - {role: conformance-member, project: "8006"}
      - {role: conformance-storage, project: "8007"}
      - {role: conformance-domain, domain: conformance-other}
  - id: "9012"
    name: conformance-twin
    domain: conformance-other
    password: Twin-pass-12
  - id: "9013"
    name: conformance-zoë-ユーザー
    password: Pässwörd-秘密-13
    roles: [{role: conformance-member, project: conformance-zoë-項目}]
