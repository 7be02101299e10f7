# Starts a throwaway PostgreSQL on a free loopback port, and names it in TEST_POSTGRES_URL.
compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || install_packages postgresql

postgres_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1 | xargs dirname)
postgres_folder=$(mktemp -d /tmp/sounding-postgres.XXXXXX)
postgres_port=$(node -e "
  const server = net.createServer().listen(0, '127.0.0.1', () => {
    process.stdout.write(String(server.address().port));
    server.close();
  });")

# PostgreSQL refuses to run as root.
as_postgres() (
  cd "$postgres_folder"
  if [ "$(id -u)" = 0 ]; then /usr/sbin/runuser -u postgres -- "$@"; else "$@"; fi
)

stop_postgres() {
  as_postgres "$postgres_bin/pg_ctl" stop --silent --pgdata data --mode immediate
  rm -rf "$postgres_folder"
}

if [ "$(id -u)" = 0 ]; then chown postgres "$postgres_folder"; fi
cleanups+=(stop_postgres)
as_postgres "$postgres_bin/initdb" --pgdata data --username sounding --auth trust \
  --encoding UTF8 --locale C --no-sync >/dev/null
as_postgres "$postgres_bin/pg_ctl" start --silent --wait --pgdata data --log log \
  --options "-c listen_addresses=127.0.0.1 -c port=$postgres_port -c unix_socket_directories='' -c fsync=off"

export TEST_POSTGRES_URL="postgres://sounding@127.0.0.1:$postgres_port/postgres"
