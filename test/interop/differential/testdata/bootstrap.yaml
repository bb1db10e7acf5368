# What keystone-manage bootstrap creates. prelude.txt adds what a world cannot say.
version: 1

domains:
  - {id: default, name: Default}

projects:
  - {name: admin}

services:
  - name: keystone
    type: identity
    endpoints:
      - {region: RegionOne, public_url: "%base_url%/v3", internal_url: "%base_url%/v3", admin_url: "%base_url%/v3"}

roles:
  - {name: admin, implies: [member]}
  - {name: member, implies: [reader]}
  - {name: reader}

users:
  - name: admin
    password: admin
    roles:
      - {role: admin, project: admin}
      - {role: admin, system: true}
