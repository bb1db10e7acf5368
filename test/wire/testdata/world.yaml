version: 1

domains:
  - {id: default, name: Default}
  - {id: annex, name: Annex}
  - {id: shut, name: Shut, enabled: false}

projects:
  - {id: p1, name: apples, description: The first, swift_account_hash: hash1}
  - {id: p2, name: pears}
  - {id: p3, name: plums} # ann has no role here
  - {id: p4, name: quinces, enabled: false}
  - {id: p5, name: "<a href=\"x\">'&\r\nX-Injected: 1\t名\x01"}

services:
  - id: id
    name: Identity
    type: identity
    endpoints: [{id: id-east, region: east, global: true, public_url: "%base_url%/v2.0"}]
  - id: swift
    name: Object Storage
    type: object-store
    endpoints:
      - id: swift-east
        region: east
        projects: [apples, pears]
        public_url: "https://east.test/%tenant_id%"
        internal_url: "https://inner.test/%tenant_id%"
        admin_url: "https://admin.test/%tenant_id%"
        version: {id: "1.0", info: "https://east.test/info", list: "https://east.test/"}
      - {id: swift-west, region: west, projects: [apples], public_url: "https://west.test/%tenant_id%"}
  - id: tape
    name: Tape
    type: object-store
    endpoints: [{id: tape-east, region: east, projects: [apples, p5], public_url: "https://tape.test/%tenant_id%"}]
  - id: nova
    name: Compute
    type: compute
    endpoints:
      - {id: nova-east, region: east, projects: [apples], public_url: "https://nova.test/%tenant_id%"}
      - {id: nova-west, region: west, projects: [plums], public_url: "https://nova.west.test/%tenant_id%"}
      - {id: nova-off, region: west, global: true, enabled: false, public_url: "https://nova.off.test/"}

roles:
  - {id: r1, name: resident, service: id}
  - {id: r2, name: member, service: id}
  - {id: r3, name: keeper, service: swift}
  - {id: r4, name: operator, service: nova}
  - {id: r5, name: admin, service: id}
  - {id: r6, name: service, service: id}

users:
  - id: u1
    name: ann
    password: ann-pass
    roles:
      - {role: resident, global: true}
      - {role: member, project: apples}
      - {role: keeper, project: apples}
      - {role: operator, project: apples}
      - {role: member, project: pears}
      - {role: member, project: quinces}
      - {role: keeper, domain: default}
    access_keys:
      - {access: LIVE, secret: key-pass, project: apples}
      - {access: "77:MOVED", secret: key-pass}
      - {access: IDLE, secret: key-pass, active: false, project: apples}
      - {access: OLD, secret: key-pass, expires: 2020-01-01T00:00:00Z, project: apples}
    application_credentials:
      - {id: ruled, name: ruled, secret: app-pass, project: apples, access_rules: [{service: compute, method: GET, path: /}]}
  - {id: u2, name: ben, password: ben-pass, default_project: pears, roles: [{role: member, project: pears}]}
  - id: u3
    name: cat
    password: cat-pass
    enabled: false
    roles: [{role: member, project: apples}]
    access_keys: [{access: CAT, secret: key-pass, project: apples}]
  - {id: u4, name: dan, password: dan-pass, domain: shut, roles: [{role: member, project: apples}]}
  - {id: u5, name: boss, password: boss-pass, roles: [{role: admin, global: true}, {role: admin, project: plums}]}
  - {id: u6, name: eve, password: eve-pass, domain: annex, roles: [{role: member, project: apples}]}
  - {id: u7, name: twin, password: twin-pass}
  - {id: u8, name: twin, password: twin-pass, domain: annex}
  - {id: u9, name: robot, password: robot-pass, roles: [{role: service, project: plums}]}
  - {id: u10, name: chief, password: chief-pass, roles: [{role: admin, project: apples}]}
  - {id: u11, name: "\"o'<d>&\nüser", password: "<pä\"ss>&", roles: [{role: member, project: p5}]}
