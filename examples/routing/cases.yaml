# yaml-language-server: $schema=../../packages/cli/schemas/cases.schema.json
# Run with: haproxyctl config test haproxy.cfg cases.yaml
defaults:
  src: 203.0.113.9

cases:
  - name: plain HTTP is redirected
    url: http://shop.test/cart?id=7
    expect: { status: 301, location: "https://shop.test/cart?id=7" }

  - name: the API loses its prefix
    url: https://shop.test/api/orders
    expect:
      backend: api
      server: api1
      request: { uri: /orders, headers: { x-forwarded-for: 203.0.113.9 } }
      headers: { strict-transport-security: max-age=31536000 }

  - name: the spare takes over
    url: https://shop.test/api/orders
    down: [api/api1]
    expect: { server: spare }

  - name: strangers stay out of the admin pages
    url: https://shop.test/admin/users
    expect: { status: 403 }

  - name: the office gets in
    url: https://shop.test/admin/users
    src: 10.2.3.4
    expect: { backend: app, server: [web1, web2] }

  - name: a cookie keeps its server
    url: https://shop.test/
    headers: { cookie: SERVER=w2 }
    expect: { server: web2, request: { headers: { cookie: null } } }

  - name: a flood is turned away
    url: https://shop.test/
    tables:
      web:
        203.0.113.9: { http_req_rate: 500 }
    expect: { status: 429 }
