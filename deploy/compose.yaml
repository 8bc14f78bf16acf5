# A lab's server with TLS. docs/install.md says how to make tls/cert.pem and tls/key.pem, and how to back it up.
services:
  ldpm:
    build: ..
    image: ldpm
    # The same for each container, or a backup from a second one would take the server for another host's.
    hostname: ldpm
    environment:
      LDPM_SERVER_TLS_CERT: /etc/ldpm/tls/cert.pem
      LDPM_SERVER_TLS_KEY: /etc/ldpm/tls/key.pem
    ports: ["7411:7411", "7412:7412"]
    volumes:
      - data:/var/lib/ldpm
      - ./tls:/etc/ldpm/tls:ro
      - ./backups:/backups
    read_only: true
    # For SQLite's scratch files.
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # Time for a large job's checkpoint.
    stop_grace_period: 15m
    restart: unless-stopped

volumes:
  data:
