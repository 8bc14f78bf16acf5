#!/bin/sh
# Asks the container's own server whether it is well. The certificate names the host, and not this address.
scheme=http
[ -z "${LDPM_SERVER_TLS_CERT:-}" ] || scheme=https
exec curl --silent --show-error --fail --insecure --noproxy '*' --max-time 10 "$scheme://127.0.0.1:${LDPM_SERVER_HTTP##*:}/health"
