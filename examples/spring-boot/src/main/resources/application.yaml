ky:
  clients:
    warehouse:
      base-url: http://127.0.0.1:8081/api
      timeout: 5s
      retry:
        limit: 1

server:
  address: 127.0.0.1
spring:
  jackson:
    property-naming-strategy: SNAKE_CASE
